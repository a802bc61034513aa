// The JSON files that a user keeps for beanscope: config, baselines and saved reports.
import { resolve } from 'node:path';
import jsonc, { type ParseError } from 'jsonc-parser';
import type { Host } from '../../host/index.js';
import { CannotAnalyzeError } from '../../model/index.js';
import { positionsIn } from '../../source/positions.js';

/** A saved report of a large application is far bigger than any source file. */
const MAX_BYTES = 500 * 1024 * 1024;

export interface JsonFile {
  path: string;
  value: unknown;
  /** Returns the `file:line` of the value at this key path. */
  placeOf(keys: string[]): string;
}

/** Allows comments and trailing commas. `help` is the advice shown if the file cannot be read. */
export function readJsonFile(host: Host, path: string, help: string): JsonFile {
  const { text, failure } = host.read(host.realpath(resolve(path)), { maxBytes: MAX_BYTES });
  if (text === undefined) throw new CannotAnalyzeError(`Cannot read ${path}: ${failure}.`, help);
  const placeAt = (offset: number): string => `${path}:${positionsIn(text)(offset).line}`;
  const placeOf = (keys: string[]): string => {
    const tree = jsonc.parseTree(text);
    return placeAt((tree && jsonc.findNodeAtLocation(tree, keys))?.offset ?? 0);
  };
  const refuse = (offset: number, cause: string): never => {
    throw new CannotAnalyzeError(`${placeAt(offset)} is not valid JSON: ${cause}.`, help);
  };
  return { path, value: parse(text, refuse), placeOf };
}

function parse(text: string, refuse: (offset: number, cause: string) => never): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = jsonc.parse(text, errors, { allowTrailingComma: true });
    } catch {
      refuse(0, 'it is nested too deeply');
    }
    const [first] = errors;
    if (!first) return value;
    const words = jsonc.printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
    return refuse(first.offset, words.toLowerCase());
  }
}

export function writeJsonFile(host: Host, path: string, value: unknown): void {
  const { failure } = host.write(resolve(path), `${JSON.stringify(value, null, 2)}\n`);
  if (failure === undefined) return;
  throw new CannotAnalyzeError(
    `Cannot write ${path}: ${failure}.`,
    'Specify a file in a folder that you can write to.',
  );
}
