// `beans check --all-environments`: analyses the project again under other settings.
import { relative } from 'node:path';
import { processVariables, toPosix, type Host } from '../host/index.js';
import { looksSecret, mask, shellWord } from '../model/index.js';
import type {
  EnvironmentCheck,
  OtherEnvironment,
  Problem,
  Report,
  Switch,
} from '../model/index.js';
import { identityOf } from '../queries/baseline.js';
import { check } from '../queries/check.js';
import { unlessRefused } from './fixing/trial.js';
import type { AnalyzeOptions } from './options.js';
import type { Config } from './stored/config-reader.js';
import { readEnvFile } from './stored/env-file.js';

/** One value of one switch. */
export interface Setting {
  kind: Switch['kind'];
  name: string;
  value: string;
}

interface Variant extends OtherEnvironment {
  settings: Setting[];
}

interface Search {
  /** Those of the usual environment. */
  options: AnalyzeOptions;
  named: Variant[];
  limit: number;
  analyze(options: AnalyzeOptions): { reports: Report[] };
}

export function flagOf({ kind, name, value }: Setting): string {
  if (kind === 'profile') return `--profile ${shellWord(name)}`;
  const pair = shellWord(`${name}=${mask(value, looksSecret(name))}`);
  return kind === 'variable' ? `--env ${pair}` : `--set ${pair}`;
}

export function withSettings(options: AnalyzeOptions, settings: Setting[]): AnalyzeOptions {
  const pairs = (kind: Setting['kind']): [string, string][] =>
    settings.filter((each) => each.kind === kind).map(({ name, value }) => [name, value]);
  const profiles = pairs('profile').map(([name]) => name);
  return {
    ...options,
    profiles: profiles.length > 0 ? profiles : options.profiles,
    properties: { ...options.properties, ...Object.fromEntries(pairs('property')) },
    env: { ...(options.env ?? processVariables()), ...Object.fromEntries(pairs('variable')) },
  };
}

export function namedEnvironments(host: Host, { environments = [] }: Config): Variant[] {
  const fromPairs = (kind: Setting['kind'], values: Record<string, string> = {}): Setting[] =>
    Object.entries(values).map(([name, value]) => ({ kind, name, value }));
  return environments.map(({ name, profiles = [], properties, env, envFile }) => {
    const written = [
      ...profiles.map((profile): Setting => ({ kind: 'profile', name: profile, value: '' })),
      ...fromPairs('property', properties),
      ...fromPairs('variable', env),
    ];
    const file = envFile && toPosix(relative('.', envFile));
    const fromFile = file ? fromPairs('variable', readEnvFile(host, file)) : [];
    const flags = [...(file ? [`--env-file ${shellWord(file)}`] : []), ...written.map(flagOf)];
    return { name, flags, settings: [...fromFile, ...written] };
  });
}

function settingsOf({ kind, name, values }: Switch): Setting[] {
  return (kind === 'profile' ? [''] : values).map((value) => ({ kind, name, value }));
}

/**
 * Checks the named environments, then each switch alone, then each together with the switches that
 * it uncovers. The search is breadth first, so a problem is first found with the fewest flags.
 */
export function checkEnvironments(usual: Report[], search: Search): EnvironmentCheck {
  const { options, named, limit, analyze } = search;
  const result: EnvironmentCheck = { checked: [], leftOut: [], problems: [] };
  const identify = (problem: Problem): string =>
    JSON.stringify([identityOf(problem), problem.location?.file, problem.severity === 'error']);
  const reported = new Set(check({ reports: usual }).problems.map(identify));

  const visit = ({ settings, ...environment }: Variant): Report[] => {
    // With some settings, an entry file starts no application.
    const reports = unlessRefused(() => analyze(withSettings(options, settings)))?.reports ?? [];
    result.checked.push(environment);
    for (const problem of check({ reports }).problems) {
      const isNamed = environment.name !== undefined;
      const stopsStartUp = problem.severity === 'error' && !problem.raised;
      if (reported.has(identify(problem)) || !(isNamed || stopsStartUp)) continue;
      reported.add(identify(problem));
      result.problems.push({
        ...problem,
        severity: isNamed ? problem.severity : 'warning',
        environment,
      });
    }
    return reports;
  };
  named.forEach(visit);

  const queue: Variant[] = [];
  const offered = new Set<string>();
  const offer = (reports: Report[], parent: Setting[]): void => {
    for (const each of reports.flatMap(({ switches = [] }) => switches)) {
      if (parent.some(({ kind, name }) => kind === each.kind && name === each.name)) continue;
      const isCombined =
        parent.length > 0 && parent.every(({ name }) => each.together?.includes(name));
      for (const setting of settingsOf(each)) {
        const settings = [...parent, setting];
        const flags = settings.map(flagOf);
        // A setting is tried once, and again with the others that the same condition reads.
        const identity = isCombined ? flags.toSorted().join(' ') : flagOf(setting);
        if (!offered.has(identity)) queue.push({ settings, flags });
        offered.add(identity).add(flagOf(setting));
      }
    }
  };
  offer(usual, []);
  for (const [index, variant] of queue.entries()) {
    if (index < limit) offer(visit(variant), variant.settings);
    else result.leftOut.push({ flags: variant.flags });
  }
  return result;
}
