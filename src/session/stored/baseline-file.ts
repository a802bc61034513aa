import { resolve } from 'node:path';
import type { Host } from '../../host/index.js';
import { CannotAnalyzeError } from '../../model/index.js';
import type { KnownFinding } from '../../queries/baseline.js';
import { readJsonFile, writeJsonFile } from './json-file.js';

const VERSION = 1;
const START_ANEW = 'Correct it, or delete it and run "beans check" with --update-baseline.';

export function readBaseline(host: Host, path: string): KnownFinding[] {
  if (!exists(host, path)) {
    throw new CannotAnalyzeError(
      `There is no baseline at ${path}.`,
      'Add --update-baseline once to write it.',
    );
  }
  const file = readJsonFile(host, path, START_ANEW);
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

export function writeBaseline(host: Host, path: string, findings: KnownFinding[]): void {
  // Whatever else is there would be lost.
  if (exists(host, path)) readBaseline(host, path);
  writeJsonFile(host, path, { version: VERSION, findings });
}

const exists = (host: Host, path: string): boolean =>
  host.isFile(resolve(path)) || host.isFolder(resolve(path));

function isFinding(value: unknown): boolean {
  const { code, message, file = '', ring: cycle = [] } = Object(value) as Record<string, unknown>;
  const texts = [code, message, file, ...(Array.isArray(cycle) ? (cycle as unknown[]) : [0])];
  return texts.every((each) => typeof each === 'string');
}
