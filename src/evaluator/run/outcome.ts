// How an evaluation ended, and how to describe one that failed.
import type { UnknownCause } from '../../model/index.js';
import type { Project } from '../../source/project.js';
import { ObjectValue, Unknown, type Value } from '../values/index.js';
import type { Thrown } from './signals.js';

export type Outcome =
  | { status: 'returned'; value: Value }
  | { status: 'threw'; thrown: Thrown }
  | { status: 'abandoned'; cause: UnknownCause };

export function failureOf(
  outcome: Exclude<Outcome, { status: 'returned' }>,
  project: Project,
): UnknownCause {
  if (outcome.status === 'abandoned') return outcome.cause;
  const { thrown } = outcome;
  return {
    reason: 'threw',
    message: `this throws ${describeThrown(thrown, project)}`,
    location: thrown.location,
  };
}

/** The first line that Node would print for an exception: `TypeError: x is not a function`. */
export const describeThrown = ({ value }: Thrown, { secrets }: Project): string =>
  secrets.maskIn(headingOf(value));

function headingOf(value: Value): string {
  if (value instanceof Unknown) return 'an unknown value';
  if (!(value instanceof ObjectValue)) return String(value);
  const constructor = value.prototype?.getOwn('constructor')?.value;
  const name = constructor instanceof ObjectValue && constructor.getOwn('name')?.value;
  const message = value.getOwn('message')?.value;
  const kind = typeof name === 'string' ? name : 'Error';
  return typeof message === 'string' && message ? `${kind}: ${message.split('\n')[0]}` : kind;
}
