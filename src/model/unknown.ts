import type { Location } from './location.js';

export type UnknownReason =
  /** A file, the network, the clock, a random number: known only when the program runs. */
  | 'run-time'
  /** An import that does not resolve, or a package that is not installed. */
  | 'unresolved-import'
  /** A name that nothing declares. */
  | 'unresolved-name'
  /** A type that cannot be matched by name. */
  | 'unresolved-type'
  /** A file that could not be read or parsed. */
  | 'unreadable'
  /** Syntax or a built-in that beanscope does not model. */
  | 'unsupported'
  /** The compiler, or one of its settings, that the result depends on. */
  | 'unknown-build'
  /** Evaluation ran out of steps, depth or size. */
  | 'budget'
  /** The code threw before it produced the value. */
  | 'threw'
  /** The value or effect depends on a branch whose test is unknown. */
  | 'branch';

/** Why something cannot be worked out from source. */
export interface UnknownCause {
  reason: UnknownReason;
  message: string;
  location?: Location;
  /** For an unresolved import: its module specifier. */
  specifier?: string;
  /** For a branch: the source text of its test. */
  test?: string;
  /** The environment variables that the unknown value depends on. */
  variables?: string[];
  /** The unknown that led to this one. */
  cause?: UnknownCause;
}

/** The unknown, then what caused it, down to the root cause. */
export function causeChain(unknown: UnknownCause): UnknownCause[] {
  const chain = [unknown];
  for (let { cause } = unknown; cause; cause = cause.cause) chain.push(cause);
  return chain;
}

export function rootCause(unknown: UnknownCause): UnknownCause {
  let root = unknown;
  while (root.cause) root = root.cause;
  return root;
}
