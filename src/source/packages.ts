import { dirname, join, resolve } from 'node:path';
import { upwards } from '../host/index.js';
import type { Location } from '../model/index.js';
import { isJavaScript } from './file-kinds.js';
import { spansIn } from './positions.js';
import type { Project } from './project.js';
import type { ImportStyle } from './module-resolver.js';

export interface Package {
  name: string;
  root: string;
  type?: string;
  /** Version ranges by package name, without `devDependencies`. */
  dependencies: Record<string, string>;
}

export interface Dependencies {
  /** In breadth-first order, with each package's dependencies in the order of its manifest. */
  installed: Package[];
  missing: { name: string; location: Location }[];
}

function readPackage(project: Project, root: string): Package | undefined {
  const manifest = project.json(`${root}/package.json`) as Partial<Package> | undefined;
  if (!manifest) return undefined;
  const { name, type, dependencies } = manifest;
  return { name: String(name ?? ''), root, type, dependencies: Object(dependencies) };
}

/** The package that holds a file or folder. */
export function enclosingPackage(project: Project, path: string): Package | undefined {
  for (const folder of upwards(path)) {
    const found = readPackage(project, folder);
    // A library may mark a subfolder with a manifest that holds only `type`.
    if (found && (found.name || !project.isLibrary(folder))) return found;
  }
  return undefined;
}

export function isEmittedAsEsModule(project: Project, file: string): boolean {
  if (isJavaScript(file) || file.endsWith('.mts')) return true;
  return !file.endsWith('.cts') && enclosingPackage(project, dirname(file))?.type === 'module';
}

export const importStyleOf = (project: Project, file: string): ImportStyle =>
  isEmittedAsEsModule(project, file) && !isJavaScript(file) ? 'import' : 'require';

/**
 * The project's transitive `dependencies`, skipping the package `ignored` and not following its
 * own.
 */
export function readDependencies(project: Project, ignored: string): Dependencies {
  const own = enclosingPackage(project, project.root);
  const queue = own ? [own] : [];
  const seen = new Set(queue.map(({ root }) => root));
  const result: Dependencies = { installed: [], missing: [] };
  for (const dependent of queue) {
    for (const name of Object.keys(dependent.dependencies)) {
      if (name === ignored) continue;
      const found = findDependency(project, dependent, name);
      if (!found) {
        result.missing.push({ name, location: locateDependency(project, dependent, name) });
      } else if (!seen.has(found.root)) {
        seen.add(found.root);
        queue.push(found);
        result.installed.push({ ...found, name });
      }
    }
  }
  return result;
}

function findDependency(project: Project, dependent: Package, name: string): Package | undefined {
  for (const folder of upwards(dependent.root)) {
    const root = join(folder, 'node_modules', name);
    if (project.host.isFile(join(root, 'package.json'))) {
      return readPackage(project, project.host.realpath(root));
    }
  }
  // A `file:` or `link:` dependency can be read from its own folder, even if it is not installed.
  const local = /^(?:file|link):(.+)/.exec(dependent.dependencies[name] ?? '')?.[1];
  return local
    ? readPackage(project, project.host.realpath(resolve(dependent.root, local)))
    : undefined;
}

function locateDependency(project: Project, dependent: Package, name: string): Location {
  const path = `${dependent.root}/package.json`;
  const text = project.text(path) ?? '';
  const offset = text.indexOf(`"${name}"`, text.indexOf('"dependencies"'));
  const span =
    offset < 0 ? { line: 1, column: 1 } : spansIn(text)(offset, offset + `"${name}"`.length);
  return { file: project.relative(path), ...span };
}

/** `@acme/sql/dist/auto` is in the package `@acme/sql`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The folder in `node_modules` of the package that holds a file. */
export function packageFolderOf(file: string): string | undefined {
  return /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];
}
