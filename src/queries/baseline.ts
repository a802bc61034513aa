import { groupBy, type Problem } from '../model/index.js';

/** A problem as a baseline keeps it: without a line number, so that it outlasts edits. */
export interface KnownFinding {
  code: string;
  file?: string;
  message: string;
  /** The members of its ring, from the first in the alphabet. */
  ring?: string[];
}

export function findingOf({ code, location, message, ring: cycle }: Problem): KnownFinding {
  // Where a ring is reported, and in what words, depends on where start-up enters it.
  if (cycle) return { code, message, ring: rotated(cycle.map(({ from }) => from)) };
  return { code, file: location?.file, message };
}

export function identityOf({ code, file, message, ring: cycle }: KnownFinding): string {
  return JSON.stringify(cycle ? [code, rotated(cycle)] : [code, file, message]);
}

function rotated(names: string[]): string[] {
  const start = names.indexOf(names.toSorted()[0] ?? '');
  return [...names.slice(start), ...names.slice(0, start)];
}

/** In an order that keeps a baseline's diffs small. */
export function findingsOf(problems: Problem[]): KnownFinding[] {
  const findings = problems.filter(({ severity }) => severity !== 'info').map(findingOf);
  const groups = groupBy(findings, identityOf);
  return [...groups.keys()].sort().flatMap((identity) => groups.get(identity) ?? []);
}

/** Each known finding hides one problem, so a second of the same kind still shows. */
export function applyBaseline<P extends Problem>(
  problems: P[],
  known: KnownFinding[],
): { fresh: P[]; stale: KnownFinding[] } {
  const left = groupBy(known, identityOf);
  const fresh = problems.filter((problem) => !left.get(identityOf(findingOf(problem)))?.pop());
  return { fresh, stale: [...left.values()].flat() };
}
