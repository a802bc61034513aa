import type { Heap } from '../values/index.js';
import type { Cursor } from './cursor.js';
import { BudgetExceeded } from './signals.js';

export const LIMITS = {
  /** For one hook, one decorator or one top-level statement. */
  steps: 3_000_000,
  /** For the same. */
  objects: 200_000,
  /** For one call from the project into a package. What it does not finish in is unknown. */
  librarySteps: 100_000,
  /** For all of one package that has nothing to do with the framework. */
  packageSteps: 50_000,
  callDepth: 200,
  stringLength: 4_000_000,
  arrayLength: 500_000,
};

const LEAST_SHARE = 1 / 256;

/** Limits the steps, objects and call depth of an evaluation, so that any input ends. */
export class Budget {
  /** The steps that the current evaluation has taken. */
  steps = 0;
  /** The milliseconds that all regular expressions have taken. */
  matchTime = 0;
  private stepLimit = LIMITS.steps;
  private objectLimit = Infinity;
  /** The fraction of the limits that an evaluation gets. It shrinks each time one is exhausted. */
  private share = 1;
  private depth = 0;

  constructor(
    private readonly heap: Heap,
    private readonly cursor: Cursor,
  ) {}

  tick(cost = 1): void {
    this.steps += cost + this.heap.journal.takeCost();
    if (this.steps > this.stepLimit) this.exceed('this takes too many steps to follow');
    if (this.heap.objectCount > this.objectLimit)
      this.exceed('this makes too many objects to follow');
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

  /** Charges for a string or array before or after it is made, and refuses a huge one. */
  allocate(kind: 'string' | 'array', length: number): void {
    const limit = kind === 'string' ? LIMITS.stringLength : LIMITS.arrayLength;
    if (length > limit) this.exceed(`this ${kind} grows too long to follow`);
    this.tick(kind === 'string' ? length / 64 : length / 4);
  }

  exceed(message: string): never {
    throw new BudgetExceeded(this.cursor.cause('budget', message));
  }

  /**
   * Starts a separate budget, and returns the function that restores the current one. Nothing that
   * is spent in between counts against the current one.
   */
  startSeparate(limit: number | undefined): () => void {
    const { steps, stepLimit, objectLimit, heap } = this;
    const objectsBefore = heap.objectCount;
    this.steps = 0;
    this.stepLimit = limit ?? LIMITS.steps * this.share;
    this.objectLimit = objectsBefore + LIMITS.objects * this.share;
    return () => {
      const wasExhausted = this.steps > this.stepLimit || heap.objectCount > this.objectLimit;
      if (wasExhausted && limit === undefined) this.share = Math.max(LEAST_SHARE, this.share / 4);
      this.objectLimit = objectLimit + heap.objectCount - objectsBefore;
      this.steps = steps;
      this.stepLimit = stepLimit;
    };
  }

  /** The same, for one call into a package. */
  startLibraryCall(): () => void {
    const { steps, stepLimit } = this;
    this.steps = 0;
    this.stepLimit = LIMITS.librarySteps;
    return () => {
      // A quarter is charged to the caller, so that an endless loop of such calls ends.
      this.steps = steps + Math.min(this.steps, LIMITS.librarySteps) / 4;
      this.stepLimit = stepLimit;
    };
  }
}
