import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, sep } from 'node:path';

export const toPosix = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));

/** What is at a path, or the code of the error that hides it. */
function stat(path: string): Stats | string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  }
}

/** What cannot be looked at counts as a file, so that reading it fails aloud. */
export function isFile(path: string): boolean {
  const found = stat(path);
  return typeof found === 'object' ? found.isFile() : found === 'ELOOP' || found === 'EACCES';
}

export function isFolder(path: string): boolean {
  const found = stat(path);
  return typeof found === 'object' && found.isDirectory();
}

/** Differs after each write to the file. */
export function stampOf(path: string): string | undefined {
  const found = stat(path);
  return typeof found === 'object' ? `${found.mtimeMs} ${found.size}` : found;
}

/** The one spelling of a path by which a file is known, whatever links lead to it. */
export function canonical(path: string): string {
  try {
    return toPosix(realpathSync.native(path));
  } catch {
    return toPosix(path);
  }
}

/** The files of a folder, by name. One that cannot be listed has none. */
export function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .map((name) => `${folder}/${name}`)
      .filter(isFile);
  } catch {
    return [];
  }
}

export const isInside = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);

/** `folder`, then each folder above it. */
export function* upwards(folder: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);
export const isJavaScript = (path: string): boolean => /\.[cm]?jsx?$/.test(path);
export const isTestFile = (path: string): boolean =>
  /\.(test|spec|e2e-spec)\.[cm]?[jt]sx?$/.test(path);
export const withoutExtension = (path: string): string => path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
