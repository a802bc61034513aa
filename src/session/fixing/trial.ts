// Tries fixes on overlays, and says what they did to the problems.
import { resolve } from 'node:path';
import { toPosix, type Host } from '../../host/index.js';
import { CannotAnalyzeError, groupBy } from '../../model/index.js';
import type { Fix, Problem, TextEdit } from '../../model/index.js';
import { identityOf } from '../../queries/baseline.js';
import { check } from '../../queries/check.js';
import type { Checked } from '../session.js';

export const problemsOf = (checked: Checked): Problem[] => check(checked).problems;

function edited(text: string, edits: TextEdit[]): string {
  return edits.reduceRight(
    (result, { range, newText }) =>
      result.slice(0, range.start) + newText + result.slice(range.end),
    text,
  );
}

export const fileOf = (root: string, file: string): string => toPosix(resolve(root, file));

/** Applies fixes that touch different files, and returns the function that undoes them. */
export function overlay(host: Host, root: string, fixes: Fix[]): () => void {
  const byFile = groupBy(
    fixes.flatMap(({ edits }) => edits),
    ({ range }) => fileOf(root, range.file),
  );
  const previous = [...byFile].map(([path, edits]) => ({
    path,
    text: host.setOverlay(path, edited(host.read(path).text ?? '', edits)),
  }));
  return () => {
    for (const { path, text } of previous) host.setOverlay(path, text);
  };
}

/** Absent if there is no application to analyse, as an edit or a setting may bring about. */
export function unlessRefused<T>(analyze: () => T): T | undefined {
  try {
    return analyze();
  } catch (error) {
    return ignoreRefusal(error);
  }
}

export function ignoreRefusal(error: unknown): undefined {
  if (error instanceof CannotAnalyzeError) return undefined;
  throw error;
}

const countOf = (problem: Problem, among: Problem[]): number =>
  among.filter((each) => identityOf(each) === identityOf(problem)).length;

export const isGone = (problem: Problem, before: Problem[], after: Problem[]): boolean =>
  countOf(problem, after) < countOf(problem, before);

/** The new errors. A new unknown counts as one, since it may be what hides the fixed problem. */
export function regressions(before: Problem[], after: Problem[]): Problem[] {
  const isSerious = ({ severity, raised, unknown }: Problem): boolean =>
    (severity === 'error' && !raised) || unknown !== undefined;
  const [old, current] = [before.filter(isSerious), after.filter(isSerious)];
  return current.filter((problem) => countOf(problem, current) > countOf(problem, old));
}

/** Whether a fix, on its own, removes its problem and adds no error. It leaves the overlays as they were. */
export function isVerified(
  host: Host,
  analyze: () => Checked,
  current: Checked,
  problem: Problem,
  fix: Fix,
): boolean {
  const undo = overlay(host, current.root, [fix]);
  try {
    const analysis = unlessRefused(analyze);
    if (!analysis) return false;
    const [before, after] = [problemsOf(current), problemsOf(analysis)];
    return isGone(problem, before, after) && regressions(before, after).length === 0;
  } finally {
    undo();
  }
}
