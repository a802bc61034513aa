import { call } from '../syntax/calls.js';
import type { Interpreter } from '../run/run.js';
import { get } from './properties.js';
import { Undecided } from '../run/signals.js';
import { FunctionValue, isPrimitive, lift, ObjectValue, Unknown } from '../values/index.js';
import type { Key, Primitive, Value } from '../values/index.js';

type Hint = 'string' | 'number' | 'default';

export function toPrimitive(vm: Interpreter, value: Value, hint: Hint): Primitive | Unknown {
  return lift(value, (known) => {
    if (!(known instanceof ObjectValue)) return known;
    const names = hint === 'string' ? ['toString', 'valueOf'] : ['valueOf', 'toString'];
    for (const key of [Symbol.toPrimitive, ...names]) {
      const method = get(vm, known, key);
      if (method instanceof Unknown) return new Unknown(method.cause);
      if (!(method instanceof FunctionValue)) continue;
      const result = call(vm, method, known, key === Symbol.toPrimitive ? [hint] : []);
      if (result instanceof Unknown) return new Unknown(result.cause);
      if (isPrimitive(result)) return result;
    }
    return vm.raise('TypeError', 'Cannot convert object to primitive value');
  }) as Primitive | Unknown;
}

export function toKey(vm: Interpreter, value: Value): Key | Unknown {
  if (typeof value === 'string') return value;
  const primitive = toPrimitive(vm, value, 'string');
  const asKey = (known: Value): Key => (typeof known === 'symbol' ? known : String(known));
  return lift(primitive, asKey) as Key | Unknown;
}

/** Runs a host operation on primitives, and hands its error to the interpreted code. */
export function onHost<T>(vm: Interpreter, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (error instanceof TypeError) vm.raise('TypeError', error.message);
    if (error instanceof SyntaxError) vm.raise('SyntaxError', error.message);
    if (error instanceof URIError) vm.raise('URIError', error.message);
    const isOurs = error instanceof RangeError && /call stack|string length/.test(error.message);
    if (error instanceof RangeError && !isOurs) vm.raise('RangeError', error.message);
    throw error;
  }
}

// The rest is for modelled functions: each gives up the call when it meets an unknown.

export function known<T extends Value>(value: T): Exclude<T, Unknown> {
  if (value instanceof Unknown) throw new Undecided(value.cause);
  return value as Exclude<T, Unknown>;
}

export function knownPrimitive(vm: Interpreter, value: Value, hint: Hint = 'string'): Primitive {
  return known(toPrimitive(vm, value, hint));
}

export function knownText(vm: Interpreter, value: Value): string {
  return String(knownPrimitive(vm, value));
}

export function knownNumber(vm: Interpreter, value: Value): number {
  const primitive = knownPrimitive(vm, value, 'number');
  return onHost(vm, () => Number(primitive));
}

export function knownKey(vm: Interpreter, value: Value): Key {
  return known(toKey(vm, value));
}

export function knownObject(vm: Interpreter, value: Value): ObjectValue {
  if (value instanceof ObjectValue) return value;
  known(value);
  return vm.raise('TypeError', `${String(value)} is not an object`);
}
