import { frameworkOf } from '../frameworks/index.js';
import { Host } from '../host/index.js';
import { CannotAnalyzeError, type Report } from '../model/index.js';
import { diffAsMarkdown, renderDiff } from '../output/diff.js';
import { diff as compare, type Difference } from '../queries/diff.js';
import type { AnalyzeOptions } from '../session/options.js';
import { Session } from '../session/session.js';
import { readSavedReport } from '../session/stored/saved-report.js';
import { explainWithProgress } from './analysis.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print } from './print.js';

const USAGE = 'Write "beans diff <before> <after>", or "beans diff [path] --profiles dev:prod".';

export async function diff(
  before: string | undefined,
  after: string | undefined,
  options: CommandOptions,
): Promise<number> {
  const host = new Host();
  const chosen = applicationOptions(host, options);
  const difference = options.profiles
    ? await byProfiles(host, before ?? '.', after, options.profiles, chosen)
    : await byPaths(host, before, after, chosen);
  print(difference, options.format === 'markdown' ? diffAsMarkdown : renderDiff, options);
  return EXIT.ok;
}

const analyzed = async (path: string, options: AnalyzeOptions): Promise<Report> =>
  explainWithProgress(await Session.open(path), options).reports[0];

async function byPaths(
  host: Host,
  before: string | undefined,
  after: string | undefined,
  options: AnalyzeOptions,
): Promise<Difference> {
  if (before === undefined || after === undefined) {
    throw new CannotAnalyzeError('diff needs two things to compare.', USAGE);
  }
  const reportAt = async (path: string): Promise<Report> =>
    readSavedReport(host, path) ?? analyzed(path, options);
  return compare(await reportAt(before), await reportAt(after), { before, after });
}

async function byProfiles(
  host: Host,
  path: string,
  other: string | undefined,
  [before, after]: [string[], string[]],
  options: AnalyzeOptions,
): Promise<Difference> {
  if (other !== undefined || readSavedReport(host, path)) {
    throw new CannotAnalyzeError('--profiles compares one project with itself.', USAGE);
  }
  const under = async (profiles: string[]): Promise<Report> => {
    const report = await analyzed(path, {
      ...options,
      profiles: [...(options.profiles ?? []), ...profiles],
    });
    const { title, capabilities } = frameworkOf(report);
    if (capabilities.profiles) return report;
    throw new CannotAnalyzeError(
      `${title} has no profiles.`,
      'Save "beans explain --json" with each --env-file, and compare the two files.',
    );
  };
  const nameOf = (profiles: string[]): string => profiles.join(',') || '(default)';
  return compare(await under(before), await under(after), {
    before: nameOf(before),
    after: nameOf(after),
  });
}
