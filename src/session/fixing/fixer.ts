// Fixes problems on overlays until none is left that can be fixed. It writes nothing.
import type { Host, Rewrite } from '../../host/index.js';
import type { Fix, Problem } from '../../model/index.js';
import { identityOf } from '../../queries/baseline.js';
import type { FixRecord } from '../../queries/check.js';
import type { Checked } from '../session.js';
import { unlessRefused, fileOf, isGone, overlay, problemsOf, regressions } from './trial.js';

/** How many further fixes one may need, as a newly registered provider needs its own dependencies. */
const MAX_FOLLOW_UPS = 4;

export interface FixerOptions {
  analyze(): Checked;
  /** The problems to fix. A baseline hides the others. */
  wanted(analysis: Checked): Problem[];
  allowsUnsafe: boolean;
}

export interface FixOutcome {
  applied: FixRecord[];
  /** The fixes that failed verification, for problems that are still there. */
  rejected: FixRecord[];
  files: Rewrite[];
  before: Checked;
  after: Checked;
}

interface Candidate {
  problem: Problem;
  fix: Fix;
}

/** The fixes that are on the overlays, and the analysis that resulted. */
interface Verified {
  steps: Candidate[];
  analysis: Checked;
  undo(): void;
}

const filesOf = ({ edits }: Fix): string[] => [...new Set(edits.map(({ range }) => range.file))];
const identify = ({ problem, fix }: Candidate): string => `${identityOf(problem)} ${fix.title}`;

function recordOf({ problem, fix }: Candidate): FixRecord {
  return { code: problem.code, title: fix.title, safe: fix.safe, files: filesOf(fix) };
}

export class Fixer {
  private readonly originals = new Map<string, string>();

  constructor(
    private readonly host: Host,
    private readonly options: FixerOptions,
  ) {}

  run(): FixOutcome {
    const before = this.options.analyze();
    const done: Verified[] = [];
    const rejected = new Set<string>();
    let after = before;
    for (
      let next = this.next(after, done, rejected);
      next;
      next = this.next(after, done, rejected)
    ) {
      done.push(next);
      after = next.analysis;
    }
    const files = [...this.originals]
      .map(([path, text]) => ({ path, before: text, after: this.host.read(path).text ?? text }))
      .filter((file) => file.before !== file.after);
    for (const { undo } of done.toReversed()) undo();
    const firstOfEach = this.options
      .wanted(after)
      .flatMap((each) => this.candidates([each])[0] ?? []);
    return {
      applied: done.flatMap(({ steps }) => steps.map(recordOf)),
      rejected: firstOfEach.map(recordOf),
      files,
      before,
      after,
    };
  }

  /** An analysis takes seconds, so fixes in different files are first tried together. */
  private next(analysis: Checked, done: Verified[], rejected: Set<string>): Verified | undefined {
    // A fix is made once, so that two which undo each other cannot loop.
    const made = new Set(
      done.flatMap(({ steps }) => steps.map((step) => JSON.stringify(step.fix))),
    );
    const open = this.candidates(this.options.wanted(analysis)).filter(
      (each) => !rejected.has(identify(each)) && !made.has(JSON.stringify(each.fix)),
    );
    const batch = independent(open);
    const together = batch.length > 1 ? this.verify(batch, analysis, analysis, 0) : undefined;
    if (together) return together;
    for (const candidate of open) {
      const verified = this.verify([candidate], analysis, analysis, MAX_FOLLOW_UPS);
      if (verified) return verified;
      rejected.add(identify(candidate));
    }
    return undefined;
  }

  private candidates(problems: Problem[]): Candidate[] {
    const all = problems.flatMap((problem) =>
      (problem.fixes ?? []).map((fix) => ({ problem, fix })),
    );
    return all.filter(({ fix }) => fix.safe || this.options.allowsUnsafe);
  }

  /** Keeps the fixes if their problems are gone, and no error remains that `start` did not have. */
  private verify(
    steps: Candidate[],
    current: Checked,
    start: Checked,
    followUps: number,
  ): Verified | undefined {
    const fixes = steps.map(({ fix }) => fix);
    for (const path of fixes.flatMap(filesOf).map((file) => fileOf(current.root, file))) {
      if (!this.originals.has(path)) this.originals.set(path, this.host.read(path).text ?? '');
    }
    const undo = overlay(this.host, current.root, fixes);
    const analysis = unlessRefused(this.options.analyze);
    const [before, after] = [problemsOf(current), analysis ? problemsOf(analysis) : []];
    if (analysis && steps.every(({ problem }) => isGone(problem, before, after))) {
      const [caused] = regressions(problemsOf(start), after);
      if (!caused) return { steps, analysis, undo };
      for (const candidate of followUps > 0 ? this.candidates([caused]) : []) {
        const rest = this.verify([candidate], analysis, start, followUps - 1);
        if (!rest) continue;
        const undoBoth = (): void => {
          rest.undo();
          undo();
        };
        return { steps: [...steps, ...rest.steps], analysis: rest.analysis, undo: undoBoth };
      }
    }
    undo();
    return undefined;
  }
}

/** The first fix of each problem, as far as no two edit the same file. */
function independent(candidates: Candidate[]): Candidate[] {
  const problems = new Set<Problem>();
  const files = new Set<string>();
  return candidates.filter(({ problem, fix }) => {
    const isFree = !problems.has(problem) && filesOf(fix).every((file) => !files.has(file));
    problems.add(problem);
    for (const file of isFree ? filesOf(fix) : []) files.add(file);
    return isFree;
  });
}
