// Lets the compiler read a tsconfig, and expand its `include` patterns, through our host.
import type { Host } from '../host/index.js';
import ts from './typescript.cjs';

type Patterns = readonly string[] | undefined;

/** Compiler internals that its type declarations omit. */
interface CompilerInternals {
  sys: { useCaseSensitiveFileNames: boolean };
  matchFiles(
    folder: string,
    extensions: Patterns,
    excludes: Patterns,
    includes: Patterns,
    useCaseSensitiveFileNames: boolean,
    currentFolder: string,
    depth: number | undefined,
    list: (folder: string) => { files: string[]; directories: string[] },
    realpath: (path: string) => string,
  ): string[];
}

export function configHost(host: Host): ts.ParseConfigHost {
  const { sys, matchFiles } = ts as unknown as CompilerInternals;
  const { useCaseSensitiveFileNames } = sys;
  return {
    useCaseSensitiveFileNames,
    fileExists: (path) => host.isFile(path),
    readFile: (path) => host.read(path).text,
    readDirectory: (root, extensions, excludes, includes, depth) =>
      matchFiles(
        root,
        extensions,
        excludes,
        includes,
        useCaseSensitiveFileNames,
        root,
        depth,
        (folder) => ({
          files: host.namesIn(folder, 'file'),
          directories: host.namesIn(folder, 'folder'),
        }),
        (path) => host.realpath(path),
      ),
  };
}
