// The only calls of `node:fs` on a user's files. Nothing here is cached or throws.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { decode, encodeLike, type FileContent } from './encoding.js';
import { toPosix } from './paths.js';

/** Larger than any hand-written file and nearly any bundle. */
const MAX_FILE_BYTES = 20 * 1024 * 1024;

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ELOOP: 'its symbolic links form a loop',
  ENOENT: 'it does not exist',
};

export type EntryKind = 'file' | 'folder' | 'none';

export interface ReadOptions {
  /** The encoding to use if the file has no byte-order mark. */
  encoding?: string;
  maxBytes?: number;
}

export interface Listing {
  /** By name, sorted. A symbolic link has the kind of its target. */
  readonly entries: ReadonlyMap<string, EntryKind>;
  /** Why the folder could not be listed. It then has no entries. */
  readonly failure?: string;
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

const causeOf = (error: unknown): string => CAUSES[codeOf(error)] ?? (error as Error).message;

function kindOf(entry: fs.Stats | fs.Dirent | undefined): EntryKind {
  if (entry?.isFile()) return 'file';
  return entry?.isDirectory() ? 'folder' : 'none';
}

export function stat(path: string): EntryKind {
  try {
    return kindOf(fs.statSync(path, { throwIfNoEntry: false }));
  } catch (error) {
    // An inaccessible path counts as a file, so that reading it reports the cause.
    return ['ELOOP', 'EACCES'].includes(codeOf(error)) ? 'file' : 'none';
  }
}

/** A string that changes whenever the file is written. */
export function modificationStamp(path: string): string {
  try {
    const { mtimeMs, size } = fs.statSync(path);
    return `${mtimeMs} ${size}`;
  } catch (error) {
    return codeOf(error);
  }
}

/** Like `modificationStamp`, but by the time of the last change, which no tool can set back. */
export function changeStamp(path: string): string {
  try {
    const { ctimeMs, mtimeMs, size } = fs.statSync(path);
    return `${ctimeMs} ${mtimeMs} ${size}`;
  } catch (error) {
    return codeOf(error);
  }
}

export function realpath(path: string): string {
  try {
    return toPosix(fs.realpathSync.native(path));
  } catch {
    return toPosix(path);
  }
}

export function list(folder: string): Listing {
  try {
    const entries = fs
      .readdirSync(folder, { withFileTypes: true })
      .map((entry): [string, EntryKind] => [
        entry.name,
        entry.isSymbolicLink() ? stat(`${folder}/${entry.name}`) : kindOf(entry),
      ]);
    return { entries: sortedByName(entries) };
  } catch (error) {
    return { entries: new Map(), failure: causeOf(error) };
  }
}

export function sortedByName(entries: [string, EntryKind][]): Listing['entries'] {
  return new Map(entries.toSorted(([a], [b]) => Number(a > b) - Number(a < b)));
}

export function read(path: string, options: ReadOptions): FileContent {
  const { encoding, maxBytes = MAX_FILE_BYTES } = options;
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile()) return { failure: 'it is not a regular file' };
    if (stats.size > maxBytes) return { failure: `it is larger than ${maxBytes / 2 ** 20} MB` };
    return decode(fs.readFileSync(path), encoding);
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

/** The bytes for a file's new text, provided that it is writable and still holds the old one. */
export function reencoded(
  path: string,
  before: string,
  after: string,
): { bytes?: Uint8Array; failure?: string } {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    const original = fs.readFileSync(path);
    if (decode(original, undefined).text === before) return { bytes: encodeLike(original, after) };
    return { failure: 'it has changed since it was read' };
  } catch (error) {
    return { failure: causeOf(error) };
  }
}

export const temporaryNameFor = (path: string): string => `${path}.${randomUUID()}.tmp`;

/** Replaces a file in one step, so that a crash leaves the old or the new text. */
export function writeAtomically(path: string, content: string | Uint8Array): { failure?: string } {
  const temporary = temporaryNameFor(path);
  try {
    fs.writeFileSync(temporary, content, { flush: true });
    const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
    return {};
  } catch (error) {
    removeIfPossible(temporary);
    return { failure: codeOf(error) === 'ENOENT' ? 'its folder does not exist' : causeOf(error) };
  }
}

function removeIfPossible(path: string): void {
  try {
    fs.rmSync(path);
  } catch {
    // Ignored: the caller reports the failed write instead.
  }
}
