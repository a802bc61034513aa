import { isPrivateKey } from '../classes/classes.js';
import { known, knownKey, knownObject } from '../operations/conversions.js';
import { flatMapItems, itemsOf, visitItem } from '../operations/iteration.js';
import {
  copyProperties,
  enumerableKeys,
  get,
  getComputed,
  hasOwn,
  isNullish,
  set,
  setComputed,
} from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Undecided } from '../run/signals.js';
import {
  ArrayValue,
  BoxedValue,
  FunctionValue,
  isPrimitive,
  lift,
  ObjectValue,
  truthOf,
  UncertainItem,
  unknownItems,
} from '../values/index.js';
import type { Item, Key, Value } from '../values/index.js';
import { defineConstructor, defineMethods, markUnmodelled } from './define.js';
import type { Method } from './define.js';

function asObject(run: Run, value: Value): ObjectValue {
  if (isNullish(value)) run.errors.raise('TypeError', 'Cannot convert undefined or null to object');
  return isPrimitive(value) ? run.create.boxed(value) : knownObject(run, value);
}

export function defineProperty(run: Run, target: Value, key: Value, given: Value): Value {
  const object = knownObject(run, target);
  const name = knownKey(run, key);
  const descriptor = knownObject(run, given);
  const previous = object.getOwn(name);
  const field = (part: string, fallback: Value): Value =>
    known(hasOwn(descriptor, part)) ? get(run, descriptor, part) : fallback;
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

export function describeProperty(run: Run, target: Value, key: Value): Value {
  const object = asObject(run, target);
  const name = knownKey(run, key);
  const property = known(hasOwn(object, name)) ? object.getOwn(name) : undefined;
  if (!property) return undefined;
  const { getter, setter, enumerable, value, readOnly } = property;
  const kind =
    (getter ?? setter)
      ? { get: getter, set: setter }
      : { value, writable: !readOnly && !object.frozen };
  return run.create.object(Object.entries({ ...kind, enumerable, configurable: !object.frozen }));
}

export function ownKeys(run: Run, target: Value, type?: 'string' | 'symbol'): Value {
  const object = asObject(run, target);
  const keys: Item[] = object
    .ownKeys()
    .filter((key) => !isPrivateKey(key) && (type === undefined || typeof key === type));
  const uncertainty =
    object.unknownProperties ??
    object
      .ownKeys()
      .map((key) => object.getOwn(key)?.uncertainty)
      .find(Boolean);
  if (uncertainty) return run.create.array([unknownItems(uncertainty)]);
  return run.create.array(
    object instanceof ArrayValue && type !== 'symbol' ? [...keys, 'length'] : keys,
  );
}

export function prototypeOf(run: Run, value: Value): Value {
  if (isPrimitive(value) && !isNullish(value)) return run.realm.prototypeOf(value);
  return asObject(run, value).prototype;
}

export function setPrototypeOf(run: Run, target: Value, prototype: Value): Value {
  const object = knownObject(run, target);
  const parent = prototype === null ? null : knownObject(run, prototype);
  for (let link = parent; link; link = link.prototype) {
    if (link === object) run.errors.raise('TypeError', 'Cyclic __proto__ value');
  }
  object.setPrototype(parent);
  return object;
}

function defineProperties(run: Run, target: Value, descriptors: Value): Value {
  const source = knownObject(run, descriptors);
  if (source.unknownProperties) throw new Undecided(source.unknownProperties);
  for (const key of source.ownKeys()) defineProperty(run, target, key, get(run, source, key));
  return target;
}

function describeProperties(run: Run, target: Value): Value {
  const descriptors = run.create.object();
  for (const key of itemsOf(run, ownKeys(run, target))) {
    if (key instanceof UncertainItem) throw new Undecided(key.cause);
    descriptors.put(knownKey(run, key), describeProperty(run, target, key));
  }
  return descriptors;
}

function tagOf(run: Run, value: Value): string {
  if (isNullish(value)) return value === null ? 'Null' : 'Undefined';
  if (isPrimitive(value)) return Object.prototype.toString.call(value).slice('[object '.length, -1);
  const object = knownObject(run, value);
  if (object instanceof BoxedValue) return tagOf(run, object.primitive);
  if (object instanceof ArrayValue) return 'Array';
  if (object instanceof FunctionValue) return 'Function';
  const tag = known(get(run, object, Symbol.toStringTag));
  if (typeof tag === 'string') return tag;
  for (let link = object.prototype; link; link = link.prototype) {
    if (link === run.realm.errors.Error) return 'Error';
    if (link === run.realm.regExp) return 'RegExp';
  }
  return 'Object';
}

function installPrototype(run: Run): void {
  const prototype = run.realm.object;
  const hasOwnProperty: Method = (self, [key]) => hasOwn(asObject(run, self), knownKey(run, key));
  const propertyIsEnumerable: Method = (self, [key]) => {
    const descriptor = describeProperty(run, self, key);
    return descriptor === undefined ? false : get(run, descriptor, 'enumerable');
  };
  const isPrototypeOf: Method = (self, [value]) => {
    let link = isPrimitive(value) ? null : knownObject(run, value).prototype;
    while (link && link !== self) link = link.prototype;
    return link !== null;
  };
  const toString: Method = (self) => `[object ${tagOf(run, self)}]`;
  const valueOf: Method = (self) => self;
  const methods = { hasOwnProperty, propertyIsEnumerable, isPrototypeOf, toString, valueOf };
  const __defineGetter__: Method = (self, [key, getter]) =>
    void knownObject(run, self).define(knownKey(run, key), { getter, enumerable: true });
  defineMethods(run, prototype, { ...methods, __defineGetter__ });
  prototype.define('__proto__', {
    getter: run.create.native('__proto__', { invoke: (self) => prototypeOf(run, self) }),
    setter: run.create.native('__proto__', {
      invoke: (self, [given]) => setPrototypeOf(run, self, given),
    }),
    enumerable: false,
  });
}

export function installObject(run: Run): Value {
  installPrototype(run);
  const make = (value: Value): Value => {
    if (isNullish(value)) return run.create.object();
    return isPrimitive(value) ? run.create.boxed(value) : value;
  };
  const constructor = defineConstructor(run, 'Object', run.realm.object, {
    invoke: (_, [value]) => make(value),
    construct: ([value], prototype) =>
      isNullish(value) ? run.create.instance(prototype) : make(value),
  });
  const listing =
    (entry: (key: Value, object: ObjectValue) => Value): Method =>
    (_, [target]) =>
      lift(target, (each) => {
        const object = asObject(run, each);
        return run.create.array(
          flatMapItems(run, enumerableKeys(object), (key) => [entry(key, object)]),
        );
      });

  defineMethods(run, constructor, {
    keys: listing((key) => key),
    values: listing((key, object) => getComputed(run, object, key)),
    entries: listing((key, object) => run.create.array([key, getComputed(run, object, key)])),
    fromEntries: (_, [entries]) => {
      const object = run.create.object();
      for (const item of itemsOf(run, entries)) {
        visitItem(run, item, (entry) => {
          setComputed(run, object, get(run, entry, '0'), get(run, entry, '1'));
          return undefined;
        });
      }
      return object;
    },
    assign: {
      mutates: 'first',
      invoke: (_, [target, ...sources]) => {
        const object = knownObject(run, target);
        const write = (key: Key, value: Value): void => set(run, object, key, value);
        for (const source of sources) copyProperties(run, object, source, write);
        return object;
      },
    },
    create: (_, [prototype, descriptors]) => {
      const object = run.create.instance(prototype === null ? null : knownObject(run, prototype));
      return descriptors === undefined ? object : defineProperties(run, object, descriptors);
    },
    freeze: (_, [value]) => {
      if (value instanceof ObjectValue && !run.paths.uncertainty) value.frozen = true;
      return value;
    },
    preventExtensions: (_, [value]) => {
      if (value instanceof ObjectValue && !run.paths.uncertainty) value.extensible = false;
      return value;
    },
    isExtensible: (_, [value]) => {
      const object = isPrimitive(value) ? undefined : knownObject(run, value);
      return object !== undefined && object.extensible && !object.frozen;
    },
    isFrozen: (_, [value]) => isPrimitive(value) || knownObject(run, value).frozen,
    is: (_, [a, b]) => Object.is(known(a), known(b)),
    hasOwn: (_, [target, key]) => hasOwn(asObject(run, target), knownKey(run, key)),
    defineProperty: {
      mutates: 'first',
      invoke: (_, [target, key, descriptor]) => defineProperty(run, target, key, descriptor),
    },
    defineProperties: {
      mutates: 'first',
      invoke: (_, [target, descriptors]) => defineProperties(run, target, descriptors),
    },
    getOwnPropertyDescriptor: (_, [target, key]) => describeProperty(run, target, key),
    getOwnPropertyDescriptors: (_, [target]) => describeProperties(run, target),
    getOwnPropertyNames: (_, [target]) => ownKeys(run, target, 'string'),
    getOwnPropertySymbols: (_, [target]) => ownKeys(run, target, 'symbol'),
    getPrototypeOf: (_, [target]) => prototypeOf(run, target),
    setPrototypeOf: {
      mutates: 'first',
      invoke: (_, [target, prototype]) => setPrototypeOf(run, target, prototype),
    },
  });
  markUnmodelled(constructor, Object, 'Object');
  markUnmodelled(run.realm.object, Object.prototype, 'Object.prototype');
  return constructor;
}
