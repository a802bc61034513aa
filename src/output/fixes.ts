import chalk from 'chalk';
import { formatPatch, structuredPatch, FILE_HEADERS_ONLY } from 'diff';
import { count, list, maskSource, type Problem } from '../model/index.js';
import type { CheckResult, FixRecord } from '../queries/check.js';
import { paragraphs, rows, wrap, type View } from './layout.js';

const CONTEXT_LINES = [3, 2, 1, 0];

export function renderFixed({ fixed }: CheckResult, view: View): string[] {
  const section = (heading: string, records: FixRecord[]): string[] => {
    const entries = records.map(({ title, files }) => ({
      prefix: '· ',
      text: `${title} ${chalk.dim(`(${list(files)})`)}`,
    }));
    return records.length > 0 ? [...wrap(heading, view), ...rows(entries, view)] : [];
  };
  const { applied = [], rejected = [], dryRun = false } = fixed ?? {};
  const fixes = count(applied.length, 'fix', 'fixes');
  return paragraphs([
    section(chalk.green(dryRun ? `Would make ${fixes}:` : `Made ${fixes}:`), applied),
    section(chalk.yellow('Not made, as the problem stayed or a new error appeared:'), rejected),
  ]);
}

/** A sentence on the fixes that are left, if there are any. */
export function describeFixable({ problems, fixed }: CheckResult): string | undefined {
  const rejected = new Set(fixed?.rejected.map(({ title }) => title));
  const fixable = problems.filter(
    ({ fixes = [] }) => fixes.length > 0 && !fixes.some(({ title }) => rejected.has(title)),
  );
  const isSafe = ({ fixes = [] }: Problem): boolean => fixes.some(({ safe }) => safe);
  const safe = fixable.filter(isSafe).length;
  const unsafe = fixable.length - safe;
  if (fixable.length === 0 || fixed?.dryRun) return undefined;
  if (safe === 0) return `--fix --unsafe can fix ${count(unsafe, 'problem')}.`;
  const more = unsafe > 0 ? `, and ${unsafe} more with --unsafe` : '';
  return `--fix can fix ${count(safe, 'problem')}${more}.`;
}

/** A unified diff. It has fewer lines of context if that keeps a secret out of it. */
export function unifiedDiff(file: string, before: string, after: string): string {
  const patches = CONTEXT_LINES.map((context) => {
    const names = [`a/${file}`, `b/${file}`] as const;
    const patch = structuredPatch(...names, before, after, undefined, undefined, { context });
    return formatPatch(patch, FILE_HEADERS_ONLY);
  });
  return patches.find((patch) => maskSource(patch) === patch) ?? maskSource(patches.at(-1) ?? '');
}
