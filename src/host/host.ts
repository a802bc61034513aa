import { basename, dirname, resolve } from 'node:path';
import { isLibraryFile } from '../model/index.js';
import * as disk from './disk.js';
import type { EntryKind, Listing, ReadOptions } from './disk.js';
import type { FileContent } from './encoding.js';
import type { Input } from './inputs.js';
import { isInside, toPosix } from './paths.js';
import { Variables } from './variables.js';

/** A file's text before and after its edits. */
export interface Rewrite {
  path: string;
  before: string;
  after: string;
}

/**
 * The only reader of a project's files, folders and variables. Each result is cached until `forget`
 * is called, so an analysis sees one state of the disk, and the cache records its inputs. Paths are
 * absolute.
 */
export class Host {
  /** Replaced for each analysis. */
  variables = new Variables();
  /**
   * Increases when files may have been added or removed, so resolved imports and tsconfigs are
   * stale.
   */
  layoutVersion = 0;
  /** By path, then by the options that the file was read with. */
  private readonly contents = new Map<string, Map<string, FileContent>>();
  private readonly probes = new Map<string, EntryKind>();
  private readonly listings = new Map<string, Listing>();
  private readonly realpaths = new Map<string, string>();
  /** Unsaved buffers, which take the place of the files on disk. */
  private readonly overlays = new Map<string, string>();

  /** Returns the same object until the file changes, so that it can be the key of a cache. */
  read(path: string, options?: ReadOptions): FileContent {
    const variants = cached(this.contents, path, () => new Map<string, FileContent>());
    return cached(variants, options ? JSON.stringify(options) : '', () => {
      const text = this.overlayAt(path);
      return text === undefined ? disk.read(path, options ?? {}) : { text };
    });
  }

  kindOf(path: string): EntryKind {
    return cached(this.probes, path, () => this.freshStat(path));
  }

  isFile(path: string): boolean {
    return this.kindOf(path) === 'file';
  }

  isFolder(path: string): boolean {
    return this.kindOf(path) === 'folder';
  }

  list(folder: string): Listing {
    return cached(this.listings, folder, () => {
      const listing = disk.list(folder);
      const unsaved = this.overlaysIn(folder);
      if (unsaved.length === 0) return listing;
      return { entries: disk.sortedByName([...listing.entries, ...unsaved]) };
    });
  }

  /** The names of a folder's files, or of its subfolders, sorted. */
  namesIn(folder: string, kind: 'file' | 'folder'): string[] {
    const { entries } = this.list(folder);
    return [...entries.keys()].filter((name) => entries.get(name) === kind);
  }

  /** The path with symbolic links resolved. It identifies a file, whichever link leads to it. */
  realpath(path: string): string {
    return cached(this.realpaths, path, disk.realpath);
  }

  /**
   * Uses `text` as the file's content, even if it is not on disk. Omit `text` to remove the
   * overlay. Returns the previous overlay.
   */
  setOverlay(path: string, text?: string): string | undefined {
    const file = realpathOfUnsaved(resolve(path));
    const previous = this.overlays.get(file);
    if (text === undefined) this.overlays.delete(file);
    else this.overlays.set(file, text);
    this.forget([file]);
    return previous;
  }

  write(path: string, text: string): { failure?: string } {
    const file = this.realpath(path);
    const result = disk.writeAtomically(file, text);
    this.forget([file]);
    return result;
  }

  /**
   * Writes edited files, each in its own encoding. If any file no longer holds the text that was edited,
   * it writes none. `written` lists the files that it wrote before a failure.
   */
  rewrite(files: Rewrite[]): { written: string[]; failed?: { path: string; cause: string } } {
    const prepared = files.map(({ path, before, after }) => ({
      path,
      ...disk.reencoded(path, before, after),
    }));
    const refused = prepared.find(({ failure }) => failure);
    const written: string[] = [];
    for (const { path, bytes, failure } of refused ? [refused] : prepared) {
      const cause = bytes ? disk.writeAtomically(path, bytes).failure : failure;
      if (cause) return { written, failed: { path, cause } };
      written.push(path);
      this.forget([path]);
    }
    return { written };
  }

  /**
   * Everything that has been read or probed. After a second analysis this can include inputs of the
   * first, because cached results such as resolved imports still depend on them.
   */
  *inputs(): Generator<Input> {
    for (const [path, variants] of this.contents) {
      for (const [written, content] of variants) {
        const options = written ? (JSON.parse(written) as ReadOptions) : undefined;
        yield { kind: 'file', path, options, content };
      }
    }
    for (const [path, found] of this.probes) yield { kind: 'probe', path, found };
    for (const [path, listing] of this.listings) yield { kind: 'listing', path, listing };
    for (const [path, target] of this.realpaths) yield { kind: 'realpath', path, target };
    yield* this.variables.inputs();
  }

  /** Whether the file has been read, or looked for. */
  hasSeen(path: string): boolean {
    return this.contents.has(path) || this.probes.has(path);
  }

  /** Drops the cached results for files that have been edited, added or removed. */
  forget(paths: string[]): void {
    const keepsLayout = paths.every((path) => this.isPlainEdit(path)) && this.probesStillHold();
    for (const known of this.contents.keys()) {
      if (paths.some((path) => isInside(path, known))) this.contents.delete(known);
    }
    if (!keepsLayout) this.forgetLayout();
  }

  /** Drops everything except the overlays. Needed after packages have been installed. */
  clear(): void {
    this.contents.clear();
    this.forgetLayout();
  }

  /**
   * Whether only the content of an existing file changed. JSON files never count, because tsconfigs
   * and manifests affect how imports resolve.
   */
  private isPlainEdit(path: string): boolean {
    const existed = this.contents.get(path)?.get('')?.text !== undefined;
    return existed && this.freshStat(path) === 'file' && !path.endsWith('.json');
  }

  /**
   * Repeats the probes to detect unreported changes, such as a new `.env` above the watched folder.
   */
  private probesStillHold(): boolean {
    return [...this.probes].every(
      ([path, found]) => isLibraryFile(path) || this.freshStat(path) === found,
    );
  }

  private forgetLayout(): void {
    this.probes.clear();
    this.listings.clear();
    this.realpaths.clear();
    // A file that could not be read may exist now. A base tsconfig may have been read through a
    // link, in which case its edit was reported under another path.
    for (const [path, variants] of this.contents) {
      const hasFailed = [...variants.values()].some(({ failure }) => failure !== undefined);
      if (hasFailed || path.endsWith('.json')) this.contents.delete(path);
    }
    this.layoutVersion += 1;
  }

  private freshStat(path: string): EntryKind {
    if (this.overlayAt(path) !== undefined) return 'file';
    return this.overlaysIn(path).length > 0 ? 'folder' : disk.stat(path);
  }

  private overlayAt(path: string): string | undefined {
    return this.overlays.size === 0 ? undefined : this.overlays.get(toPosix(path));
  }

  /** The entries that overlays add to a folder. */
  private overlaysIn(folder: string): [string, EntryKind][] {
    if (this.overlays.size === 0) return [];
    const prefix = toPosix(folder).replace(/\/?$/, '/');
    return [...this.overlays.keys()]
      .filter((path) => path.startsWith(prefix))
      .map((path) => {
        const [name = '', ...below] = path.slice(prefix.length).split('/');
        return [name, below.length > 0 ? 'folder' : 'file'];
      });
  }
}

function cached<T>(cache: Map<string, T>, key: string, compute: (key: string) => T): T {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = compute(key);
  cache.set(key, value);
  return value;
}

/** Resolves the links in the part of a path that exists. */
function realpathOfUnsaved(path: string): string {
  if (disk.stat(path) !== 'none' || dirname(path) === path) return disk.realpath(path);
  return toPosix(resolve(realpathOfUnsaved(dirname(path)), basename(path)));
}
