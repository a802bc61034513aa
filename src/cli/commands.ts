import { join } from 'node:path';
import dotenv from 'dotenv';
import { CannotAnalyzeError } from '../model/index.js';
import { analyzeApplications, type Analysis } from '../applications.js';
import { renderExplain } from '../output/explain/index.js';
import type { Phase } from '../output/explain/phases.js';
import type { View } from '../output/layout.js';
import { printableData } from '../output/plain-text.js';
import { renderCheck } from '../output/problems.js';
import { renderWhy } from '../output/why.js';
import { check as checkReports } from '../queries/check.js';
import { why as whyBean } from '../queries/why.js';
import { readText, tryReadText, UnreadableFileError } from '../source/text.js';
import { EXIT } from './exit-codes.js';

export interface CommandOptions {
  entry?: string;
  profile?: string[];
  set?: Record<string, string>;
  env?: Record<string, string>;
  envFile?: string[];
  phase?: Phase[];
  verbose?: boolean;
  json?: boolean;
}

const WIDTH = { usual: 80, least: 40, most: 120 };

export function explain(path: string, options: CommandOptions): number {
  const { root, reports } = analyze(path, options, 'explain');
  print(reports[0], root, options, (report, view) =>
    renderExplain(report, options.phase ?? [], view),
  );
  return EXIT.ok;
}

export function why(name: string, path: string, options: CommandOptions): number {
  const { root, reports } = analyze(path, options, 'explain');
  const answer = whyBean(reports[0], name);
  print(answer, root, options, renderWhy);
  return answer.status === 'not-found' ? EXIT.negative : EXIT.ok;
}

export function check(path: string, options: CommandOptions): number {
  const { root, reports } = analyze(path, options, 'check');
  const result = checkReports(reports);
  print(result, root, options, renderCheck);
  return result.counts.error > 0 ? EXIT.negative : EXIT.ok;
}

function analyze(path: string, options: CommandOptions, purpose: 'explain' | 'check'): Analysis {
  const { entry, profile, set, env, envFile = [] } = options;
  const variables = Object.assign({}, process.env, ...envFile.map(readEnvFile), env);
  return analyzeApplications(
    path,
    { entry, profiles: profile, properties: set, env: variables },
    purpose,
  );
}

function readEnvFile(path: string): Record<string, string> {
  try {
    return dotenv.parse(readText(path));
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new CannotAnalyzeError(
      `Cannot read ${path}: ${error.message}.`,
      'Give --env-file a file of KEY=value lines.',
    );
  }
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
