import type { UnknownCause } from '../../model/index.js';
import { call } from '../syntax/calls.js';
import { toKey } from './conversions.js';
import type { Interpreter } from '../run/run.js';
import {
  ArrayValue,
  either,
  FunctionValue,
  isArrayIndex,
  isPrimitive,
  lift,
} from '../values/index.js';
import { ObjectValue, UncertainItem, LazyProxy, Unknown, unknownItems } from '../values/index.js';
import type { Item, Key, Primitive, Property, Value } from '../values/index.js';

/** Finds a property along the prototype chain, or the reason why we cannot tell. */
function lookUp(start: ObjectValue | null, key: Key): Property | Unknown | undefined {
  let hidden: UnknownCause | undefined;
  for (let object = start; object; object = object.prototype) {
    const property = object.getOwn(key);
    // Unknown code may add data to an object, but is trusted not to shadow its methods.
    const isMethod = property?.getter !== undefined || property?.value instanceof FunctionValue;
    if (property && (!hidden || isMethod)) return property;
    hidden ??= object.unknownProperties;
  }
  return hidden && new Unknown(hidden);
}

export function get(vm: Interpreter, target: Value, key: Key, receiver = target): Value {
  if (target instanceof LazyProxy) return get(vm, target.target(), key);
  if (target instanceof Unknown) {
    return lift(target, (each) => (isNullish(each) ? undefined : get(vm, each, key)));
  }
  if (isNullish(target)) {
    vm.raise('TypeError', `Cannot read properties of ${target} (reading '${String(key)}')`);
  }
  if (typeof target === 'string') {
    if (key === 'length') return target.length;
    if (isArrayIndex(key)) return target[Number(key)];
  }
  const found = lookUp(isPrimitive(target) ? vm.realm.prototypeOf(target) : target, key);
  if (found instanceof Unknown) return found;
  return found?.getter ? call(vm, found.getter, receiver, []) : found?.value;
}

/** `target[key]`, for a key that is any value. */
export function getComputed(vm: Interpreter, target: Value, key: Value): Value {
  return lift(toKey(vm, key), (known) => get(vm, target, known as Key));
}

export function set(vm: Interpreter, target: Value, key: Key, value: Value): void {
  if (target instanceof LazyProxy) return set(vm, target.target(), key, value);
  if (target instanceof Unknown) {
    if (!target.alternatives) return;
    vm.paths.across(target, (each) => void set(vm, each, key, value));
    return;
  }
  if (!(target instanceof ObjectValue)) {
    vm.raise('TypeError', `Cannot set property '${String(key)}' of ${String(target)}`);
  }
  const found = lookUp(target, key);
  const property = found instanceof Unknown ? undefined : found;
  if (property?.setter) {
    call(vm, property.setter, target, [value]);
    return;
  }
  if (target.frozen || property?.readOnly || property?.getter) {
    vm.raise('TypeError', `Cannot assign to read only property '${String(key)}'`);
  }
  if (target instanceof ArrayValue) chargeForGrowth(vm, target, key, value);
  target.put(key, value, target.getOwn(key)?.enumerable ?? true);
}

function chargeForGrowth(vm: Interpreter, array: ArrayValue, key: Key, value: Value): void {
  if (key === 'length' && !(value instanceof Unknown)) {
    if (typeof value !== 'number' || value >>> 0 !== value) {
      vm.raise('RangeError', 'Invalid array length');
    }
    vm.allocate('array', value);
  } else if (isArrayIndex(key) && Number(key) > array.items.length) {
    vm.allocate('array', Number(key));
  }
}

export function setComputed(vm: Interpreter, target: Value, key: Value, value: Value): void {
  const known = toKey(vm, key);
  if (!(known instanceof Unknown)) return set(vm, target, known, value);
  vm.paths.across(known, (each) => {
    if (each instanceof Unknown) invalidate(target, each.cause);
    else set(vm, target, each as Key, value);
    return undefined;
  });
}

function invalidate(target: Value, cause: UnknownCause): void {
  lift(target, (each) => void (each instanceof ObjectValue && each.invalidate(cause)));
}

/** The `in` operator. */
export function has(target: ObjectValue, key: Key): boolean | Unknown {
  return presence(lookUp(target, key));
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

/** Own enumerable string keys, as `Object.keys` gives them. */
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
  vm: Interpreter,
  target: ObjectValue,
  source: Value,
  write: (key: Key, value: Value) => void = (key, value) => target.put(key, value),
): void {
  if (source instanceof Unknown) {
    if (!source.alternatives) return target.invalidate(source.cause);
    vm.paths.across(source, (each) => void copyProperties(vm, target, each, write));
    return;
  }
  if (typeof source === 'string') source.split('').forEach((unit, at) => write(String(at), unit));
  if (!(source instanceof ObjectValue)) return;
  const hidden =
    source.unknownProperties ?? (source instanceof ArrayValue ? source.uncertainty : undefined);
  if (hidden) target.invalidate(hidden);
  for (const key of source.ownKeys()) {
    const property = source.getOwn(key);
    if (!property?.enumerable) continue;
    vm.tick();
    const value = get(vm, source, key);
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
