import { join } from 'node:path';
import type { View } from '../output/layout.js';
import { printableData, toJson } from '../output/plain-text.js';
import { tryReadText } from '../host/text.js';

const WIDTH = { usual: 80, least: 40, most: 120 };

export type Render<T> = (data: T, view: View) => string[];

interface Printing {
  /** The folder that the data's paths are relative to. */
  root: string;
  verbose?: boolean;
  json?: boolean;
  format?: string;
  stream?: NodeJS.WriteStream;
}

export function print<T>(
  data: T,
  render: Render<T>,
  { root, verbose = false, json, format, stream = process.stdout }: Printing,
): void {
  const columns = stream.columns || Number(process.env.COLUMNS) || WIDTH.usual;
  const width = Math.max(WIDTH.least, Math.min(WIDTH.most, columns));
  const view: View = { width, verbose, linesOf: sourceLines(root) };
  const text = (format ? format === 'json' : json)
    ? toJson(data)
    : render(printableData(data), view).join('\n');
  stream.write(`${text}\n`);
}

/** Reads each file once. */
export function sourceLines(root: string): View['linesOf'] {
  const known = new Map<string, string[] | undefined>();
  return (file) => {
    if (!known.has(file)) known.set(file, tryReadText(join(root, file))?.split('\n'));
    return known.get(file);
  };
}
