import { known, knownKey, knownObject } from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { flatMapItems, itemsOf, visitItem } from '../operations/iteration.js';
import {
  copyProperties,
  enumerableKeys,
  get,
  getComputed,
  hasOwn,
} from '../operations/properties.js';
import { isNullish, set, setComputed } from '../operations/properties.js';
import { isPrivateKey } from '../classes/classes.js';
import { Undecided } from '../run/signals.js';
import { ArrayValue, FunctionValue, isPrimitive, lift, ObjectValue } from '../values/index.js';
import { truthOf, unknownItems, type Item, type Key, type Value } from '../values/index.js';
import {
  defineConstructor,
  defineMethods,
  markUnmodelled,
  fromHost,
  type Method,
} from './define.js';

/** Boxes a primitive, as far as its own keys go. */
function asObject(vm: Interpreter, value: Value): ObjectValue {
  if (isNullish(value)) vm.raise('TypeError', 'Cannot convert undefined or null to object');
  if (!isPrimitive(value)) return knownObject(vm, value);
  return fromHost(vm, { ...Object(value) }) as ObjectValue;
}

export function defineProperty(vm: Interpreter, target: Value, key: Value, given: Value): Value {
  const object = knownObject(vm, target);
  const name = knownKey(vm, key);
  const descriptor = knownObject(vm, given);
  const previous = object.getOwn(name);
  const field = (part: string, fallback: Value): Value =>
    known(hasOwn(descriptor, part)) ? get(vm, descriptor, part) : fallback;
  const enumerable = known(truthOf(field('enumerable', previous?.enumerable)));
  const getter = field('get', descriptor.getOwn('value') ? undefined : previous?.getter);
  const setter = field('set', descriptor.getOwn('value') ? undefined : previous?.setter);
  if (getter !== undefined || setter !== undefined) {
    object.define(name, { getter, setter, enumerable });
  } else {
    const writable = known(truthOf(field('writable', previous && !previous.readOnly)));
    object.define(name, {
      value: field('value', previous?.value),
      enumerable,
      readOnly: !writable,
    });
  }
  return object;
}

export function describeProperty(vm: Interpreter, target: Value, key: Value): Value {
  const object = asObject(vm, target);
  const name = knownKey(vm, key);
  const property = known(hasOwn(object, name)) ? object.getOwn(name) : undefined;
  if (!property) return undefined;
  const { getter, setter, enumerable, value, readOnly } = property;
  const kind =
    (getter ?? setter)
      ? { get: getter, set: setter }
      : { value, writable: !readOnly && !object.frozen };
  return vm.object(Object.entries({ ...kind, enumerable, configurable: !object.frozen }));
}

export function ownKeys(vm: Interpreter, target: Value, type?: 'string' | 'symbol'): Value {
  const object = asObject(vm, target);
  const keys: Item[] = object
    .ownKeys()
    .filter((key) => !isPrivateKey(key) && (type === undefined || typeof key === type));
  const uncertainty =
    object.unknownProperties ??
    object
      .ownKeys()
      .map((key) => object.getOwn(key)?.uncertainty)
      .find(Boolean);
  if (uncertainty) return vm.array([unknownItems(uncertainty)]);
  return vm.array(object instanceof ArrayValue && type !== 'symbol' ? [...keys, 'length'] : keys);
}

export function prototypeOf(vm: Interpreter, value: Value): Value {
  if (isPrimitive(value) && !isNullish(value)) return vm.realm.prototypeOf(value);
  return asObject(vm, value).prototype;
}

function setPrototypeOf(vm: Interpreter, target: Value, prototype: Value): Value {
  const object = knownObject(vm, target);
  const parent = prototype === null ? null : knownObject(vm, prototype);
  for (let link = parent; link; link = link.prototype) {
    if (link === object) vm.raise('TypeError', 'Cyclic __proto__ value');
  }
  object.setPrototype(parent);
  return object;
}

function defineProperties(vm: Interpreter, target: Value, descriptors: Value): Value {
  const source = knownObject(vm, descriptors);
  if (source.unknownProperties) throw new Undecided(source.unknownProperties);
  for (const key of source.ownKeys()) defineProperty(vm, target, key, get(vm, source, key));
  return target;
}

function tagOf(vm: Interpreter, value: Value): string {
  if (isNullish(value)) return value === null ? 'Null' : 'Undefined';
  if (isPrimitive(value)) return Object.prototype.toString.call(value).slice('[object '.length, -1);
  const object = knownObject(vm, value);
  if (object instanceof ArrayValue) return 'Array';
  if (object instanceof FunctionValue) return 'Function';
  const tag = known(get(vm, object, Symbol.toStringTag));
  if (typeof tag === 'string') return tag;
  for (let link = object.prototype; link; link = link.prototype) {
    if (link === vm.realm.errors.Error) return 'Error';
    if (link === vm.realm.regExp) return 'RegExp';
  }
  return 'Object';
}

function installPrototype(vm: Interpreter): void {
  const prototype = vm.realm.object;
  const hasOwnProperty: Method = (self, [key]) => hasOwn(asObject(vm, self), knownKey(vm, key));
  const propertyIsEnumerable: Method = (self, [key]) => {
    const descriptor = describeProperty(vm, self, key);
    return descriptor === undefined ? false : get(vm, descriptor, 'enumerable');
  };
  const isPrototypeOf: Method = (self, [value]) => {
    let link = isPrimitive(value) ? null : knownObject(vm, value).prototype;
    while (link && link !== self) link = link.prototype;
    return link !== null;
  };
  const toString: Method = (self) => `[object ${tagOf(vm, self)}]`;
  const valueOf: Method = (self) => self;
  const methods = { hasOwnProperty, propertyIsEnumerable, isPrototypeOf, toString, valueOf };
  defineMethods(vm, prototype, methods);
  prototype.define('__proto__', {
    getter: vm.native('__proto__', { invoke: (self) => prototypeOf(vm, self) }),
    setter: vm.native('__proto__', { invoke: (self, [given]) => setPrototypeOf(vm, self, given) }),
    enumerable: false,
  });
}

export function installObject(vm: Interpreter): Value {
  installPrototype(vm);
  const make = (value: Value): Value => {
    if (isNullish(value)) return vm.object();
    return isPrimitive(value) ? vm.unsupported('boxed primitives') : value;
  };
  const constructor = defineConstructor(vm, 'Object', vm.realm.object, {
    invoke: (_, [value]) => make(value),
    construct: ([value], prototype) =>
      isNullish(value) ? new ObjectValue(prototype) : make(value),
  });
  const listing =
    (entry: (key: Value, object: ObjectValue) => Value): Method =>
    (_, [target]) =>
      lift(target, (each) => {
        const object = asObject(vm, each);
        return vm.array(flatMapItems(vm, enumerableKeys(object), (key) => [entry(key, object)]));
      });

  defineMethods(vm, constructor, {
    keys: listing((key) => key),
    values: listing((key, object) => getComputed(vm, object, key)),
    entries: listing((key, object) => vm.array([key, getComputed(vm, object, key)])),
    fromEntries: (_, [entries]) => {
      const object = vm.object();
      for (const item of itemsOf(vm, entries)) {
        visitItem(vm, item, (entry) => {
          setComputed(vm, object, get(vm, entry, '0'), get(vm, entry, '1'));
          return undefined;
        });
      }
      return object;
    },
    assign: {
      mutates: 'first',
      invoke: (_, [target, ...sources]) => {
        const object = knownObject(vm, target);
        const write = (key: Key, value: Value): void => set(vm, object, key, value);
        for (const source of sources) copyProperties(vm, object, source, write);
        return object;
      },
    },
    create: (_, [prototype, descriptors]) => {
      const object = new ObjectValue(prototype === null ? null : knownObject(vm, prototype));
      return descriptors === undefined ? object : defineProperties(vm, object, descriptors);
    },
    freeze: (_, [value]) => {
      if (value instanceof ObjectValue && !vm.paths.uncertainty) value.frozen = true;
      return value;
    },
    isFrozen: (_, [value]) => isPrimitive(value) || knownObject(vm, value).frozen,
    is: (_, [a, b]) => Object.is(known(a), known(b)),
    hasOwn: (_, [target, key]) => hasOwn(asObject(vm, target), knownKey(vm, key)),
    defineProperty: {
      mutates: 'first',
      invoke: (_, [target, key, descriptor]) => defineProperty(vm, target, key, descriptor),
    },
    defineProperties: {
      mutates: 'first',
      invoke: (_, [target, descriptors]) => defineProperties(vm, target, descriptors),
    },
    getOwnPropertyDescriptor: (_, [target, key]) => describeProperty(vm, target, key),
    getOwnPropertyNames: (_, [target]) => ownKeys(vm, target, 'string'),
    getOwnPropertySymbols: (_, [target]) => ownKeys(vm, target, 'symbol'),
    getPrototypeOf: (_, [target]) => prototypeOf(vm, target),
    setPrototypeOf: {
      mutates: 'first',
      invoke: (_, [target, prototype]) => setPrototypeOf(vm, target, prototype),
    },
  });
  markUnmodelled(constructor, Object, 'Object');
  markUnmodelled(vm.realm.object, Object.prototype, 'Object.prototype');
  return constructor;
}
