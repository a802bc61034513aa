// Decodes a text file in any encoding that editors save. Line endings are kept as they are.
import { isUtf8 } from 'node:buffer';

const MARK = '\uFEFF';

/** A file's text, without its byte-order mark, or the reason why there is none. */
export interface FileContent {
  readonly text?: string;
  /** Completes the sentence "Cannot read FILE: …". */
  readonly failure?: string;
  /** The first line that is not UTF-8, and was therefore read as Latin-1. */
  readonly guessedLine?: number;
}

/** A byte-order mark takes precedence over the `declared` encoding. */
export function decode(data: Uint8Array, declared: string | undefined): FileContent {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const encoding = markedEncoding(bytes) ?? declared ?? xmlEncoding(bytes);
  try {
    return { text: new TextDecoder(encoding ?? 'utf-8', { fatal: true }).decode(bytes) };
  } catch {
    return encoding ? { failure: `it cannot be decoded as ${encoding}` } : decodeMixed(bytes);
  }
}

/** Reads each line that is not UTF-8 as Latin-1, the traditional encoding of `.properties`. */
function decodeMixed(bytes: Buffer): FileContent {
  const lines = bytes
    .toString('latin1')
    .split('\n')
    .map((line) => Buffer.from(line, 'latin1'));
  return {
    text: lines.map((line) => line.toString(isUtf8(line) ? 'utf8' : 'latin1')).join('\n'),
    guessedLine: lines.findIndex((line) => !isUtf8(line)) + 1,
  };
}

/** Encodes a file's new text as its old `data` was, with the same byte-order mark. */
export function encodeLike(data: Uint8Array, text: string): Uint8Array {
  const original = Buffer.from(data);
  const encoding = markedEncoding(original);
  if (!encoding) return isUtf8(original) ? Buffer.from(text) : encodeMixed(original, text);
  const hasMark = new TextDecoder(encoding, { ignoreBOM: true }).decode(original).startsWith(MARK);
  const marked = hasMark ? MARK + text : text;
  if (encoding === 'utf-8') return Buffer.from(marked);
  const bytes = Buffer.from(marked, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** An unchanged line keeps its bytes. An edited one is Latin-1 if it can be. */
function encodeMixed(original: Buffer, text: string): Buffer {
  const rawLines = original.toString('latin1').split('\n');
  const oldLines = decodeMixed(original).text?.split('\n') ?? [];
  const raw = new Map(oldLines.map((line, index) => [line, rawLines[index]]));
  const asRaw = (line: string): string =>
    /[\u0100-\uFFFF]/.test(line) ? Buffer.from(line).toString('latin1') : line;
  const lines = text.split('\n').map((line) => raw.get(line) ?? asRaw(line));
  return Buffer.from(lines.join('\n'), 'latin1');
}

function markedEncoding([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a byte-order mark, detect UTF-16 by the zero byte in its first character.
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return undefined;
}

/**
 * The encoding in an XML declaration, unless it is a UTF. UTF-8 is the default anyway, and a
 * declaration that is readable as ASCII cannot really be UTF-16.
 */
function xmlEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 200);
  return /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
}
