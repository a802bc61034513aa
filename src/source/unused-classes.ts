// Finds the decorated classes that no code refers to.
import type { Location } from '../model/index.js';
import { originOf } from './edits/origins.js';
import { isDeclarationFile } from './file-kinds.js';
import { declaredNames, linksOf, WHOLE_MODULE } from './links.js';
import { filesBelow } from './list-sources.js';
import { isDecorated } from './metadata-types.js';
import { enclosingPackage } from './packages.js';
import type { Project } from './project.js';
import { freeVariables } from './references.js';
import { hasModifier, perNode, walk } from './syntax.js';
import ts from './typescript.cjs';

interface Candidate {
  file: string;
  location: Location;
  /** Its name in its own file, then the names that it is exported under. */
  names: string[];
}

/**
 * A re-export is no use, and nor is an import that nothing refers to. Tests count as users. Files
 * that `isParsed` are searched first, since they rule out most classes at little cost.
 */
export function unusedDecoratedClasses(
  project: Project,
  isParsed: (file: string) => boolean,
): Candidate[] {
  const uses = new Uses(project);
  for (const file of project.sourceFiles.filter(isParsed)) uses.add(file);
  const candidates = project.sourceFiles
    .filter((file) => project.mentions(file, /@/) && project.mentions(file, /class/))
    .flatMap((file) => candidatesIn(project, file))
    .filter((candidate) => !uses.has(candidate));
  if (candidates.length === 0) return [];

  const folder = enclosingPackage(project, project.root)?.root ?? project.root;
  const others = filesBelow(project.host, folder).filter(
    (file) => /\.[cm]?tsx?$/.test(file) && !isDeclarationFile(file),
  );
  return withoutUsers(project, uses, candidates, [...new Set([...project.sourceFiles, ...others])]);
}

/** Parses only the files that could use a class which is still unused. Most are large specs. */
function withoutUsers(
  project: Project,
  uses: Uses,
  candidates: Candidate[],
  files: string[],
): Candidate[] {
  let unused = candidates;
  let names = uses.importNamesOf(unused);
  const mayUse = (file: string): boolean =>
    names.includes('default') ||
    project.mentions(file, /\*\s*as\b|\b(import|require)\s*\(/) ||
    names.some((name) => project.peek(file).includes(name));
  // A file may re-export a class under a new name, which the files before it may then use.
  for (let searched = -1; searched < uses.renameCount;) {
    searched = uses.renameCount;
    for (const file of files) {
      if (unused.length === 0) return [];
      if (uses.hasRead(file) || !mayUse(file)) continue;
      uses.add(file);
      unused = unused.filter((candidate) => !uses.has(candidate));
      names = uses.importNamesOf(unused);
    }
  }
  return unused;
}

function candidatesIn(project: Project, file: string): Candidate[] {
  const { tree } = project.files.parse(file);
  if (!tree) return [];
  return tree.statements.filter(ts.isClassDeclaration).flatMap((node) => {
    const [local = ''] = declaredNames(node);
    if (!isDecorated(node) || hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return [];
    const isUsedHere = tree.statements.some(
      (each) => each !== node && freeVariables(each).has(local),
    );
    if (isUsedHere) return [];
    const exported = [...linksOf(tree).exports].filter(([, target]) => target === local);
    const names = [local, ...exported.map(([name]) => name)];
    return [{ file, location: project.locate(node.name ?? node), names }];
  });
}

/** The exports that some files use. */
class Uses {
  private readonly read = new Set<string>();
  private readonly exports = new Set<string>();
  /** The files that are used as a whole, as by `import * as handlers`. */
  private readonly wholeFiles = new Set<string>();
  /** The new names in re-exports such as `export { Old as New }`, by the old name. */
  private readonly renames = new Map<string, string[]>();
  renameCount = 0;

  constructor(private readonly project: Project) {}

  hasRead(file: string): boolean {
    return this.read.has(file);
  }

  has({ file, names }: Candidate): boolean {
    return this.wholeFiles.has(file) || names.some((name) => this.exports.has(`${file}#${name}`));
  }

  /** Every name under which a file might import one of the classes, or a namespace that holds it. */
  importNamesOf(candidates: Candidate[]): string[] {
    const all = new Set([WHOLE_MODULE, ...candidates.flatMap(({ names }) => names)]);
    for (const name of all) for (const renamed of this.renames.get(name) ?? []) all.add(renamed);
    all.delete(WHOLE_MODULE);
    return [...all];
  }

  add(file: string): void {
    const { project } = this;
    const { tree } = project.files.parse(file);
    this.read.add(file);
    if (!tree) return;
    this.addRenames(tree);
    for (const [local, { specifier }] of linksOf(tree).imports) {
      const isOwn = freeVariables(tree).has(local) && this.ownFile(specifier, file);
      const origin = isOwn ? originOf(project, tree, local) : undefined;
      if (origin?.name === WHOLE_MODULE) this.addWhole(origin.module);
      else if (origin) this.exports.add(`${origin.module}#${origin.name}`);
    }
    const mayLoad = project.mentions(file, /\b(import|require)\s*\(/);
    for (const specifier of mayLoad ? loadedByCalls(tree) : []) {
      this.addWhole(this.ownFile(specifier, file));
    }
  }

  private addRenames(tree: ts.SourceFile): void {
    const { exports, imports } = linksOf(tree);
    for (const [name, target] of exports) {
      const link = typeof target === 'string' ? imports.get(target) : target;
      if (!link || link.name === name) continue;
      this.renames.set(link.name, [...(this.renames.get(link.name) ?? []), name]);
      this.renameCount += 1;
    }
  }

  private addWhole(file: string | undefined): void {
    const tree =
      file === undefined || this.wholeFiles.has(file)
        ? undefined
        : this.project.files.parse(file).tree;
    if (!tree) return;
    this.wholeFiles.add(tree.fileName);
    const { exports, imports, stars } = linksOf(tree);
    const named = [...exports.values()].map((each) =>
      typeof each === 'string' ? imports.get(each) : each,
    );
    for (const link of [...stars, ...named]) {
      if (link) this.addWhole(this.ownFile(link.specifier, tree.fileName));
    }
  }

  private ownFile(specifier: string, from: string): string | undefined {
    const file = this.project.resolver.implementation(specifier, from, 'require');
    return file === undefined || this.project.isLibrary(file) ? undefined : file;
  }
}

/** The specifiers of `import()` and `require()` calls. */
const loadedByCalls = perNode((tree: ts.SourceFile): string[] => {
  const specifiers: string[] = [];
  walk(tree, (node) => {
    if (!ts.isCallExpression(node)) return;
    const [first] = node.arguments;
    const { expression: callee } = node;
    const isLoad =
      callee.kind === ts.SyntaxKind.ImportKeyword ||
      (ts.isIdentifier(callee) && callee.text === 'require');
    if (first && ts.isStringLiteralLike(first) && isLoad) specifiers.push(first.text);
  });
  return specifiers;
});
