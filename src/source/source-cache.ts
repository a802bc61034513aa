import type { FileContent, Host } from '../host/index.js';
import { Resolutions } from './module-resolver.js';
import { lineStarts } from './positions.js';
import { findTarget, type Target } from './tsconfig.js';
import ts from './typescript.cjs';

export interface Parsed {
  tree?: ts.SourceFile;
  /** Why a file that could be read has no tree. */
  failure?: string;
}

const PARSE_OPTIONS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

/** Cached results that depend on which files exist, rather than on one source file's text. */
class Layout {
  readonly targets = new Map<string, Target>();
  readonly resolutions = new Map<string, Resolutions>();

  constructor(readonly version: number) {}
}

/**
 * Caches syntax trees, tsconfigs and resolved imports until the host drops the reads that they came
 * from. Analyses share this cache, so it holds no evaluated values.
 */
export class SourceCache {
  /** Called before each file is parsed. */
  onParse: ((path: string) => void) | undefined;
  /** Called often during an analysis. It cancels the analysis by throwing. */
  checkpoint: (() => void) | undefined;
  private readonly trees = new WeakMap<FileContent, Parsed>();
  private readonly matches = new WeakMap<FileContent, Map<string, boolean>>();
  private readonly specifiers = new WeakMap<FileContent, string[]>();
  private knownLayout = new Layout(0);

  constructor(readonly host: Host) {}

  target(path: string): Target {
    const { targets } = this.layout;
    const target = targets.get(path) ?? findTarget(this.host, path);
    targets.set(path, target);
    return target;
  }

  /** The resolved imports of the project that has this tsconfig. */
  resolutionsFor(tsconfig: string): Resolutions {
    const { resolutions } = this.layout;
    const known = resolutions.get(tsconfig) ?? new Resolutions();
    resolutions.set(tsconfig, known);
    return known;
  }

  parse(path: string): Parsed {
    const content = this.host.read(path);
    if (content.text === undefined) return {};
    let parsed = this.trees.get(content);
    if (!parsed) {
      this.onParse?.(path);
      parsed = parseText(path, content.text);
      this.trees.set(content, parsed);
    }
    return parsed;
  }

  /** The offset at which each line starts. The compiler also breaks lines at U+2028 and U+2029. */
  lineStarts(path: string): readonly number[] {
    const content = this.host.read(path);
    return this.trees.get(content)?.tree?.getLineStarts() ?? lineStarts(content.text ?? '');
  }

  /** Whether the file's text matches the pattern. */
  mentions(path: string, pattern: RegExp): boolean {
    const content = this.host.read(path);
    const known = this.matches.get(content) ?? new Map<string, boolean>();
    const found = known.get(pattern.source) ?? pattern.test(content.text ?? '');
    this.matches.set(content, known.set(pattern.source, found));
    return found;
  }

  /** What a file imports or requires by a literal name. It is scanned, which is faster than parsing. */
  specifiersIn(path: string): string[] {
    const content = this.host.read(path);
    const found =
      this.specifiers.get(content) ??
      ts
        .preProcessFile(content.text ?? '', true, true)
        .importedFiles.map(({ fileName }) => fileName);
    this.specifiers.set(content, found);
    return found;
  }

  private get layout(): Layout {
    const { layoutVersion } = this.host;
    if (this.knownLayout.version !== layoutVersion) this.knownLayout = new Layout(layoutVersion);
    return this.knownLayout;
  }
}

function parseText(path: string, text: string): Parsed {
  try {
    return { tree: withParents(ts.createSourceFile(path, text, PARSE_OPTIONS)) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { failure: 'it is nested too deeply to parse' };
  }
}

/** Sets each node's `parent`. The parser can do this too, but takes three times as long. */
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
