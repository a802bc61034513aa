import type { Location } from './location.js';
import type { UnknownCause } from './unknown.js';

export type Severity = 'error' | 'warning' | 'info';

export type ProblemCode =
  | 'ambiguous-dependency'
  | 'bean-name-conflict'
  | 'circular-dependency'
  | 'circular-import'
  | 'definition-override'
  | 'empty-scan'
  | 'invalid-bean-condition'
  | 'invalid-definition'
  | 'invalid-exclusion'
  | 'invalid-profile'
  | 'invalid-value'
  | 'malformed-resource'
  | 'missing-class'
  | 'missing-dependency'
  | 'missing-resource'
  | 'no-default-constructor'
  | 'ordering-cycle'
  | 'start-up-throws'
  | 'syntax-error'
  | 'unknown'
  | 'unreadable-file'
  | 'unresolved-placeholder';

/** One link of a ring: `from` leads to the next link's `from`, and the last to the first. */
export interface RingLink {
  from: string;
  /** How it leads there, such as `@Import` or `constructor parameter orders`. */
  via: string;
  location?: Location;
}

export interface RelatedPlace {
  message: string;
  location?: Location;
}

export interface Problem {
  code: ProblemCode;
  severity: Severity;
  message: string;
  /** What to do about it. */
  help: string;
  location?: Location;
  related?: RelatedPlace[];
  ring?: RingLink[];
  /** Set when the problem rests on something unknown. It is then never an error. */
  unknown?: UnknownCause;
  /** The step at which it came up. */
  step?: number;
}

/** Analysis could not begin. The message gives the cause, and `help` the next step. */
export class CannotAnalyzeError extends Error {
  override name = 'CannotAnalyzeError';

  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}
