import { resolve } from 'node:path';
import type { Host } from '../../host/index.js';
import { CannotAnalyzeError } from '../../model/index.js';
import type { KnownFinding } from '../../queries/baseline.js';
import { readJsonFile, writeJsonFile } from './json-file.js';

/** Version 2 added `key`. The findings of version 1 are read as they are, without one. */
const VERSION = 2;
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
      `${path} is a baseline of version ${version}, and this beanscope reads versions up to ${VERSION}.`,
      'Update beanscope.',
    );
  }
  if ((version !== 1 && version !== VERSION) || !Array.isArray(findings)) {
    throw new CannotAnalyzeError(
      `${path} is not a baseline: it lacks "version" or "findings".`,
      'Specify a different file.',
    );
  }
  const broken = findings.findIndex((each) => !isFinding(each, version));
  if (broken >= 0) {
    throw new CannotAnalyzeError(`Finding ${broken + 1} in ${path} is malformed.`, START_ANEW);
  }
  return findings as KnownFinding[];
}

export function writeBaseline(host: Host, path: string, findings: KnownFinding[]): void {
  // Throws if the existing file is not a valid baseline, so that it is not overwritten.
  if (exists(host, path)) readBaseline(host, path);
  writeJsonFile(host, path, { version: VERSION, findings });
}

const exists = (host: Host, path: string): boolean =>
  host.isFile(resolve(path)) || host.isFolder(resolve(path));

function isFinding(value: unknown, version: number): boolean {
  const { code, key, message, file = '', ring = [] } = Object(value) as Record<string, unknown>;
  const hasValidKey = version === 1 ? key === undefined : isTextList(key) && key.length > 0;
  return hasValidKey && isTextList([code, message, file]) && isTextList(ring);
}

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((each) => typeof each === 'string');
