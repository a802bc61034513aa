import type { UnknownCause } from '../../model/index.js';
import type { Heap } from '../values/index.js';
import type { Cursor } from './cursor.js';
import { BudgetExceeded } from './signals.js';

export const LIMITS = {
  /** For one evaluation: a hook, a decorator or a top-level statement. */
  steps: 3_000_000,
  /** For the same. */
  objects: 100_000,
  /** For one call into a package, or one top-level statement of a package. */
  librarySteps: 1_000_000,
  /** For the same, together with all the calls that it makes into other packages. */
  nestedLibrarySteps: 3_000_000,
  callDepth: 200,
  stringLength: 4_000_000,
  arrayLength: 500_000,
};

/** For a whole run. It grows with the source that has been loaded, so that only hostile input reaches it. */
const OVERALL = {
  steps: 50_000_000,
  stepsPerCharacter: 10,
  objects: 400_000,
  objectsPerCharacter: 0.25,
};
/** The share of its limits that an evaluation gets once the overall limit has been reached. */
const LAST_SHARE = 1 / 256;
/** How many calls in one evaluation may exhaust the budget and have it refunded. */
const FULL_REFUNDS = 4;
/** After those, a refund is just enough for the callers to finish, so that they keep their other values. */
const SMALL_REFUND = 100_000;
const MAX_REFUNDS = 40;

/** The state of the budget when a call began. */
export interface Spent {
  steps: number;
  /** How many more objects could be created. */
  objects: number;
}

/** Limits the steps, objects and call depth of an evaluation, so that any input ends. */
export class Budget {
  /** The milliseconds that all regular expressions have taken. */
  matchTime = 0;
  /** Set once the run has reached its overall limit. */
  overallLimit: UnknownCause | undefined;
  /** The steps left for the outermost running call into a package. Infinite if there is none. */
  reserve = Infinity;
  private steps = 0;
  private stepLimit = LIMITS.steps;
  private objectLimit = Infinity;
  private refunds = 0;
  private depth = 0;
  private totalSteps = 0;
  private sourceLength = 0;

  constructor(
    private readonly heap: Heap,
    private readonly cursor: Cursor,
  ) {}

  get spent(): Spent {
    return { steps: this.steps, objects: this.objectLimit - this.heap.objectCount };
  }

  addSource(characters: number): void {
    this.sourceLength += characters;
  }

  tick(cost = 1): void {
    const steps = cost + this.heap.journal.takeCost();
    this.steps += steps;
    this.totalSteps += steps;
    this.reserve -= steps;
    if (this.steps > this.stepLimit || this.reserve < 0) {
      this.exceed('this takes too many steps to follow');
    }
    if (this.heap.objectCount > this.objectLimit) {
      this.exceed('this creates too many objects to follow');
    }
  }

  /** Runs a call, or anything else that can nest without end. */
  nested<T>(work: () => T): T {
    if (this.depth >= LIMITS.callDepth) this.exceed('these calls nest too deeply to follow');
    this.depth += 1;
    try {
      return work();
    } finally {
      this.depth -= 1;
    }
  }

  /** Charges for a string or array of this length, and refuses a huge one. */
  allocate(kind: 'string' | 'array', length: number): void {
    const limit = kind === 'string' ? LIMITS.stringLength : LIMITS.arrayLength;
    if (length > limit) this.exceed(`this ${kind} grows too long to follow`);
    this.tick(kind === 'string' ? length / 64 : length / 4);
  }

  exceed(message: string): never {
    throw new BudgetExceeded({ ...this.cursor.cause('budget', message), cause: this.overallLimit });
  }

  /**
   * Gives back what a call has spent since `before`, if that call is what exhausted the budget: it
   * used more than half of it, or hit a limit on size. Returns whether the evaluation can go on.
   */
  refund(before: Spent): boolean {
    const { steps, objects } = this.spent;
    const isSpent = steps > this.stepLimit || objects < 0;
    const usedMost =
      steps - before.steps > this.stepLimit / 2 || before.objects - objects > LIMITS.objects / 2;
    const isCulprit = isSpent ? usedMost : this.depth < LIMITS.callDepth / 2;
    if (!isCulprit || this.refunds >= MAX_REFUNDS || this.share() < 1) return false;
    this.refunds += 1;
    const floor = this.refunds > FULL_REFUNDS ? this.stepLimit - SMALL_REFUND : 0;
    this.steps = Math.max(before.steps, floor);
    this.objectLimit = this.heap.objectCount + before.objects;
    return true;
  }

  /**
   * Starts a separate budget, and returns the function that restores the current one. What is spent in
   * between counts only towards the overall limit.
   */
  startSeparate(limit = LIMITS.steps): () => void {
    const { steps, stepLimit, objectLimit, refunds, heap } = this;
    const objectsBefore = heap.objectCount;
    const share = this.share();
    this.steps = 0;
    this.refunds = 0;
    this.stepLimit = limit * share;
    this.objectLimit = objectsBefore + LIMITS.objects * share;
    return () => {
      // Past the overall limit, a loop must not get a new budget for each call that it makes.
      const isCharged = this.overallLimit !== undefined;
      this.steps = isCharged ? steps + this.steps : steps;
      this.stepLimit = isCharged ? Math.min(stepLimit, LIMITS.steps * LAST_SHARE) : stepLimit;
      this.objectLimit = objectLimit + heap.objectCount - objectsBefore;
      this.refunds = refunds;
    };
  }

  /** Runs `work` with a reserve that the separate budgets inside it also draw on. */
  withReserve<T>(steps: number, work: () => T): T {
    const { reserve } = this;
    this.reserve = steps;
    try {
      return work();
    } finally {
      this.reserve = reserve;
    }
  }

  /** The share of its limits that an evaluation gets. */
  private share(): number {
    const { sourceLength, totalSteps, heap } = this;
    const isReached =
      totalSteps > OVERALL.steps + sourceLength * OVERALL.stepsPerCharacter ||
      heap.objectCount > OVERALL.objects + sourceLength * OVERALL.objectsPerCharacter;
    if (isReached) {
      this.overallLimit ??= this.cursor.cause('budget', 'the analysis reached its overall limit');
    }
    return this.overallLimit ? LAST_SHARE : 1;
  }
}
