import type { Run } from '../run/run.js';
import { Undecided } from '../run/signals.js';
import { call } from '../syntax/calls.js';
import {
  BoxedValue,
  FunctionValue,
  isPrimitive,
  lift,
  ObjectValue,
  Unknown,
} from '../values/index.js';
import type { Key, Primitive, Value } from '../values/index.js';
import { get } from './properties.js';

type Hint = 'string' | 'number' | 'default';

export function toPrimitive(run: Run, value: Value, hint: Hint): Primitive | Unknown {
  return lift(value, (known) => {
    if (!(known instanceof ObjectValue)) return known;
    if (known instanceof BoxedValue) return known.primitive;
    const names = hint === 'string' ? ['toString', 'valueOf'] : ['valueOf', 'toString'];
    for (const key of [Symbol.toPrimitive, ...names]) {
      const method = get(run, known, key);
      if (method instanceof Unknown) return new Unknown(method.cause);
      if (!(method instanceof FunctionValue)) continue;
      const result = call(run, method, known, key === Symbol.toPrimitive ? [hint] : []);
      if (result instanceof Unknown) return new Unknown(result.cause);
      if (isPrimitive(result)) return result;
    }
    return run.errors.raise('TypeError', 'Cannot convert object to primitive value');
  }) as Primitive | Unknown;
}

export function toKey(run: Run, value: Value): Key | Unknown {
  if (typeof value === 'string') return value;
  const primitive = toPrimitive(run, value, 'string');
  const asKey = (known: Value): Key => (typeof known === 'symbol' ? known : String(known));
  return lift(primitive, asKey) as Key | Unknown;
}

/** Runs a native operation on primitives, and rethrows its errors into the interpreted code. */
export function onHost<T>(run: Run, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (error instanceof TypeError) run.errors.raise('TypeError', error.message);
    if (error instanceof SyntaxError) run.errors.raise('SyntaxError', error.message);
    if (error instanceof URIError) run.errors.raise('URIError', error.message);
    const isHostLimit =
      error instanceof RangeError && /call stack|string length/.test(error.message);
    if (error instanceof RangeError && !isHostLimit) run.errors.raise('RangeError', error.message);
    throw error;
  }
}

// The helpers below are for modelled functions. Each throws `Undecided` if given an unknown.

export function known<T extends Value>(value: T): Exclude<T, Unknown> {
  if (value instanceof Unknown) throw new Undecided(value.cause);
  return value as Exclude<T, Unknown>;
}

export function knownPrimitive(run: Run, value: Value, hint: Hint = 'string'): Primitive {
  return known(toPrimitive(run, value, hint));
}

export function knownText(run: Run, value: Value): string {
  return String(knownPrimitive(run, value));
}

export function knownNumber(run: Run, value: Value): number {
  const primitive = knownPrimitive(run, value, 'number');
  return onHost(run, () => Number(primitive));
}

export function knownKey(run: Run, value: Value): Key {
  return known(toKey(run, value));
}

export function knownObject(run: Run, value: Value): ObjectValue {
  if (value instanceof ObjectValue) return value;
  known(value);
  return run.errors.raise('TypeError', `${String(value)} is not an object`);
}
