// Matches problems against the findings of a baseline or of a saved report.
import { distance } from 'fastest-levenshtein';
import { cycleKey, groupBy, type Problem, type ProblemKey } from '../model/index.js';

/** A problem as a baseline stores it. It has no line number, so it survives edits. */
export interface KnownFinding {
  code: string;
  /** Absent in a version 1 baseline, and in a report saved before problems had keys. */
  key?: ProblemKey;
  file?: string;
  message: string;
  /** The members of its cycle, starting with the alphabetically first. */
  ring?: string[];
}

/** Comparing messages is quadratic in their length, and only breaks ties. */
const COMPARED_LENGTH = 300;

const membersOf = (cycle: { from: string }[]): string[] => cycleKey(cycle).slice(1);

export function findingOf({ code, key, location, message, ring }: Problem): KnownFinding {
  // The file in which a cycle is reported depends on where start-up enters the cycle.
  return ring
    ? { code, key, message, ring: membersOf(ring) }
    : { code, key, file: location?.file, message };
}

export const identityOf = ({ code, key }: Pick<KnownFinding, 'code' | 'key'>): string =>
  JSON.stringify([code, key]);

/** How version 1 identified a finding. */
export function version1IdentityOf(finding: KnownFinding): string {
  const { code, file, message, ring } = finding;
  return ring ? placeOf(finding) : JSON.stringify([code, file, message]);
}

/**
 * The code and the file or cycle: the fields that every version stores and rewording cannot change.
 */
function placeOf({ code, file, ring }: KnownFinding): string {
  return JSON.stringify([code, ring ? membersOf(ring.map((from) => ({ from }))) : file]);
}

/** Sorted, so that a baseline's diffs stay small. */
export function findingsOf(problems: Problem[]): KnownFinding[] {
  const findings = problems.filter(({ severity }) => severity !== 'info').map(findingOf);
  const groups = groupBy(findings, (finding) => identityOf(finding) + version1IdentityOf(finding));
  return [...groups.keys()].sort().flatMap((identity) => groups.get(identity) ?? []);
}

/** Each known finding hides one problem, so a second problem with the same key still shows. */
export function applyBaseline<P extends Problem>(
  problems: P[],
  known: KnownFinding[],
): { fresh: P[]; stale: KnownFinding[] } {
  const current = problems.map(findingOf);
  const matched = new Set<KnownFinding>();
  const matchBy = (groupOf: (finding: KnownFinding) => string, fits: Fits): void => {
    const candidates = groupBy(
      current.filter((finding) => !matched.has(finding)),
      groupOf,
    );
    for (const finding of known.filter((each) => !matched.has(each))) {
      const group = candidates.get(groupOf(finding)) ?? [];
      const best = closestTo(
        finding,
        group.filter((each) => !matched.has(each) && fits(finding, each)),
      );
      if (best) matched.add(finding).add(best);
    }
  };
  // Match unchanged findings first, so that a changed finding cannot claim their problems.
  matchBy(version1IdentityOf, (a, b) => !a.key || !b.key || identityOf(a) === identityOf(b));
  matchBy(identityOf, (a) => a.key !== undefined);
  matchBy(placeOf, (a, b) => hasSameSubject(a, b) || hasSameSubject(b, a));
  return {
    fresh: problems.filter((_, index) => !matched.has(current[index] as KnownFinding)),
    stale: known.filter((finding) => !matched.has(finding)),
  };
}

type Fits = (known: KnownFinding, current: KnownFinding) => boolean;

/** Picks the candidate that is closest to a finding: same file first, then most similar message. */
function closestTo(finding: KnownFinding, candidates: KnownFinding[]): KnownFinding | undefined {
  if (candidates.length < 2) return candidates[0];
  const start = ({ message }: KnownFinding): string => message.slice(0, COMPARED_LENGTH);
  const differences = candidates.map(
    (each) =>
      (each.file === finding.file ? 0 : COMPARED_LENGTH) + distance(start(finding), start(each)),
  );
  return candidates[differences.indexOf(Math.min(...differences))];
}

/**
 * Whether a finding without a key is about the same things as one with a key. Its message may have
 * been reworded since, but still contains the names. For example, "UsersModule provides Users but
 * does not export it" matches `['not-exported', 'UsersModule', 'Users']`.
 */
function hasSameSubject(old: KnownFinding, { key }: KnownFinding): boolean {
  if (old.key || !key) return false;
  // A cycle's message does not name its members, and the caller has already compared them.
  if (old.ring) return true;
  return key.slice(1).every((name) => name === old.file || hasWord(old.message, name));
}

/** Whether `word` occurs in `text` other than as part of a longer identifier. */
function hasWord(text: string, word: string): boolean {
  const joins = (left = '', right = ''): boolean => /^[\p{L}\p{N}_$]{2}$/u.test(left + right);
  if (word === '') return true;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!joins(text[at - 1], word[0]) && !joins(word.at(-1), text[at + word.length])) return true;
  }
  return false;
}
