// Operations on paths as text. None of them looks at the disk.
import { dirname, sep } from 'node:path';

export const toPosix = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));

export const isInside = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);

/** Yields `folder`, then each of its ancestors. */
export function* upwards(folder: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}
