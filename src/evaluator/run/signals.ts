import type { Location, UnknownCause } from '../../model/index.js';
import type { Value } from '../values/index.js';

/** An exception of the interpreted code, on its way to a `catch` there. */
export class Thrown {
  constructor(
    readonly value: Value,
    readonly location: Location | undefined,
    /** Raised by the language, as a `TypeError` is. A gap in our model can cause one of these. */
    readonly implicit = false,
  ) {}
}

/** Ends an evaluation that has run out of steps, depth or size. No interpreted `catch` sees it. */
export class BudgetExceeded {
  constructor(readonly cause: UnknownCause) {}
}

/** The cause with which an engine ends an evaluation that has told it all it needs. */
export const HALTED: UnknownCause = { reason: 'run-time', message: 'the application starts here' };

/** An `await` of a promise that is still pending. The function is run again when it is needed. */
export class Suspended {}

/** Lets a modelled function give up on an unknown argument. Its call then yields the unknown. */
export class Undecided {
  constructor(readonly cause: UnknownCause) {}
}

/** How a statement ends, where it does not simply run on. */
export type Exit =
  | { type: 'break' | 'continue'; label?: string }
  | { type: 'return'; value: Value }
  | { type: 'throw'; thrown: Thrown };

export type Completion = Exit | undefined;
