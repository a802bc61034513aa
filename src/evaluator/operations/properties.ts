import type { UnknownCause } from '../../model/index.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import {
  ArrayValue,
  either,
  FunctionValue,
  isArrayIndex,
  isPrimitive,
  LazyProxy,
  lift,
  ObjectValue,
  ProxyValue,
  truthOf,
  UncertainItem,
  Unknown,
  unknownItems,
} from '../values/index.js';
import type { Item, Key, Primitive, Property, Trap, Value } from '../values/index.js';
import { toKey } from './conversions.js';

/**
 * Finds a property on the prototype chain, or the proxy that has to be asked for it. Returns an
 * unknown if it may be an unknown property.
 */
function lookUp(start: ObjectValue | null, key: Key): Property | ProxyValue | Unknown | undefined {
  let unknownCause: UnknownCause | undefined;
  for (let object = start; object; object = object.prototype) {
    if (object instanceof ProxyValue) return unknownCause ? new Unknown(unknownCause) : object;
    const property = object.getOwn(key);
    // Unknown code may add data to an object, but is assumed not to shadow its methods.
    const isMethod = property?.getter !== undefined || property?.value instanceof FunctionValue;
    if (property && (!unknownCause || isMethod)) return property;
    unknownCause ??= object.unknownProperties;
  }
  return unknownCause && new Unknown(unknownCause);
}

/** Calls a proxy's trap with its target and `args`. Without the trap, it runs `otherwise`. */
function callTrap(
  run: Run,
  { target, handler }: ProxyValue,
  name: Trap,
  args: Value[],
  otherwise: () => Value,
): Value {
  const trap = get(run, handler, name);
  return isNullish(trap) ? otherwise() : call(run, trap, handler, [target, ...args]);
}

export function get(run: Run, target: Value, key: Key, receiver = target): Value {
  if (target instanceof LazyProxy) return get(run, target.target(), key);
  if (target instanceof Unknown) {
    return lift(target, (each) => (isNullish(each) ? undefined : get(run, each, key)));
  }
  if (isNullish(target)) {
    run.errors.raise('TypeError', `Cannot read properties of ${target} (reading '${String(key)}')`);
  }
  if (typeof target === 'string') {
    if (key === 'length') return target.length;
    if (isArrayIndex(key)) return target[Number(key)];
  }
  const found = lookUp(isPrimitive(target) ? run.realm.prototypeOf(target) : target, key);
  if (found instanceof Unknown) return found;
  if (found instanceof ProxyValue) {
    const fromTarget = (): Value => get(run, found.target, key, receiver);
    return callTrap(run, found, 'get', [key, receiver], fromTarget);
  }
  return found?.getter ? call(run, found.getter, receiver, []) : found?.value;
}

/** `target[key]`, converting `key` to a property key first. */
export function getComputed(run: Run, target: Value, key: Value): Value {
  if (typeof key === 'string') return get(run, target, key);
  return lift(toKey(run, key), (known) => get(run, target, known as Key));
}

export function set(run: Run, target: Value, key: Key, value: Value, receiver?: Value): void {
  if (target instanceof LazyProxy) return set(run, target.target(), key, value);
  if (target instanceof Unknown) {
    if (!target.alternatives) return;
    run.paths.across(target, (each) => void set(run, each, key, value));
    return;
  }
  if (!(target instanceof ObjectValue)) {
    run.errors.raise('TypeError', `Cannot set property '${String(key)}' of ${String(target)}`);
  }
  const found = lookUp(target, key);
  const owner = receiver instanceof ObjectValue ? receiver : target;
  if (found instanceof ProxyValue) {
    const toTarget = (): Value => void set(run, found.target, key, value, owner);
    callTrap(run, found, 'set', [key, value, owner], toTarget);
    return;
  }
  const property = found instanceof Unknown ? undefined : found;
  if (property?.setter) {
    call(run, property.setter, owner, [value]);
    return;
  }
  if (owner.frozen || property?.readOnly || property?.getter) {
    run.errors.raise('TypeError', `Cannot assign to read only property '${String(key)}'`);
  }
  if (!owner.extensible && hasOwn(owner, key) === false) {
    run.errors.raise('TypeError', `Cannot add property ${String(key)}, object is not extensible`);
  }
  if (owner instanceof ArrayValue) chargeForGrowth(run, owner, key, value);
  owner.put(key, value, owner.getOwn(key)?.enumerable ?? true);
}

function chargeForGrowth(run: Run, array: ArrayValue, key: Key, value: Value): void {
  if (key === 'length' && !(value instanceof Unknown)) {
    if (typeof value !== 'number' || value >>> 0 !== value) {
      run.errors.raise('RangeError', 'Invalid array length');
    }
    run.budget.allocate('array', value);
  } else if (isArrayIndex(key) && Number(key) > array.items.length) {
    run.budget.allocate('array', Number(key));
  }
}

export function setComputed(run: Run, target: Value, key: Value, value: Value): void {
  const known = toKey(run, key);
  if (!(known instanceof Unknown)) return set(run, target, known, value);
  run.paths.across(known, (each) => {
    if (each instanceof Unknown) invalidate(target, each.cause);
    else set(run, target, each as Key, value);
    return undefined;
  });
}

function invalidate(target: Value, cause: UnknownCause): void {
  lift(target, (each) => void (each instanceof ObjectValue && each.invalidate(cause)));
}

/** The `in` operator. */
export function has(run: Run, target: ObjectValue, key: Key): boolean | Unknown {
  const found = lookUp(target, key);
  if (!(found instanceof ProxyValue)) return presence(found);
  return truthOf(callTrap(run, found, 'has', [key], () => has(run, found.target, key)));
}

export function hasOwn(target: ObjectValue, key: Key): boolean | Unknown {
  return presence(
    target.getOwn(key) ?? (target.unknownProperties && new Unknown(target.unknownProperties)),
  );
}

function presence(found: Property | Unknown | undefined): boolean | Unknown {
  if (found instanceof Unknown) return found;
  return found?.uncertainty ? new Unknown(found.uncertainty) : found !== undefined;
}

/** Own enumerable string keys, as `Object.keys` returns them. */
export function enumerableKeys(target: ObjectValue): Item[] {
  if (target instanceof ArrayValue && target.uncertainty) return [unknownItems(target.uncertainty)];
  const keys = target.ownKeys().flatMap((key): Item[] => {
    const property = target.getOwn(key);
    if (typeof key !== 'string' || !property?.enumerable) return [];
    return [property.uncertainty ? new UncertainItem(key, property.uncertainty) : key];
  });
  return target.unknownProperties ? [...keys, unknownItems(target.unknownProperties)] : keys;
}

/** Copies as `{ ...source }` does, or as `Object.assign` does when `write` is `set`. */
export function copyProperties(
  run: Run,
  target: ObjectValue,
  source: Value,
  write: (key: Key, value: Value) => void = (key, value) => target.put(key, value),
): void {
  if (source instanceof Unknown) {
    if (!source.alternatives) return target.invalidate(source.cause);
    run.paths.across(source, (each) => void copyProperties(run, target, each, write));
    return;
  }
  if (typeof source === 'string') source.split('').forEach((unit, at) => write(String(at), unit));
  if (!(source instanceof ObjectValue)) return;
  const unknownCause =
    source.unknownProperties ?? (source instanceof ArrayValue ? source.uncertainty : undefined);
  if (unknownCause) target.invalidate(unknownCause);
  for (const key of source.ownKeys()) {
    const property = source.getOwn(key);
    if (!property?.enumerable) continue;
    run.budget.tick();
    const value = get(run, source, key);
    if (!property.uncertainty) {
      write(key, value);
      continue;
    }
    const previous = target.getOwn(key);
    target.define(key, {
      value: either([previous?.value, value], property.uncertainty),
      enumerable: true,
      uncertainty: previous ? previous.uncertainty : property.uncertainty,
    });
  }
}

export const isNullish = (value: Value): value is Primitive & (null | undefined) =>
  value === undefined || value === null;
