import { dirname, relative, resolve } from 'node:path';
import { ts } from 'ts-morph';
import { isLibraryFile, type Location, type Problem } from '../model/index.js';
import { valueUseOf } from './links.js';
import { ModuleResolver } from './module-resolver.js';
import { isDeclarationFile, isFile, isInside, isTestFile, toPosix } from './paths.js';
import { readText, tryReadText, UnreadableFileError } from './text.js';
import { findTarget, readOptions, type Tsconfig } from './tsconfig.js';

/** A user's TypeScript project. Each file is read and parsed when it is first needed. */
export class Project {
  readonly root: string;
  readonly options: ts.CompilerOptions;
  readonly resolver: ModuleResolver;
  /** Syntax errors and unreadable files among those that were needed. */
  readonly problems: Problem[] = [];
  /** The files of the tsconfig, without tests and declarations. */
  readonly sourceFiles: string[];
  /** Hears of each file before it is parsed. */
  onParse: ((file: string) => void) | undefined;
  private readonly texts = new Map<string, string | undefined>();
  /** Where a search had to guess a file's encoding. That is reported once the file is needed. */
  private readonly guesses = new Map<string, number>();
  private readonly trees = new Map<string, ts.SourceFile | undefined>();
  private readonly folderOptions = new Map<string, ts.CompilerOptions>();
  private readonly relativePaths = new Map<string, string>();

  private constructor(
    private readonly tsconfig: Tsconfig,
    /** The entry file or folder that the user named. */
    readonly focus: string,
    /** The folder that paths are shown from: the root, or that of the workspace around it. */
    readonly base: string,
  ) {
    this.root = dirname(tsconfig.path);
    this.options = tsconfig.options;
    this.sourceFiles = tsconfig.fileNames.filter(
      (file) => !isDeclarationFile(file) && !isTestFile(file),
    );
    this.resolver = new ModuleResolver(this);
    for (const cause of tsconfig.unreadBases) {
      this.problems.push({
        code: 'unreadable-file',
        severity: 'warning',
        message: `The tsconfig extends settings that are out of reach. ${cause.replace(`${this.root}/`, '')}`,
        help: 'Install the dependencies, or correct "extends".',
        location: { file: this.relative(tsconfig.path), line: 1, column: 1 },
      });
    }
  }

  /** `path` is a folder, a tsconfig or an entry file. A workspace gives several projects. */
  static open(path: string): Project[] {
    const { tsconfigs, focus, base } = findTarget(path);
    return tsconfigs.map((tsconfig) => new Project(tsconfig, focus, base));
  }

  focusedOn(file: string): Project {
    return Object.assign(new Project(this.tsconfig, file, this.base), { onParse: this.onParse });
  }

  /** A file in another package of a workspace is compiled by that package's tsconfig. */
  optionsFor(file: string): ts.CompilerOptions {
    const folder = dirname(file);
    let options = this.folderOptions.get(folder);
    if (!options) {
      const isTop =
        folder === this.root || folder === dirname(folder) || isInside(folder, this.root);
      const own =
        !isTop && isFile(`${folder}/tsconfig.json`)
          ? readOptions(`${folder}/tsconfig.json`)
          : undefined;
      if (own) options = { ...this.options, ...own };
      else options = isTop ? this.options : this.optionsFor(folder);
      this.folderOptions.set(folder, options);
    }
    return options;
  }

  relative(path: string): string {
    let result = this.relativePaths.get(path);
    if (result === undefined) {
      result = toPosix(relative(this.base, path)) || '.';
      this.relativePaths.set(path, result);
    }
    return result;
  }

  isLibrary(path: string): boolean {
    return isLibraryFile(this.relative(path));
  }

  locate(node: ts.Node): Location {
    const file = node.getSourceFile();
    return this.locateOffset(file, node.getStart(file));
  }

  /** The file's text. Where it cannot be read, that is recorded as a problem. */
  text(path: string): string | undefined {
    if (!this.texts.has(path)) this.texts.set(path, this.read(path));
    const guessed = this.guesses.get(path);
    if (guessed !== undefined) this.reportGuess(path, guessed);
    return this.texts.get(path);
  }

  /** The file's text, for a search. That it cannot be read matters only if it is then needed. */
  peek(path: string): string {
    const onGuess = (line: number): void => void this.guesses.set(path, line);
    const text = this.texts.get(path) ?? tryReadText(path, { onGuess });
    if (text !== undefined) this.texts.set(path, text);
    return text ?? '';
  }

  read(path: string, encoding?: string): string | undefined {
    try {
      return readText(path, { encoding, onGuess: (line) => this.reportGuess(path, line) });
    } catch (error) {
      if (!(error instanceof UnreadableFileError)) throw error;
      this.reportUnreadable(path, error.message);
      return undefined;
    }
  }

  private reportGuess(path: string, line: number): void {
    const file = this.relative(path);
    if (this.isLibrary(path) || this.problems.some(({ location }) => location?.file === file)) {
      return;
    }
    this.problems.push({
      code: 'unreadable-file',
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
      severity: this.isLibrary(path) ? 'warning' : 'error',
      message: `Cannot read ${file}: ${cause}.`,
      help: 'Make it readable. Until then, whatever it holds is unknown.',
      location: { file, line: 1, column: 1 },
    });
  }

  parse(path: string): ts.SourceFile | undefined {
    if (!this.trees.has(path)) this.trees.set(path, this.parseAnew(path));
    return this.trees.get(path);
  }

  /** Runs work on files that start-up does not need, whose faults are therefore no problems. */
  aside<T>(work: () => T): T {
    const known = this.problems.length;
    const result = work();
    // Another application of the project may need such a file, and then has to hear of it.
    for (const { location } of this.problems.splice(known)) {
      const path = toPosix(resolve(this.base, location?.file ?? ''));
      this.trees.delete(path);
      this.texts.delete(path);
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

  private parseAnew(path: string): ts.SourceFile | undefined {
    const text = this.text(path);
    if (text === undefined) return undefined;
    this.onParse?.(this.relative(path));
    let tree: ts.SourceFile;
    try {
      tree = ts.createSourceFile(path, text, PARSE_OPTIONS, true);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.reportUnreadable(path, 'it is nested too deeply to parse');
      return undefined;
    }
    // Later errors in a file mostly follow from the first.
    const [first] = syntaxErrors(tree);
    if (first && !this.isLibrary(path)) {
      this.problems.push({
        code: 'syntax-error',
        severity: 'error',
        message: ts.flattenDiagnosticMessageText(first.messageText, ' '),
        help: 'Correct the syntax. Until then, what this file declares may be misread.',
        location: this.locateOffset(tree, first.start),
      });
    }
    return tree;
  }

  private locateOffset(file: ts.SourceFile, offset: number): Location {
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    return { file: this.relative(file.fileName), line: line + 1, column: character + 1 };
  }
}

const PARSE_OPTIONS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

/** The public way to these needs a whole `Program`, which costs several times the parse. */
function syntaxErrors(tree: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (tree as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}
