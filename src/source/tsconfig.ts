import { basename, dirname, join, relative, resolve } from 'node:path';
import { isInside, toPosix, upwards, type Host } from '../host/index.js';
import { CannotAnalyzeError, describePath } from '../model/index.js';
import { configHost } from './config-host.js';
import ts from './typescript.cjs';
import { foldersWith } from './workspace.js';

export interface Tsconfig {
  path: string;
  options: ts.CompilerOptions;
  /** Its own files, and those of the projects that it references from the same folder. */
  fileNames: string[];
  /** Whether it lists no files itself, and only refers to other tsconfigs. */
  isSolution: boolean;
  /** The tsconfigs in other folders that it references. */
  references: string[];
  /** The compiler's messages about the extended configs that could not be read. */
  unreadBases: string[];
}

/** What the command line's `[path]` argument resolves to. */
export interface Target {
  /** A workspace has several tsconfigs. */
  tsconfigs: Tsconfig[];
  /** The folder that displayed paths are relative to. */
  base: string;
  /** The entry file or folder that was named. An application inside it is preferred. */
  focus: string;
}

const CANNOT_READ_BASE = new Set([5083, 6053]);
/** The compiler's syntax errors have codes below this. */
const FIRST_SEMANTIC_ERROR = 2000;

export function findTarget(host: Host, path: string): Target {
  const focus = host.realpath(resolve(path));
  if (!host.isFile(focus) && !host.isFolder(focus)) {
    throw new CannotAnalyzeError(
      `There is no folder or file at ${path}.`,
      'Name a project folder, its tsconfig.json or its entry file.',
    );
  }
  const isTsconfig = host.isFile(focus) && focus.endsWith('.json');
  const folder = host.isFile(focus) ? dirname(focus) : focus;
  const tsconfig = isTsconfig ? readTsconfig(host, focus) : nearestTsconfig(host, folder, focus);
  if (tsconfig) {
    const referenced = tsconfig.isSolution ? referencedBy(host, tsconfig) : [];
    return {
      tsconfigs: [tsconfig, ...referenced],
      base: dirname(tsconfig.path),
      focus: isTsconfig ? folder : focus,
    };
  }
  const members = host.isFolder(focus) ? foldersWith(host, focus, 'tsconfig.json') : [];
  if (members.length > 0) {
    return {
      tsconfigs: members.map((member) => readTsconfig(host, `${member}/tsconfig.json`)),
      base: focus,
      focus,
    };
  }
  throw new CannotAnalyzeError(
    `No tsconfig.json covers ${describePath(path)}.`,
    'Name the folder of a TypeScript project, or its tsconfig file.',
  );
}

/** The projects that a solution-style tsconfig references, and those of any such among them. */
function referencedBy(host: Host, solution: Tsconfig): Tsconfig[] {
  const found = new Map([[solution.path, solution]]);
  for (const { isSolution, references } of found.values()) {
    for (const path of isSolution ? references : []) {
      if (!found.has(path)) found.set(path, readTsconfig(host, path));
    }
  }
  return [...found.values()].slice(1);
}

function nearestTsconfig(host: Host, start: string, focus: string): Tsconfig | undefined {
  for (const folder of upwards(start)) {
    const path = join(folder, 'tsconfig.json');
    if (!host.isFile(path)) continue;
    const tsconfig = readTsconfig(host, toPosix(path));
    // A tsconfig in a parent folder may belong to an unrelated project that contains this folder.
    const covers = tsconfig.fileNames.some((file) => isInside(focus, file));
    const holdsResources = isInside(`${toPosix(folder)}/resources`, focus);
    return folder === start || covers || holdsResources ? tsconfig : undefined;
  }
  return undefined;
}

function readTsconfig(host: Host, path: string): Tsconfig {
  const own = parse(host, path);
  // A solution-style tsconfig has no files, and references a sibling such as `tsconfig.app.json`.
  const references = (own.projectReferences ?? [])
    .map((reference) => ts.resolveProjectReferencePath(reference))
    .filter((each) => host.isFile(each));
  const isSibling = (reference: string): boolean => dirname(reference) === dirname(path);
  const siblings = references
    .filter((each) => isSibling(each) && !/spec|test/.test(basename(each)))
    .map((each) => parse(host, each));
  const main = own.fileNames.length > 0 ? own : (siblings[0] ?? own);
  const fileNames = [own, ...siblings]
    .flatMap((parsed) => parsed.fileNames)
    .map((each) => host.realpath(each));
  return {
    path,
    options: main.options,
    fileNames: [...new Set(fileNames)].sort(),
    isSolution: own.fileNames.length === 0,
    references: references.filter((each) => !isSibling(each)),
    unreadBases: main.errors.flatMap(describeBaseError),
  };
}

function describeBaseError(error: ts.Diagnostic): string[] {
  if (CANNOT_READ_BASE.has(error.code)) return [describe(error)];
  const { file, start = 0, code } = error;
  if (!file || code >= FIRST_SEMANTIC_ERROR) return [];
  return [
    `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${describe(error)}`,
  ];
}

function parse(host: Host, path: string): ts.ParsedCommandLine {
  const reader = configHost(host);
  const { config, error } = ts.readConfigFile(path, reader.readFile);
  if (error) {
    const position = error.file?.getLineAndCharacterOfPosition(error.start ?? 0);
    const place = `${toPosix(relative('.', path))}${position ? `:${position.line + 1}` : ''}`;
    throw new CannotAnalyzeError(
      `Cannot read ${place}: ${describe(error)}`,
      'Correct the file, so that tsc accepts it.',
    );
  }
  return ts.parseJsonConfigFileContent(config, reader, dirname(path), undefined, path);
}

const describe = (diagnostic: ts.Diagnostic): string =>
  ts.flattenDiagnosticMessageText(diagnostic.messageText, ' ');

/** A tsconfig's compiler options, without the cost of listing its files. */
export function readOptions(host: Host, path: string): ts.CompilerOptions | undefined {
  const reader = { ...configHost(host), readDirectory: () => [] };
  const { config } = ts.readConfigFile(path, reader.readFile);
  return (
    config && ts.parseJsonConfigFileContent(config, reader, dirname(path), undefined, path).options
  );
}
