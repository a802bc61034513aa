import { dirname, relative, resolve } from 'node:path';
import { isInside, toPosix, type FileContent, type Host } from '../host/index.js';
import { isLibraryFile, Secrets } from '../model/index.js';
import type {
  CompilerChoice,
  Location,
  Problem,
  Range,
  Span,
  UnknownCause,
} from '../model/index.js';
import { compilerOf, type Compiler } from './compiler.js';
import { isDeclarationFile, isTestFile } from './file-kinds.js';
import { valueUseOf } from './links.js';
import { ModuleResolver } from './module-resolver.js';
import { enclosingPackage } from './packages.js';
import type { SourceCache } from './source-cache.js';
import { perNode } from './syntax.js';
import { readOptions, type Tsconfig } from './tsconfig.js';
import ts from './typescript.cjs';
import type { RunnerBuild } from './build-tool.js';

const LATIN_1_BY_TRADITION = /\.(properties|factories)$/;

/** A user's TypeScript project. Each file is read and parsed when it is first needed. */
export class Project {
  readonly host: Host;
  readonly root: string;
  readonly options: ts.CompilerOptions;
  readonly resolver: ModuleResolver;
  /** Syntax errors and unreadable files among those that were needed. */
  readonly problems: Problem[] = [];
  readonly secrets = new Secrets();
  /** The files of the tsconfig, without tests and declarations. */
  readonly sourceFiles: string[];
  /** The files that analysis has needed. Their read and syntax errors are already reported. */
  private readonly needed = { texts: new Set<string>(), trees: new Set<string>() };
  private readonly folderOptions = new Map<string, ts.CompilerOptions>();
  private readonly compilers = new Map<ts.CompilerOptions | string, Compiler>();
  private readonly objects = new Map<string, Record<string, unknown> | undefined>();
  private readonly relativePaths = new Map<string, string>();

  private constructor(
    private readonly tsconfig: Tsconfig,
    /** The entry file or folder that the user named. */
    readonly focus: string,
    /** The folder that displayed paths are relative to: the project root, or its workspace root. */
    readonly base: string,
    readonly files: SourceCache,
    private readonly compilerChoice: CompilerChoice,
    /** Set if the project is seen as a test runner or a container builds it. */
    readonly runnerBuild?: RunnerBuild,
  ) {
    this.host = files.host;
    this.root = dirname(tsconfig.path);
    this.options = tsconfig.options;
    this.sourceFiles = tsconfig.fileNames.filter(
      (file) => !isDeclarationFile(file) && !isTestFile(file),
    );
    this.resolver = new ModuleResolver(this, files.resolutionsFor(tsconfig.path));
    for (const cause of tsconfig.unreadBases) {
      this.problems.push({
        code: 'unreadable-file',
        key: ['base-tsconfig', this.relative(tsconfig.path)],
        severity: 'warning',
        message: `The tsconfig extends a file that cannot be read. ${cause.replace(/(?<=')(\w:)?\/[^']*/, (path) => this.relative(path))}`,
        help: 'Install the dependencies, or correct "extends".',
        location: { file: this.relative(tsconfig.path), line: 1, column: 1 },
      });
    }
  }

  /** `path` is a folder, a tsconfig or an entry file. Returns several projects for a workspace. */
  static open(path: string, files: SourceCache, compiler: CompilerChoice = {}): Project[] {
    const { tsconfigs, focus, base } = files.target(path);
    return tsconfigs.map((tsconfig) => new Project(tsconfig, focus, base, files, compiler));
  }

  /** The `.d.ts` files of the tsconfig. */
  get declarationFiles(): string[] {
    return this.tsconfig.fileNames.filter(isDeclarationFile);
  }

  focusedOn(file: string): Project {
    return new Project(this.tsconfig, file, this.base, this.files, this.compilerChoice);
  }

  /** The same files, as a test runner or a container builds them. */
  builtBy(build: RunnerBuild): Project {
    return new Project(this.tsconfig, this.focus, this.base, this.files, build.choice, build);
  }

  /** A file in another package of a workspace is compiled by that package's tsconfig. */
  optionsFor(file: string): ts.CompilerOptions {
    const folder = dirname(file);
    let options = this.folderOptions.get(folder);
    if (!options) {
      const isTop =
        folder === this.root || folder === dirname(folder) || isInside(folder, this.root);
      const own =
        !isTop && this.host.isFile(`${folder}/tsconfig.json`)
          ? readOptions(this.host, `${folder}/tsconfig.json`)
          : undefined;
      if (own) options = { ...this.options, ...own };
      else options = isTop ? this.options : this.optionsFor(folder);
      this.folderOptions.set(folder, options);
    }
    return options;
  }

  /** Set if the tsconfig extends settings that could not be read. They are unknown, not off. */
  get unreadBase(): UnknownCause | undefined {
    if (this.tsconfig.unreadBases.length === 0) return undefined;
    const location = { file: this.relative(this.tsconfig.path), line: 1, column: 1 };
    return {
      reason: 'unknown-build',
      message: 'the base of the tsconfig could not be read',
      location,
    };
  }

  /** What builds a file of the project. Each package of a workspace has its own compiler. */
  compilerFor(file: string): Compiler {
    const folder = dirname(file);
    let compiler = this.compilers.get(folder);
    if (!compiler) {
      const options = this.optionsFor(file);
      // A file outside any tsconfig of its own is compiled along with the application.
      const owner = enclosingPackage(this, options === this.options ? this.root : folder);
      compiler =
        this.compilers.get(options) ?? compilerOf(this, owner, options, this.compilerChoice);
      this.compilers.set(options, compiler).set(folder, compiler);
    }
    return compiler;
  }

  relative(path: string): string {
    let result = this.relativePaths.get(path);
    if (result === undefined) {
      const isBelow = path.startsWith(`${this.base}/`) && !/\/\.|\/$/.test(path);
      result = isBelow
        ? path.slice(this.base.length + 1)
        : toPosix(relative(this.base, path)) || '.';
      this.relativePaths.set(path, result);
    }
    return result;
  }

  isLibrary(path: string): boolean {
    return path.includes('node_modules') && isLibraryFile(this.relative(path));
  }

  locate(node: ts.Node): Location {
    const { path, line, column, endLine, endColumn } = placeOf(node);
    return { file: this.relative(path), line, column, endLine, endColumn };
  }

  /** The offsets of a location in its file. */
  rangeOf({ file, line, column, endLine = line, endColumn = column }: Location): Range {
    const starts = this.files.lineStarts(toPosix(resolve(this.base, file)));
    const offsetOf = (atLine: number, atColumn: number): number =>
      (starts[atLine - 1] ?? 0) + atColumn - 1;
    return { file, start: offsetOf(line, column), end: offsetOf(endLine, endColumn) };
  }

  /** The file's text. Reports a problem if the file cannot be read. */
  text(path: string): string | undefined {
    const content = this.host.read(path);
    if (!this.needed.texts.has(path)) this.reportReadProblems(path, content);
    this.needed.texts.add(path);
    return content.text;
  }

  /** The file's text, for searching. Returns `''` for an unreadable file, and reports nothing. */
  peek(path: string): string {
    return this.host.read(path).text ?? '';
  }

  /** Whether the file's text matches the pattern. */
  mentions(path: string, pattern: RegExp): boolean {
    return this.files.mentions(path, pattern);
  }

  /** Like `text`, but with an optional encoding. */
  read(path: string, encoding?: string): string | undefined {
    if (encoding === undefined) return this.text(path);
    const content = this.host.read(path, { encoding });
    this.reportReadProblems(path, content);
    return content.text;
  }

  /** The object in a JSON file, if the file exists. Reports a problem if it is malformed. */
  json(path: string): Record<string, unknown> | undefined {
    if (!this.objects.has(path)) this.objects.set(path, this.parseJson(path));
    return this.objects.get(path);
  }

  private parseJson(path: string): Record<string, unknown> | undefined {
    const text = this.host.isFile(path) ? this.text(path) : undefined;
    try {
      return text === undefined ? undefined : Object(JSON.parse(text));
    } catch {
      // The parser's message quotes the text, which may hold a secret.
      this.reportUnreadable(path, 'it is not valid JSON');
      return undefined;
    }
  }

  private reportReadProblems(path: string, { text, failure, guessedLine }: FileContent): void {
    if (text === undefined && failure) this.reportUnreadable(path, failure);
    if (guessedLine !== undefined) this.reportGuessedEncoding(path, guessedLine);
  }

  private reportGuessedEncoding(path: string, line: number): void {
    const file = this.relative(path);
    if (this.isLibrary(path) || LATIN_1_BY_TRADITION.test(path)) return;
    this.problems.push({
      code: 'unreadable-file',
      key: ['encoding', file],
      severity: 'warning',
      message: 'This line is not UTF-8, so it was read as Latin-1, which may be wrong.',
      help: 'Save the file as UTF-8.',
      location: { file, line, column: 1 },
    });
  }

  reportUnreadable(path: string, cause: string): void {
    const file = this.relative(path);
    this.problems.push({
      code: 'unreadable-file',
      key: ['file', file],
      severity: this.isLibrary(path) ? 'warning' : 'error',
      message: `Cannot read ${file}: ${cause}.`,
      help: 'Make it readable. Until then, its contents are unknown.',
      location: { file, line: 1, column: 1 },
    });
  }

  parse(path: string): ts.SourceFile | undefined {
    const { tree, failure } = this.files.parse(path);
    if (this.needed.trees.has(path)) return tree;
    this.needed.trees.add(path);
    if (this.text(path) !== undefined && failure) this.reportUnreadable(path, failure);
    if (tree && !this.isLibrary(path)) this.reportSyntaxError(tree);
    return tree;
  }

  /** Runs `work` and discards the problems it reports. For files that start-up does not need. */
  withoutReporting<T>(work: () => T): T {
    const known = this.problems.length;
    const result = work();
    // Unmark these files, so that the problem is reported if another application needs one.
    for (const { location } of this.problems.splice(known)) {
      const path = toPosix(resolve(this.base, location?.file ?? ''));
      this.needed.trees.delete(path);
      this.needed.texts.delete(path);
    }
    return result;
  }

  /** The first place in a file that uses a name as a value. */
  findValueUse(path: string, name: string): Location | undefined {
    const tree = this.parse(path);
    const use = tree && valueUseOf(tree, name);
    return use && this.locate(use);
  }

  /** Whether the file could not be read, or parsed only in part. */
  isBroken(path: string): boolean {
    const tree = this.parse(path);
    return !tree || (!this.isLibrary(path) && syntaxErrors(tree).length > 0);
  }

  private reportSyntaxError(tree: ts.SourceFile): void {
    // Later errors in a file usually follow from the first.
    const [first] = syntaxErrors(tree);
    if (!first) return;
    this.problems.push({
      code: 'syntax-error',
      key: ['file', this.relative(tree.fileName)],
      severity: 'error',
      message: ts.flattenDiagnosticMessageText(first.messageText, ' '),
      help: 'Correct the syntax. Until then, what this file declares may be misread.',
      location: {
        file: this.relative(tree.fileName),
        ...spanIn(tree, first.start, first.start + first.length),
      },
    });
  }
}

function spanIn(file: ts.SourceFile, start: number, end: number): Required<Span> {
  const first = file.getLineAndCharacterOfPosition(start);
  const last = file.getLineAndCharacterOfPosition(end);
  return {
    line: first.line + 1,
    column: first.character + 1,
    endLine: last.line + 1,
    endColumn: last.character + 1,
  };
}

const placeOf = perNode((node: ts.Node) => {
  const file = node.getSourceFile();
  return { path: file.fileName, ...spanIn(file, node.getStart(file), node.end) };
});

/**
 * Reads an internal field: the public API needs a `Program`, which costs several times as much as
 * parsing.
 */
function syntaxErrors(tree: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (tree as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}
