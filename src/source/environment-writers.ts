// Finds the files of packages whose loading could change `process.env`.
import { isBuiltin } from 'node:module';
import type { ImportStyle } from './module-resolver.js';
import type { Project } from './project.js';
import { isAccess, perNode, walk } from './syntax.js';
import ts from './typescript.cjs';

/** Code that changes a variable must hold both words. Only files that do are parsed. */
const NEEDED_WORDS = [/process/, /\benv\b|loadEnvFile/];

/** A package that sets variables is small, and does so in its main file or one of its few imports. */
const WRAPPER_LENGTH = 50_000;
const NEAR_IMPORTS = 8;

/** The answer errs towards yes, which only makes a file run that need not have. */
export class EnvironmentWriters {
  private readonly answers = new Map<string, boolean>();

  constructor(
    private readonly project: Project,
    /** Modules that are never evaluated, and so change nothing. */
    private readonly isModelled: (specifier: string) => boolean,
  ) {}

  /** Whether the file, or any file that it imports directly or not, holds code that writes a variable. */
  canReach(file: string, style: ImportStyle): boolean {
    if (!this.answers.has(file)) this.explore(file, style);
    return this.answers.get(file) === true;
  }

  /** The same, but only for the file and its first imports. That finds `dotenv` and its like. */
  isNear(file: string, style: ImportStyle): boolean {
    const writes = (each: string): boolean => this.writes(each);
    if (writes(file)) return true;
    const isSmall = this.project.peek(file).length < WRAPPER_LENGTH;
    return isSmall && this.importsOf(file, style).slice(0, NEAR_IMPORTS).some(writes);
  }

  /** Answers for `start` and all that it imports. */
  private explore(start: string, style: ImportStyle): void {
    const importers = new Map<string, string[]>([[start, []]]);
    const reaching = new Set<string>();
    for (const file of importers.keys()) {
      const known = this.answers.get(file);
      if (known ?? this.writes(file)) reaching.add(file);
      for (const imported of known === undefined ? this.importsOf(file, style) : []) {
        if (!importers.get(imported)?.push(file)) importers.set(imported, [file]);
      }
    }
    for (const file of reaching) {
      for (const importer of importers.get(file) ?? []) reaching.add(importer);
    }
    for (const file of importers.keys()) this.answers.set(file, reaching.has(file));
  }

  private importsOf(file: string, style: ImportStyle): string[] {
    const { project } = this;
    return project.files
      .specifiersIn(file)
      .filter((specifier) => !isBuiltin(specifier) && !this.isModelled(specifier))
      .flatMap((specifier) => project.resolver.implementation(specifier, file, style) ?? [])
      .filter((imported) => !imported.endsWith('.json'));
  }

  private writes(file: string): boolean {
    const { project } = this;
    const tree =
      NEEDED_WORDS.every((word) => project.mentions(file, word)) && project.files.parse(file).tree;
    return tree ? mayWriteEnvironment(tree) : false;
  }
}

/** Whether `env` is used in any way other than to read one variable from it. */
const mayWriteEnvironment = perNode((file: ts.SourceFile): boolean => {
  let found = false;
  walk(file, (node) => {
    if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) {
      found ||= node.text === 'loadEnvFile' || (node.text === 'env' && !readsOneVariable(node));
    }
    return !found;
  });
  return found;
});

function readsOneVariable(name: ts.Node): boolean {
  const isMemberName = isAccess(name.parent) && name.parent.expression !== name;
  const object = isMemberName ? name.parent : name;
  const access = object.parent;
  if (!isAccess(access) || access.expression !== object) return false;
  const user = access.parent;
  if (ts.isDeleteExpression(user)) return false;
  const operator =
    ts.isBinaryExpression(user) && user.left === access ? user.operatorToken.kind : undefined;
  return (
    operator === undefined ||
    operator < ts.SyntaxKind.FirstAssignment ||
    operator > ts.SyntaxKind.LastAssignment
  );
}
