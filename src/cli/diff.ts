import type { AnalyzeOptions } from '../session/discovery.js';
import { CannotAnalyzeError, type Report } from '../model/index.js';
import { diffAsMarkdown, renderDiff } from '../output/diff.js';
import { diff as compare, type Difference } from '../queries/diff.js';
import { readSavedReport } from '../session/stored/saved-report.js';
import { analyzeWithProgress } from './analysis.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print } from './print.js';

const USAGE = 'Write "beans diff <before> <after>", or "beans diff [path] --profiles dev:prod".';

export function diff(
  before: string | undefined,
  after: string | undefined,
  options: CommandOptions,
): number {
  const chosen = applicationOptions(options);
  const difference = options.profiles
    ? byProfiles(before ?? '.', after, options.profiles, chosen)
    : byPaths(before, after, chosen);
  print(difference, options.format === 'markdown' ? diffAsMarkdown : renderDiff, {
    ...options,
    root: '.',
  });
  return EXIT.ok;
}

const analyzed = (path: string, options: AnalyzeOptions): Report =>
  analyzeWithProgress(path, options, 'explain').reports[0];

function byPaths(
  before: string | undefined,
  after: string | undefined,
  options: AnalyzeOptions,
): Difference {
  if (before === undefined || after === undefined) {
    throw new CannotAnalyzeError('diff needs two things to compare.', USAGE);
  }
  const reportAt = (path: string): Report => readSavedReport(path) ?? analyzed(path, options);
  return compare(reportAt(before), reportAt(after), { before, after });
}

function byProfiles(
  path: string,
  other: string | undefined,
  [before, after]: [string[], string[]],
  options: AnalyzeOptions,
): Difference {
  if (other !== undefined || readSavedReport(path)) {
    throw new CannotAnalyzeError('--profiles compares one project with itself.', USAGE);
  }
  const under = (profiles: string[]): Report => {
    const report = analyzed(path, {
      ...options,
      profiles: [...(options.profiles ?? []), ...profiles],
    });
    if (report.framework === 'spring') return report;
    throw new CannotAnalyzeError(
      'NestJS has no profiles.',
      'Save "beans explain --json" under each --env-file, and compare the two files.',
    );
  };
  const nameOf = (profiles: string[]): string => profiles.join(',') || '(default)';
  return compare(under(before), under(after), { before: nameOf(before), after: nameOf(after) });
}
