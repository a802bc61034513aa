import { itemsOf, iterateCollection, visitItem } from '../operations/iteration.js';
import { get, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import {
  CollectionValue,
  either,
  lift,
  ObjectValue,
  UncertainItem,
  Unknown,
} from '../values/index.js';
import type { Value } from '../values/index.js';
import { iteratorOf } from './array.js';
import {
  defineConstructor,
  defineGetter,
  defineMethods,
  markUnmodelled,
  receiverOf,
} from './define.js';
import type { Method, Methods } from './define.js';

type Kind = CollectionValue['kind'];

function has({ entries, unknownKeys }: CollectionValue, key: Value): Value {
  if (entries.size === 0 && !unknownKeys) return false;
  return lift(key, (known) => {
    const entry = entries.get(known);
    const cause = entry ? entry.uncertainty : unknownKeys;
    return cause ? new Unknown(cause) : entry !== undefined;
  });
}

function read({ entries, unknownKeys }: CollectionValue, key: Value): Value {
  return lift(key, (known) => {
    const entry = entries.get(known);
    if (!entry) return unknownKeys && new Unknown(unknownKeys);
    if (!entry.uncertainty) return entry.value;
    return either([entry.value, unknownKeys && new Unknown(unknownKeys)], entry.uncertainty);
  });
}

function size({ entries, unknownKeys }: CollectionValue): Value {
  const cause =
    unknownKeys ?? [...entries.values()].find(({ uncertainty }) => uncertainty)?.uncertainty;
  return cause ? new Unknown(cause) : entries.size;
}

function methodsOf(run: Run, kind: Kind): Methods {
  const collection = (self: Value): CollectionValue => receiverOf(run, self, CollectionValue);
  const listing =
    (project: (key: Value, value: Value) => Value): Method =>
    (self) =>
      iteratorOf(run, [...iterateCollection(collection(self), project)]);
  const entries = listing((key, value) => run.create.array([key, value]));
  const values = listing((_, value) => value);
  const store: Method = (self, [key, value]) => {
    collection(self).set(key, kind === 'Set' ? key : value);
    return self;
  };
  return {
    ...(kind === 'Set' ? { add: store } : { set: store }),
    ...(kind === 'Map' && { get: (self: Value, [key]: Value[]) => read(collection(self), key) }),
    has: (self, [key]) => has(collection(self), key),
    delete: (self, [key]) => {
      const present = has(collection(self), key);
      collection(self).delete(key);
      return present;
    },
    clear: (self) => void collection(self).clear(),
    forEach: (self, [callback, receiver]) => {
      const pair = (key: Value, value: Value): Value => run.create.array([value, key]);
      for (const item of iterateCollection(collection(self), pair)) {
        visitItem(run, item, (each) => {
          call(run, callback, receiver, [get(run, each, '0'), get(run, each, '1'), self]);
          return undefined;
        });
      }
      return undefined;
    },
    keys: listing((key) => key),
    values,
    entries,
    [Symbol.iterator]: kind === 'Set' ? values : entries,
  };
}

export function makeCollection(
  run: Run,
  kind: Kind,
  prototype: ObjectValue,
  source: Value,
): CollectionValue {
  const created = new CollectionValue(prototype, kind);
  for (const item of isNullish(source) ? [] : itemsOf(run, source)) {
    const [element, uncertainty] =
      item instanceof UncertainItem ? [item.value, item.cause] : [item];
    if (kind === 'Set') created.set(element, element, uncertainty);
    else created.set(get(run, element, '0'), get(run, element, '1'), uncertainty);
  }
  return created;
}

/** Weak collections are modelled as strong ones, since code cannot observe garbage collection. */
export function installCollection(run: Run, kind: Kind, weak: boolean): Value {
  const name = weak ? (`Weak${kind}` as const) : kind;
  const strong = kind === 'Map' ? run.realm.map : run.realm.set;
  const prototype = weak ? run.create.instance(run.realm.object) : strong;
  const constructor = defineConstructor(run, name, prototype, {
    construct: ([source], instancePrototype) =>
      makeCollection(run, kind, instancePrototype, source),
  });
  defineMethods(run, prototype, methodsOf(run, kind));
  if (!weak) {
    defineGetter(run, prototype, 'size', (self) => size(receiverOf(run, self, CollectionValue)));
  }
  prototype.put(Symbol.toStringTag, name, false);
  markUnmodelled(constructor, globalThis[name], name);
  markUnmodelled(prototype, globalThis[name].prototype, `${name}.prototype`);
  return constructor;
}
