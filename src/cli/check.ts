import { relative, resolve } from 'node:path';
import { findRule, helpForCode } from '../frameworks/index.js';
import { Host, isInside, toPosix } from '../host/index.js';
import { CannotAnalyzeError, count } from '../model/index.js';
import { checkAsGithub } from '../output/formats/github.js';
import { checkAsSarif } from '../output/formats/sarif.js';
import { toJson } from '../output/plain-text.js';
import { renderCheck } from '../output/problems.js';
import { findingsOf } from '../queries/baseline.js';
import { check as summarize, type CheckResult, type Tolerance } from '../queries/check.js';
import type { CheckOptions } from '../session/options.js';
import type { Checked, Session } from '../session/session.js';
import { readBaseline, writeBaseline } from '../session/stored/baseline-file.js';
import { loadConfig } from '../session/stored/config.js';
import { openSession, withProgress } from './analysis.js';
import { EXIT } from './exit-codes.js';
import { fix, printDryRun, type Fixed } from './fix.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print, type Render } from './print.js';
import { VERSION } from './version.js';

/** A check's settings, from the command line and the config file. */
interface Plan extends Tolerance {
  baseline?: string;
  analysis: CheckOptions;
}

export async function check(path: string, options: CommandOptions): Promise<number> {
  if (options.fix) {
    // Fixes are tried on overlays, which the cache knows nothing of.
    const { Session } = await import('../session/session.js');
    return checkOnce(await Session.open(path), options);
  }
  const host = new Host();
  const plan = planCheck(host, path, options);
  return report(host, await openSession(path, options).check(plan.analysis), plan, options);
}

/** Checks without the cache. */
export function checkOnce(session: Session, options: CommandOptions): number {
  const { host, path } = session;
  const plan = planCheck(host, path, options);
  const analyze = (): Checked =>
    withProgress((onProgress) => session.check({ ...plan.analysis, onProgress }));
  const fixing = options.fix ? fix(host, analyze, { known: plan.known }, options) : undefined;
  return report(host, fixing?.analysis ?? analyze(), plan, options, fixing);
}

function planCheck(host: Host, path: string, options: CommandOptions): Plan {
  const unknownCode = Object.keys(options.rule ?? {}).find((code) => !findRule(code));
  if (unknownCode !== undefined) {
    throw new CannotAnalyzeError(
      `--rule names ${unknownCode}, and there is no such rule.`,
      helpForCode(unknownCode),
    );
  }
  const config = loadConfig(host, path, options.config);
  const {
    baseline = config.baseline && relative('.', config.baseline),
    maxWarnings = config.maxWarnings,
    updateBaseline,
  } = options;
  if (updateBaseline && baseline === undefined) {
    throw new CannotAnalyzeError(
      '--update-baseline has no file to write.',
      'Specify one with --baseline beans-baseline.json.',
    );
  }
  const known = baseline === undefined || updateBaseline ? undefined : readBaseline(host, baseline);
  const analysis = {
    ...applicationOptions(host, options),
    tests: options.tests,
    environmentLimit: options.allEnvironments ? options.maxEnvironments : undefined,
  };
  return { baseline, known, maxWarnings, analysis };
}

/** Prints the result, and returns the exit code. */
function report(
  host: Host,
  checked: Checked,
  plan: Plan,
  options: CommandOptions,
  fixing?: Fixed,
): number {
  const { baseline, maxWarnings } = plan;
  let { known } = plan;
  const { root, linesOf } = checked;
  if (options.updateBaseline && baseline !== undefined) {
    known = findingsOf(summarize(checked).problems);
    writeBaseline(host, baseline, known);
    process.stderr.write(`Wrote ${count(known.length, 'finding')} to ${baseline}.\n`);
  }
  const result = { ...summarize(checked, { known, maxWarnings }), fixed: fixing?.fixed };
  const isText = options.format ? options.format === 'text' : !options.json;
  if (fixing && options.dryRun && isText) printDryRun(host, fixing, result);
  else print(result, rendererFor(host, options.format, root), { ...options, linesOf });
  return result.passed ? EXIT.ok : EXIT.negative;
}

function rendererFor(host: Host, format: string | undefined, root: string): Render<CheckResult> {
  // GitHub matches an annotation to a file by its path relative to the repository root.
  const tops = [process.env.GITHUB_WORKSPACE ?? '.', '.'].map((folder) =>
    host.realpath(resolve(folder)),
  );
  const top = tops.find((folder) => isInside(folder, root)) ?? root;
  const pathOf = (file: string): string => toPosix(relative(top, resolve(root, file)));
  if (format === 'github') return (result, view) => checkAsGithub(result, view, pathOf);
  if (format === 'sarif') {
    return (result, view) => [toJson(checkAsSarif(result, view, { version: VERSION, pathOf }))];
  }
  return renderCheck;
}
