import { existsSync } from 'node:fs';
import { CannotAnalyzeError } from '../../model/index.js';
import type { KnownFinding } from '../../queries/baseline.js';
import { readJsonFile, writeJsonFile } from './json-file.js';

const VERSION = 1;
const START_ANEW = 'Correct it, or delete it and run "beans check" with --update-baseline.';

export function readBaseline(path: string): KnownFinding[] {
  if (!existsSync(path)) {
    throw new CannotAnalyzeError(
      `There is no baseline at ${path}.`,
      'Add --update-baseline once to write it.',
    );
  }
  const file = readJsonFile(path, START_ANEW);
  const { version, findings } = Object(file.value) as { version?: unknown; findings?: unknown };
  if (typeof version === 'number' && version > VERSION) {
    throw new CannotAnalyzeError(
      `${path} is a baseline of version ${version}, and this beanscope reads version ${VERSION}.`,
      'Update beanscope.',
    );
  }
  if (version !== VERSION || !Array.isArray(findings)) {
    throw new CannotAnalyzeError(
      `${path} is not a baseline: it lacks "version" or "findings".`,
      'Name another file.',
    );
  }
  const broken = findings.findIndex((each) => !isFinding(each));
  if (broken >= 0) {
    throw new CannotAnalyzeError(`Finding ${broken + 1} in ${path} is malformed.`, START_ANEW);
  }
  return findings as KnownFinding[];
}

export function writeBaseline(path: string, findings: KnownFinding[]): void {
  // Whatever else is there would be lost.
  if (existsSync(path)) readBaseline(path);
  writeJsonFile(path, { version: VERSION, findings });
}

function isFinding(value: unknown): boolean {
  const { code, message, file = '', ring: cycle = [] } = Object(value) as Record<string, unknown>;
  const texts = [code, message, file, ...(Array.isArray(cycle) ? (cycle as unknown[]) : [0])];
  return texts.every((each) => typeof each === 'string');
}
