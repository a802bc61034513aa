import { frameworkOf } from '../frameworks/index.js';
import { Host } from '../host/index.js';
import { CannotAnalyzeError, type Report } from '../model/index.js';
import { diffAsMarkdown, renderDiff } from '../output/diff.js';
import { diff as compare, type Difference } from '../queries/diff.js';
import { readSavedReport } from '../session/stored/saved-report.js';
import { openSession } from './analysis.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print } from './print.js';

const USAGE = 'Write "beans diff <before> <after>", or "beans diff [path] --profiles dev:prod".';

/** Analyses a path, with these profiles in addition to those of `--profile`. */
type Analyze = (path: string, profiles?: string[]) => Promise<Report>;

export async function diff(
  before: string | undefined,
  after: string | undefined,
  options: CommandOptions,
): Promise<number> {
  const host = new Host();
  const chosen = applicationOptions(host, options);
  const paths = [before ?? '.', after ?? []].flat();
  const analyze: Analyze = async (path, added) => {
    const profiles = added ? [...(chosen.profiles ?? []), ...added] : chosen.profiles;
    const { reports } = await openSession(path, options, paths).explain({ ...chosen, profiles });
    return reports[0];
  };
  const difference = options.profiles
    ? await byProfiles(host, before ?? '.', after, options.profiles, analyze)
    : await byPaths(host, before, after, analyze);
  print(difference, options.format === 'markdown' ? diffAsMarkdown : renderDiff, options);
  return EXIT.ok;
}

async function byPaths(
  host: Host,
  before: string | undefined,
  after: string | undefined,
  analyze: Analyze,
): Promise<Difference> {
  if (before === undefined || after === undefined) {
    throw new CannotAnalyzeError('diff needs two things to compare.', USAGE);
  }
  const reportAt = async (path: string): Promise<Report> =>
    readSavedReport(host, path) ?? analyze(path);
  return compare(await reportAt(before), await reportAt(after), { before, after });
}

async function byProfiles(
  host: Host,
  path: string,
  other: string | undefined,
  [before, after]: [string[], string[]],
  analyze: Analyze,
): Promise<Difference> {
  if (other !== undefined || readSavedReport(host, path)) {
    throw new CannotAnalyzeError('--profiles compares one project with itself.', USAGE);
  }
  const under = async (profiles: string[]): Promise<Report> => {
    const report = await analyze(path, profiles);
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
