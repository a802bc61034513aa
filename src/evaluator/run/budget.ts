import type { Heap } from '../values/index.js';
import type { Cursor } from './cursor.js';
import { BudgetExceeded } from './signals.js';

export const LIMITS = {
  /** The steps for one evaluation: a hook, a decorator or a top-level statement. */
  steps: 3_000_000,
  /** The objects that one evaluation may create. */
  objects: 200_000,
  /** The steps for one call into a package. If the call needs more, its result is unknown. */
  librarySteps: 100_000,
  /** The total steps for one unrelated package. */
  packageSteps: 50_000,
  callDepth: 200,
  stringLength: 4_000_000,
  arrayLength: 500_000,
};

const MIN_SHARE = 1 / 256;

/** Limits the steps, objects and call depth of an evaluation, so that it always terminates. */
export class Budget {
  /** The steps that the current evaluation has taken. */
  steps = 0;
  /** The milliseconds that all regular expressions have taken. */
  matchTime = 0;
  private stepLimit = LIMITS.steps;
  private objectLimit = Infinity;
  /** The fraction of the limits that an evaluation gets. It shrinks whenever one exhausts them. */
  private share = 1;
  private depth = 0;

  constructor(
    private readonly heap: Heap,
    private readonly cursor: Cursor,
  ) {}

  tick(cost = 1): void {
    this.steps += cost + this.heap.journal.takeCost();
    if (this.steps > this.stepLimit) this.exceed('this takes too many steps to follow');
    if (this.heap.objectCount > this.objectLimit) {
      this.exceed('this creates too many objects to follow');
    }
  }

  /** Runs a call, or anything else that can recurse, under the depth limit. */
  nested<T>(work: () => T): T {
    if (this.depth >= LIMITS.callDepth) this.exceed('these calls nest too deeply to follow');
    this.depth += 1;
    try {
      return work();
    } finally {
      this.depth -= 1;
    }
  }

  /** Charges steps for creating a string or array, and ends the evaluation if it is too long. */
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
      if (wasExhausted && limit === undefined) this.share = Math.max(MIN_SHARE, this.share / 4);
      this.objectLimit = objectLimit + heap.objectCount - objectsBefore;
      this.steps = steps;
      this.stepLimit = stepLimit;
    };
  }

  /** Like `startSeparate`, for one call into a package. Only the steps are counted separately. */
  startLibraryCall(): () => void {
    const { steps, stepLimit } = this;
    this.steps = 0;
    this.stepLimit = LIMITS.librarySteps;
    return () => {
      // Charge a quarter to the caller, so that an infinite loop of such calls still terminates.
      this.steps = steps + Math.min(this.steps, LIMITS.librarySteps) / 4;
      this.stepLimit = stepLimit;
    };
  }
}
