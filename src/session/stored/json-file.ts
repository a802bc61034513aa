// The JSON files that a user keeps for beanscope: config, baselines and saved reports.
import { randomUUID } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import jsonc, { type ParseError } from 'jsonc-parser';
import { CannotAnalyzeError } from '../../model/index.js';
import { canonical } from '../../host/paths.js';
import { asUnreadable, positionsIn, readText, UnreadableFileError } from '../../host/text.js';

/** A saved report of a large application is far bigger than any source file. */
const MAX_BYTES = 500 * 1024 * 1024;

export interface JsonFile {
  path: string;
  value: unknown;
  /** `file:line` of the value that these keys lead to. */
  placeOf(keys: string[]): string;
}

/** Takes comments and trailing commas. `help` is the next step where it cannot be read. */
export function readJsonFile(path: string, help: string): JsonFile {
  let text: string;
  try {
    text = readText(path, { maxBytes: MAX_BYTES });
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new CannotAnalyzeError(`Cannot read ${path}: ${error.message}.`, help);
  }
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

/** Whoever reads the file sees all of the old or all of the new, even after a crash. */
export function writeJsonFile(path: string, value: unknown): void {
  const target = canonical(path);
  const temporary = `${target}.${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, `${JSON.stringify(value, null, 2)}\n`, { flush: true });
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'its folder does not exist' : asUnreadable(error).message;
    throw new CannotAnalyzeError(
      `Cannot write ${path}: ${cause}.`,
      'Name a file in a folder that you can write to.',
    );
  }
}
