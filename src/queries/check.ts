import { namingPackages, SCHEMA_VERSION } from '../model/index.js';
import type {
  Application,
  EnvironmentCheck,
  Fix,
  Problem,
  Report,
  Severity,
  TestCheck,
  TestingModuleResult,
  UnseenEntry,
} from '../model/index.js';
import { applyBaseline, type KnownFinding } from './baseline.js';

export interface FixRecord extends Pick<Fix, 'title' | 'safe'> {
  /** The code of the problem that it fixes. */
  code: Problem['code'];
  files: string[];
}

/** Everything that one check has looked at. */
export interface Findings {
  /** Empty if the project has tests, and no application. */
  reports: Report[];
  tests?: TestCheck;
  environments?: EnvironmentCheck;
}

/** What `beans check --json` prints. */
export interface CheckResult {
  schemaVersion: typeof SCHEMA_VERSION;
  applications: (Application & { framework: Report['framework']; beans: number })[];
  notes: string[];
  /** The entries of modules' lists that are unknown, in any application. Each place is listed once. */
  unseen: UnseenEntry[];
  /** With `--tests`: one for each call of `createTestingModule()` that is reached. */
  testingModules?: TestingModuleResult[];
  /** With `--tests`: how many spec files were followed. */
  specs?: number;
  /** With `--all-environments`. */
  environments?: Omit<EnvironmentCheck, 'problems'>;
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

export function check(
  { reports, tests, environments }: Findings,
  { known, maxWarnings }: Tolerance = {},
): CheckResult {
  const merged = new Map<string, CheckResult['problems'][number]>();
  const all = [
    ...reports.flatMap(({ application, problems }) =>
      problems.map((problem) => ({ ...problem, applications: [application.entry] })),
    ),
    ...(environments?.problems ?? []),
    ...(tests?.problems ?? []).map((problem) => ({ ...problem, applications: [] })),
  ];
  for (const problem of all) {
    const key = identityOf(problem);
    const entry = merged.get(key) ?? problem;
    if (entry.missingPackages && problem.missingPackages) {
      Object.assign(entry, namingPackages([...entry.missingPackages, ...problem.missingPackages]));
    }
    entry.applications = [...new Set([...entry.applications, ...problem.applications])];
    merged.set(key, entry);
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
    notes: [...new Set([...reports, ...(tests ? [tests] : [])].flatMap(({ notes }) => notes))],
    unseen: [...new Map(unseen).values()],
    testingModules: tests?.testingModules,
    specs: tests?.specs,
    environments: environments && { checked: environments.checked, leftOut: environments.leftOut },
    problems: SEVERITIES.flatMap(of),
    counts: { error: of('error').length, warning: of('warning').length, info: of('info').length },
    baseline: known && { hidden: merged.size - fresh.length, stale },
    maxWarnings,
    passed: of('error').length === 0 && of('warning').length <= (maxWarnings ?? Infinity),
  };
}
