// Where a name comes from, so that another file can import the same thing.
import { declaredNames, linksOf, WHOLE_MODULE } from '../links.js';
import type { Project } from '../project.js';
import type ts from '../typescript.cjs';
import { resolveImport } from './specifiers.js';

/** An export of one of the project's files, or of a package. */
export interface Origin {
  name: string;
  /** An absolute path, or a package's specifier. */
  module: string;
  isPackage: boolean;
}

export const isSameOrigin = (a: Origin | undefined, b: Origin): boolean =>
  a?.name === b.name && a.module === b.module;

/** The origin of a top-level name. Absent if the file declares it and does not export it. */
export function originOf(project: Project, tree: ts.SourceFile, local: string): Origin | undefined {
  const { imports, exports } = linksOf(tree);
  const link = imports.get(local);
  if (link) return follow(project, tree.fileName, link, new Set());
  const name = [...exports].find(([, target]) => target === local)?.[0];
  return name === undefined ? undefined : { name, module: tree.fileName, isPackage: false };
}

export const declares = (tree: ts.SourceFile, name: string): boolean =>
  linksOf(tree).imports.has(name) ||
  tree.statements.some((statement) => declaredNames(statement).includes(name));

/** Follows re-exports to the file that declares the name. */
function follow(
  project: Project,
  from: string,
  { specifier, name }: { specifier: string; name: string },
  seen: Set<string>,
): Origin | undefined {
  const file = resolveImport(project, specifier, from);
  if (file === undefined || project.isLibrary(file)) {
    const isPackage = project.resolver.isPackage(specifier);
    return isPackage ? { name, module: specifier, isPackage } : undefined;
  }
  const { tree } = project.files.parse(file);
  if (!tree || seen.has(`${file}#${name}`)) return undefined;
  seen.add(`${file}#${name}`);
  const { imports, exports, stars } = linksOf(tree);
  const exported = exports.get(name);
  const next = typeof exported === 'string' ? imports.get(exported) : exported;
  if (next) return follow(project, file, next, seen);
  if (exported || name === WHOLE_MODULE) return { name, module: file, isPackage: false };
  const found = stars.map((star) => follow(project, file, { ...star, name }, seen));
  return found.find((origin) => origin && !origin.isPackage);
}
