import { resolve } from 'node:path';
import { toPosix, type Host } from '../host/index.js';

/** The lines of a file, by its path in a report. `undefined` if the file cannot be read. */
export type SourceLines = (file: string) => string[] | undefined;

/** `root` is the folder that the report's paths are relative to. */
export function sourceLines(host: Host, root: string): SourceLines {
  const known = new Map<string, string[] | undefined>();
  return (file) => {
    if (!known.has(file)) {
      known.set(file, host.read(toPosix(resolve(root, file))).text?.split(/\r\n?|\n/));
    }
    return known.get(file);
  };
}
