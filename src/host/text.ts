import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';

/** Well above any hand-written file and nearly any bundle. */
const MAX_FILE_BYTES = 20 * 1024 * 1024;

/** A file that exists but cannot be used. The message completes "cannot read FILE: …". */
export class UnreadableFileError extends Error {}

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ELOOP: 'its symbolic links form a loop',
  ENOENT: 'it does not exist',
};

export interface ReadOptions {
  /** Counts where the file has no byte-order mark. */
  encoding?: string;
  maxBytes?: number;
  /** Hears of the first line whose encoding had to be guessed. */
  onGuess?(line: number): void;
}

/** Reads a text file in any encoding that editors save. */
export function readText(path: string, options: ReadOptions = {}): string {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new UnreadableFileError('it is not a regular file');
    const { maxBytes = MAX_FILE_BYTES } = options;
    if (stats.size > maxBytes) {
      throw new UnreadableFileError(`it is larger than ${maxBytes / 2 ** 20} MB`);
    }
    bytes = readFileSync(path);
  } catch (error) {
    throw asUnreadable(error);
  }
  return decode(bytes, options).replace(/\r\n?/g, '\n');
}

export function asUnreadable(error: unknown): UnreadableFileError {
  if (error instanceof UnreadableFileError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new UnreadableFileError(CAUSES[code] ?? message);
}

/** The file's text, or nothing where the caller has another way to go on. */
export function tryReadText(path: string, options?: ReadOptions): string | undefined {
  try {
    return readText(path, options);
  } catch (error) {
    if (error instanceof UnreadableFileError) return undefined;
    throw error;
  }
}

function decode(bytes: Buffer, { encoding: declared, onGuess }: ReadOptions): string {
  const encoding = markedEncoding(bytes) ?? declared ?? xmlEncoding(bytes);
  try {
    return new TextDecoder(encoding ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (encoding) throw new UnreadableFileError(`it cannot be decoded as ${encoding}`);
  }
  // What is not UTF-8 is taken for Latin-1, the traditional encoding of `.properties`.
  const lines = bytes
    .toString('latin1')
    .split('\n')
    .map((line) => Buffer.from(line, 'latin1'));
  onGuess?.(lines.findIndex((line) => !isUtf8(line)) + 1);
  return lines.map((line) => line.toString(isUtf8(line) ? 'utf8' : 'latin1')).join('\n');
}

function markedEncoding([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of its first character.
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return undefined;
}

/** What XML declares, unless that is UTF-16, which a declaration that reads as ASCII is not. */
function xmlEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 200);
  return /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
}

/** Turns offsets in `text` into lines and columns. */
export function positionsIn(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0, ...[...text.matchAll(/\n/g)].map((match) => match.index + 1)];
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
