import { relative, resolve } from 'node:path';
import { isInside, toPosix, type Host, type Rewrite } from '../host/index.js';
import { CannotAnalyzeError, list } from '../model/index.js';
import { renderFixed, unifiedDiff } from '../output/fixes.js';
import { printable } from '../output/plain-text.js';
import { check, type CheckResult, type Tolerance } from '../queries/check.js';
import { Fixer } from '../session/fixing/fixer.js';
import type { Checked } from '../session/session.js';
import type { CommandOptions } from './options.js';
import { print } from './print.js';

export interface Fixed {
  /** The state of the files on disk. */
  analysis: Checked;
  fixed: CheckResult['fixed'];
  files: Rewrite[];
}

/** `beans check --fix`. With `--dry-run` it writes nothing. */
export function fix(
  host: Host,
  analyze: () => Checked,
  tolerance: Tolerance,
  { unsafe = false, dryRun = false }: CommandOptions,
): Fixed {
  const wanted = (checked: Checked): CheckResult['problems'] => check(checked, tolerance).problems;
  const fixer = new Fixer(host, { analyze, wanted, allowsUnsafe: unsafe });
  const { applied, rejected, files, before, after } = fixer.run();
  if (!dryRun) write(host, files);
  return { analysis: dryRun ? before : after, fixed: { applied, rejected, dryRun }, files };
}

function write(host: Host, files: Rewrite[]): void {
  const { written, failed } = host.rewrite(files);
  if (!failed) return;
  const names = written.map((path) => relative('.', path));
  const state = names.length > 0 ? `Only ${list(names)} changed.` : 'No file was changed.';
  throw new CannotAnalyzeError(
    `Cannot fix ${relative('.', failed.path)}: ${failed.cause}.`,
    `${state} Correct that, and run the command again.`,
  );
}

/** Prints the diff alone on standard output, so that it can be piped to `git apply`. */
export function printDryRun(host: Host, { files, analysis }: Fixed, result: CheckResult): void {
  const current = host.realpath(resolve('.'));
  const top = isInside(current, analysis.root) ? current : analysis.root;
  const text = files
    .map(({ path, before, after }) => unifiedDiff(toPosix(relative(top, path)), before, after))
    .join('');
  process.stdout.write(process.stdout.isTTY ? text.replace(/[^\t\r\n]+/g, printable) : text);
  const summary: typeof renderFixed = (data, view) => {
    const lines = renderFixed(data, view);
    return lines.length > 0 ? lines : ['There is nothing to fix.'];
  };
  print(result, summary, { stream: process.stderr });
}
