import type { Location, UnknownCause } from '../../model/index.js';
import type { Value } from '../values/index.js';

/** An exception thrown by interpreted code, which an interpreted `catch` can handle. */
export class Thrown {
  constructor(
    readonly value: Value,
    readonly location: Location | undefined,
    /** True if the language raised it, like a `TypeError`. An incomplete model can cause these. */
    readonly implicit = false,
    /** True if recovering from it needs no warning. */
    readonly isQuiet = false,
  ) {}
}

/**
 * Ends an evaluation that exceeds a step, depth or size limit. Interpreted code cannot catch it.
 */
export class BudgetExceeded {
  constructor(readonly cause: UnknownCause) {}
}

/** Thrown by an `await` of a pending promise. The function is rerun when its result is awaited. */
export class Suspended {}

/**
 * Thrown by a modelled function that cannot handle an unknown. The call then returns an unknown.
 */
export class Undecided {
  constructor(readonly cause: UnknownCause) {}
}

/** An abrupt end of a statement, which does not continue with the next one. */
export type Exit =
  | { type: 'break' | 'continue'; label?: string }
  | { type: 'return'; value: Value }
  | { type: 'throw'; thrown: Thrown };

export type Completion = Exit | undefined;

/** An `await` that ends the current turn. Each construct that it leaves adds how to continue it. */
export class Paused {
  /** Runs the rest of the blocks that it has left so far. */
  resume: (() => Completion) | undefined;
  /** Runs the rest of the function, and returns its result. */
  finish: (() => Value) | undefined;

  constructor(readonly awaited: Value) {}
}
