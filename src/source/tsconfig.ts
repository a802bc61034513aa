import { dirname, join, relative, resolve } from 'node:path';
import { ts } from 'ts-morph';
import { CannotAnalyzeError } from '../model/index.js';
import { canonical, isFile, isFolder, isInside, toPosix, upwards } from './paths.js';
import { tryReadText } from './text.js';

export interface Tsconfig {
  path: string;
  options: ts.CompilerOptions;
  /** Its own files, and those of the projects that it references from the same folder. */
  fileNames: string[];
  /** The settings that it extends but that could not be read, in the compiler's words. */
  unreadBases: string[];
}

/** What `[path]` stands for. */
export interface Target {
  tsconfig: Tsconfig;
  /** The entry file or folder that was named. An application inside it is preferred. */
  focus: string;
}

const CANNOT_READ_BASE = new Set([5083, 6053]);

export function findTarget(path: string): Target {
  const focus = canonical(resolve(path));
  if (!isFile(focus) && !isFolder(focus)) {
    throw new CannotAnalyzeError(
      `There is no folder or file at ${path}.`,
      'Name a project folder, its tsconfig.json or its entry file.',
    );
  }
  if (focus.endsWith('.json')) return { tsconfig: readTsconfig(focus), focus: dirname(focus) };
  const tsconfig = nearestTsconfig(isFile(focus) ? dirname(focus) : focus, focus);
  if (tsconfig) return { tsconfig, focus };
  throw new CannotAnalyzeError(
    `No tsconfig.json covers ${path}.`,
    'Name the folder of a TypeScript project, or its tsconfig file.',
  );
}

function nearestTsconfig(start: string, focus: string): Tsconfig | undefined {
  for (const folder of upwards(start)) {
    const path = join(folder, 'tsconfig.json');
    if (!isFile(path)) continue;
    const tsconfig = readTsconfig(toPosix(path));
    // A tsconfig further up may be another project's, which merely holds this folder.
    const covers = tsconfig.fileNames.some((file) => isInside(focus, file));
    const holdsResources = isInside(`${toPosix(folder)}/resources`, focus);
    return folder === start || covers || holdsResources ? tsconfig : undefined;
  }
  return undefined;
}

function readTsconfig(path: string): Tsconfig {
  const own = parse(path);
  // A solution-style tsconfig holds no files, and leaves them to `tsconfig.app.json` beside it.
  const siblings = (own.projectReferences ?? [])
    .map((reference) => ts.resolveProjectReferencePath(reference))
    .filter((sibling) => dirname(sibling) === dirname(path) && isFile(sibling))
    .map(parse);
  const main = own.fileNames.length > 0 ? own : (siblings[0] ?? own);
  const fileNames = [own, ...siblings].flatMap((parsed) => parsed.fileNames).map(canonical);
  return {
    path,
    options: main.options,
    fileNames: [...new Set(fileNames)].sort(),
    unreadBases: main.errors.filter(({ code }) => CANNOT_READ_BASE.has(code)).map(describe),
  };
}

function parse(path: string): ts.ParsedCommandLine {
  const { config, error } = ts.readConfigFile(path, tryReadText);
  if (error) {
    const position = error.file?.getLineAndCharacterOfPosition(error.start ?? 0);
    const place = `${toPosix(relative('.', path))}${position ? `:${position.line + 1}` : ''}`;
    throw new CannotAnalyzeError(
      `Cannot read ${place}: ${describe(error)}`,
      'Correct the file, so that tsc accepts it.',
    );
  }
  const host = { ...systemHost(), readFile: tryReadText };
  return ts.parseJsonConfigFileContent(config, host, dirname(path), undefined, path);
}

/** ts-morph leaves `sys` out of the compiler's declarations, but not out of the compiler. */
function systemHost(): ts.ParseConfigHost {
  return (ts as unknown as { sys: ts.ParseConfigHost }).sys;
}

const describe = (diagnostic: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(diagnostic.messageText, ' ');
