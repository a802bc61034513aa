import { namingPackages, SCHEMA_VERSION } from '../model/index.js';
import type { Application, Fix, Problem, Report, Severity, UnseenEntry } from '../model/index.js';
import { applyBaseline, type KnownFinding } from './baseline.js';

export interface FixRecord extends Pick<Fix, 'title' | 'safe'> {
  /** The code of the problem that it fixes. */
  code: Problem['code'];
  files: string[];
}

/** What `beans check --json` prints. */
export interface CheckResult {
  schemaVersion: typeof SCHEMA_VERSION;
  applications: (Application & { framework: Report['framework']; beans: number })[];
  notes: string[];
  /** The entries of modules' lists that are unknown, in any application. Each place is listed once. */
  unseen: UnseenEntry[];
  /** Errors first. Each has the `entry` of every application that it is found in. */
  problems: (Problem & { applications: string[] })[];
  counts: Record<Severity, number>;
  /** With a baseline: how many problems it hides, and its findings that match no problem. */
  baseline?: { hidden: number; stale: KnownFinding[] };
  /** With `--fix`: the fixes that were made, and those that failed verification. */
  fixed?: { applied: FixRecord[]; rejected: FixRecord[]; dryRun: boolean };
  maxWarnings?: number;
  /** True if there are no errors and at most `maxWarnings` warnings. */
  passed: boolean;
}

export interface Tolerance {
  known?: KnownFinding[];
  maxWarnings?: number;
}

const SEVERITIES: Severity[] = ['error', 'warning', 'info'];

/** Missing packages get one warning for the whole run, wherever each application meets them. */
function identityOf({ code, severity, message, location, ring, missingPackages }: Problem): string {
  return missingPackages
    ? 'not-installed'
    : JSON.stringify([code, severity, message, location, ring]);
}

export function check(reports: Report[], { known, maxWarnings }: Tolerance = {}): CheckResult {
  const merged = new Map<string, CheckResult['problems'][number]>();
  for (const { application, problems } of reports) {
    for (const problem of problems) {
      const key = identityOf(problem);
      const entry = merged.get(key) ?? { ...problem, applications: [] };
      if (entry.missingPackages && problem.missingPackages) {
        Object.assign(
          entry,
          namingPackages([...entry.missingPackages, ...problem.missingPackages]),
        );
      }
      if (!entry.applications.includes(application.entry)) {
        entry.applications.push(application.entry);
      }
      merged.set(key, entry);
    }
  }
  const { fresh, stale } = applyBaseline([...merged.values()], known ?? []);
  const of = (severity: Severity): CheckResult['problems'] =>
    fresh.filter((problem) => problem.severity === severity);
  const unseen = reports
    .flatMap((report) => report.unseen ?? [])
    .map((entry) => [JSON.stringify(entry.location), entry] as const);
  return {
    schemaVersion: SCHEMA_VERSION,
    applications: reports.map(({ application, framework, beans }) => ({
      ...application,
      framework,
      beans: beans.filter(({ infrastructure }) => !infrastructure).length,
    })),
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
    unseen: [...new Map(unseen).values()],
    problems: SEVERITIES.flatMap(of),
    counts: { error: of('error').length, warning: of('warning').length, info: of('info').length },
    baseline: known && { hidden: merged.size - fresh.length, stale },
    maxWarnings,
    passed: of('error').length === 0 && of('warning').length <= (maxWarnings ?? Infinity),
  };
}
