import { join } from 'node:path';
import { analyzeApplications, type Analysis } from '../applications.js';
import { renderExplain } from '../output/explain/index.js';
import type { Phase } from '../output/explain/phases.js';
import type { View } from '../output/layout.js';
import { printableData } from '../output/plain-text.js';
import { renderCheck } from '../output/problems.js';
import { renderWhy } from '../output/why.js';
import { check as checkReports } from '../queries/check.js';
import { why as whyBean } from '../queries/why.js';
import { tryReadText } from '../source/text.js';
import { EXIT } from './exit-codes.js';

export interface CommandOptions {
  entry?: string;
  profile?: string[];
  set?: Record<string, string>;
  phase?: Phase[];
  verbose?: boolean;
  json?: boolean;
}

const WIDTH = { usual: 80, least: 40, most: 120 };

export function explain(path: string, options: CommandOptions): number {
  const { root, reports } = analyze(path, options, 'one');
  print(reports[0], root, options, (report, view) =>
    renderExplain(report, options.phase ?? [], view),
  );
  return EXIT.ok;
}

export function why(name: string, path: string, options: CommandOptions): number {
  const { root, reports } = analyze(path, options, 'one');
  const answer = whyBean(reports[0], name);
  print(answer, root, options, renderWhy);
  return answer.status === 'not-found' ? EXIT.negative : EXIT.ok;
}

export function check(path: string, options: CommandOptions): number {
  const { root, reports } = analyze(path, options, 'all');
  const result = checkReports(reports);
  print(result, root, options, renderCheck);
  return result.counts.error > 0 ? EXIT.negative : EXIT.ok;
}

function analyze(
  path: string,
  { entry, profile, set }: CommandOptions,
  which: 'one' | 'all',
): Analysis {
  return analyzeApplications(path, { entry, profiles: profile, properties: set }, which);
}

function print<T>(
  data: T,
  root: string,
  options: CommandOptions,
  render: (data: T, view: View) => string[],
): void {
  const columns = process.stdout.columns || Number(process.env.COLUMNS) || WIDTH.usual;
  const view: View = {
    width: Math.max(WIDTH.least, Math.min(WIDTH.most, columns)),
    verbose: options.verbose === true,
    linesOf: (file) => tryReadText(join(root, file))?.split('\n'),
  };
  const text = options.json
    ? JSON.stringify(data, null, 2)
    : render(printableData(data), view).join('\n');
  process.stdout.write(`${text}\n`);
}
