import { Resolutions } from './module-resolver.js';
import { isFile } from '../host/paths.js';
import { readText, UnreadableFileError } from '../host/text.js';
import { findTarget, type Target } from './tsconfig.js';
import ts from './typescript.cjs';

export interface FileContent {
  /** Absent where it cannot be read. */
  text?: string;
  /** Why it cannot be read, or parsed. */
  failure?: string;
  /** The first line whose encoding had to be guessed. */
  guessedLine?: number;
  tree?: ts.SourceFile;
  /** What searches of the text have found, by pattern. */
  matches?: Map<string, boolean>;
}

const PARSE_OPTIONS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

/** What has been read from disk. It outlives an analysis, so that the next reads only what changed. */
export class FileCache {
  /** Hears of each file before it is parsed. */
  onParse: ((path: string) => void) | undefined;
  /** The packages that have used up their steps in one evaluation, as they would in the next. */
  readonly costlyPackages = new Set<string>();
  private readonly contents = new Map<string, FileContent>();
  private readonly existence = new Map<string, boolean>();
  private readonly targets = new Map<string, Target>();
  private readonly resolutions = new Map<string, Resolutions>();

  /** The files that have been read. */
  get paths(): string[] {
    return [...this.contents.keys()];
  }

  has(path: string): boolean {
    return this.contents.has(path);
  }

  exists(path: string): boolean {
    const answer = this.existence.get(path) ?? isFile(path);
    this.existence.set(path, answer);
    return answer;
  }

  target(path: string): Target {
    const target = this.targets.get(path) ?? findTarget(path);
    this.targets.set(path, target);
    return target;
  }

  /** Where the imports of the project with this tsconfig lead. */
  resolutionsFor(tsconfig: string): Resolutions {
    const known = this.resolutions.get(tsconfig) ?? new Resolutions();
    this.resolutions.set(tsconfig, known);
    return known;
  }

  read(path: string): FileContent {
    const content = this.contents.get(path) ?? readContent(path);
    this.contents.set(path, content);
    return content;
  }

  parse(path: string): FileContent {
    const content = this.read(path);
    if (content.text === undefined || content.tree || content.failure) return content;
    this.onParse?.(path);
    try {
      content.tree = withParents(ts.createSourceFile(path, content.text, PARSE_OPTIONS));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      content.failure = 'it is nested too deeply to parse';
    }
    return content;
  }

  /** To be told of each file that has been edited, added or removed. */
  forget(path: string): void {
    const wasThere = this.contents.get(path)?.text !== undefined;
    this.contents.delete(path);
    // Which files there are, and where imports lead, outlasts an edit but not much else.
    if (wasThere && isFile(path) && !path.endsWith('.json')) return;
    this.forgetLayout();
  }

  clear(): void {
    this.contents.clear();
    this.costlyPackages.clear();
    this.forgetLayout();
  }

  private forgetLayout(): void {
    this.existence.clear();
    this.targets.clear();
    this.resolutions.clear();
  }
}

export function readContent(path: string, encoding?: string): FileContent {
  const content: FileContent = {};
  try {
    content.text = readText(path, { encoding, onGuess: (line) => (content.guessedLine = line) });
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    content.failure = error.message;
  }
  return content;
}

/** The parser can do this too, but takes three times as long. */
function withParents(tree: ts.SourceFile): ts.SourceFile {
  const stack: ts.Node[] = [];
  let parent: ts.Node | undefined = tree;
  const adopt = (child: { parent: unknown }): void => {
    child.parent = parent;
    stack.push(child as ts.Node);
  };
  for (; parent; parent = stack.pop()) ts.forEachChild(parent, adopt);
  return tree;
}
