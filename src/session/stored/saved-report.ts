import { basename, resolve } from 'node:path';
import type { Host } from '../../host/index.js';
import { CannotAnalyzeError, SCHEMA_VERSION, type Report } from '../../model/index.js';
import { readJsonFile } from './json-file.js';

const HELP = 'Save one with "beans explain --json > report.json".';

/** Reads a saved report. Returns `undefined` if the path is a folder, entry file or tsconfig. */
export function readSavedReport(host: Host, path: string): Report | undefined {
  if (
    !host.isFile(resolve(path)) ||
    /\.[cm]?[jt]sx?$/.test(path) ||
    basename(path).startsWith('tsconfig')
  ) {
    return undefined;
  }
  const report = Object(readJsonFile(host, path, HELP).value) as Record<string, unknown>;
  const { schemaVersion } = report;
  if (
    schemaVersion === undefined &&
    ['compilerOptions', 'extends', 'include', 'files'].some((key) => key in report)
  ) {
    return undefined;
  }
  if (typeof schemaVersion === 'number' && schemaVersion > SCHEMA_VERSION) {
    const message = `${path} is a report of version ${schemaVersion}, and this beanscope reads version ${SCHEMA_VERSION}.`;
    throw new CannotAnalyzeError(message, 'Update beanscope.');
  }
  if (schemaVersion !== SCHEMA_VERSION || !hasComparedFields(report)) {
    throw new CannotAnalyzeError(`${path} is not a report from "beans explain".`, HELP);
  }
  return report as unknown as Report;
}

/** Validates only the fields that `beans diff` reads. */
function hasComparedFields({
  beans,
  conditions,
  absentBeans,
  problems,
}: Record<string, unknown>): boolean {
  const all = (items: unknown, ...keys: string[]): boolean =>
    Array.isArray(items) &&
    items.every((item) => keys.every((key) => typeof Object(item)[key] === 'string'));
  return (
    all(beans, 'id', 'name', 'type') &&
    (beans as Report['beans']).every(
      ({ dependencies, origin }) => all(dependencies, 'name', 'via') && all(origin?.links),
    ) &&
    all(conditions, 'target', 'condition', 'outcome', 'evidence') &&
    all(absentBeans, 'name', 'reason') &&
    all(problems, 'code', 'message') &&
    (problems as Report['problems']).every(
      ({ key = [], ring = [] }) =>
        Array.isArray(key) && key.every((each) => typeof each === 'string') && all(ring, 'from'),
    )
  );
}
