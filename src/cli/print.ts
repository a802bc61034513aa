import type { View } from '../output/layout.js';
import { printableData, toJson } from '../output/plain-text.js';

const WIDTH = { usual: 80, least: 40, most: 120 };

export type Render<T> = (data: T, view: View) => string[];

interface Printing {
  /** For code frames. */
  linesOf?: View['linesOf'];
  verbose?: boolean;
  json?: boolean;
  format?: string;
  stream?: NodeJS.WriteStream;
}

export function print<T>(
  data: T,
  render: Render<T>,
  { linesOf = () => undefined, verbose = false, json, format, stream = process.stdout }: Printing,
): void {
  const columns = stream.columns || Number(process.env.COLUMNS) || WIDTH.usual;
  const width = Math.max(WIDTH.least, Math.min(WIDTH.most, columns));
  const view: View = { width, verbose, linesOf };
  const text = (format ? format === 'json' : json)
    ? toJson(data)
    : render(printableData(data), view).join('\n');
  stream.write(`${text}\n`);
}
