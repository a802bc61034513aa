// `beans check --tests`: checks every testing module of a project's specs, without running them.
import { rootCause, type Problem, type TestCheck } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import { confirmationMode } from '../confirmation.js';
import { withOneInstallWarning } from '../../loading/warnings.js';
import { Sites, type Site } from './sites.js';
import type { LoadMode } from '../../loading/program-loader.js';
import { COSTLY, SpecLoader } from './spec-loader.js';
import { SpecRun } from './spec-run.js';
import { findSetups, findSpecs, type Spec } from './specs.js';

export function checkTests(projects: Project[], only?: readonly string[]): TestCheck | undefined {
  const setups = findSetups(projects);
  const [project] = projects;
  if (setups.length === 0 || !project) return undefined;
  const specs = findSpecs(projects, setups, only);
  const sites = new Sites();
  for (const site of specs.flatMap(checkSpec)) sites.at(site.location).merge(site);
  const unreadable = [...new Set(specs.map((spec) => spec.project))].flatMap(
    ({ problems }) => problems,
  );
  const problems = withOneInstallWarning(
    { project },
    oncePerCause(sites.all.flatMap((site) => site.problems)),
  );
  const doubts = setups.flatMap(
    ({ specs: files, uncertainty }) =>
      (files.length === 0 && uncertainty?.reason !== 'unsupported' && uncertainty) || [],
  );
  return {
    specs: specs.length,
    testingModules: sites.all.map(({ result }) => result),
    problems: [...unreadable, ...problems],
    notes: doubts.map(
      (cause) => `Some specs may not have been found, because ${rootCause(cause).message}.`,
    ),
  };
}

/**
 * The first pass leaves the costly packages unknown. A testing module that is sound whatever
 * they do needs no more. Any other result is worked out again, and an error is then confirmed.
 */
function checkSpec(spec: Spec): Site[] {
  const follow = (mode: LoadMode): SpecRun => {
    const run = new SpecRun(new SpecLoader(spec.project, spec.setup, mode), spec);
    run.run();
    return run;
  };
  const confirmed = ({ loader, sites, brokenModules }: SpecRun): Site[] | undefined => {
    const errors = sites.all.flatMap((site) => site.errors);
    const mode = confirmationMode({ loader, modules: brokenModules }, errors);
    return mode && follow(mode).sites.all;
  };
  const quick = follow({ skippedPackages: COSTLY });
  if (quick.sites.all.every(({ result }) => result.outcome === 'sound')) return quick.sites.all;
  const early = confirmed(quick);
  // A run that does more would only reach the limit sooner.
  if (early || quick.loader.evaluator.overallLimit) return early ?? quick.sites.all;
  const full = follow({});
  return confirmed(full) ?? full.sites.all;
}

/** One unknown in a shared helper would otherwise give a warning for every spec. */
function oncePerCause(problems: Problem[]): Problem[] {
  const first = new Map<string, Problem>();
  for (const problem of problems) {
    const { code, message, location, unknown } = problem;
    const key = JSON.stringify(unknown ? [code, rootCause(unknown)] : [code, message, location]);
    if (!first.has(key)) first.set(key, problem);
  }
  return [...first.values()];
}
