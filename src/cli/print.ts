import { join } from 'node:path';
import type { View } from '../output/layout.js';
import { printableData } from '../output/plain-text.js';
import { tryReadText } from '../source/text.js';

const WIDTH = { usual: 80, least: 40, most: 120 };

interface Printing {
  /** The folder that the data's paths are relative to. */
  root: string;
  verbose?: boolean;
  json?: boolean;
  stream?: NodeJS.WriteStream;
}

export function print<T>(
  data: T,
  render: (data: T, view: View) => string[],
  { root, verbose = false, json, stream = process.stdout }: Printing,
): void {
  const columns = stream.columns || Number(process.env.COLUMNS) || WIDTH.usual;
  const view: View = {
    width: Math.max(WIDTH.least, Math.min(WIDTH.most, columns)),
    verbose,
    linesOf: (file) => tryReadText(join(root, file))?.split('\n'),
  };
  const text = json ? JSON.stringify(data, null, 2) : render(printableData(data), view).join('\n');
  stream.write(`${text}\n`);
}
