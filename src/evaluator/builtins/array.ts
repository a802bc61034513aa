import { call } from '../syntax/calls.js';
import { known, knownNumber, knownText } from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { flatMapItems, itemsOf } from '../operations/iteration.js';
import { get, isNullish } from '../operations/properties.js';
import { Undecided } from '../run/signals.js';
import { ArrayValue, itemAt, IteratorValue, lift, ObjectValue } from '../values/index.js';
import { alternativesOf, Unknown, type Item, type Value } from '../values/index.js';
import { callbackMethods } from './array-callbacks.js';
import { defineConstructor, defineMethods, markUnmodelled, knownElements } from './define.js';
import { receiverOf, type Methods } from './define.js';

export const iteratorOf = (vm: Interpreter, items: Item[]): Value =>
  new IteratorValue(vm.realm.iterator, vm.array(items));

/** An element's own elements, if it is an array. An unknown one may be an array of any length. */
export function flattened(vm: Interpreter, value: Value, depth: number): Item[] {
  const mayBeArray = (each: Value): boolean =>
    each instanceof ArrayValue || each instanceof Unknown;
  if (depth < 1 || !alternativesOf(value).some(mayBeArray)) return [value];
  const lists = lift(value, (each) => (each instanceof ArrayValue ? each : vm.array([each])));
  if (depth === 1 || !(value instanceof ArrayValue)) return itemsOf(vm, lists);
  return vm.nested(() => flatMapItems(vm, value.items, (each) => flattened(vm, each, depth - 1)));
}

function mutators(vm: Interpreter): Methods {
  const editable = (self: Value): ArrayValue => {
    const array = receiverOf(vm, self, ArrayValue);
    if (array.frozen) vm.raise('TypeError', 'Cannot change a frozen array');
    return array;
  };
  const editing = (
    change: (values: Value[], args: Value[], self: ArrayValue) => Value,
  ): Methods[string] => ({
    mutates: 'self',
    invoke: (self, args) => {
      const array = editable(self);
      if (array.uncertainty) throw new Undecided(array.uncertainty);
      return array.edit((values) => change(values, args, array));
    },
  });
  return {
    push: {
      invokeWithItems: (self, items) => {
        const array = editable(self);
        if (array.items.length % 1024 === 0 || items.length > 1) {
          vm.allocate('array', array.items.length + items.length);
        }
        if (items.length > 0) array.sites[array.items.length] = vm.node;
        array.append(items);
        return get(vm, array, 'length');
      },
    },
    unshift: {
      invokeWithItems: (self, items) => {
        const array = editable(self);
        vm.allocate('array', array.items.length + items.length);
        array.replace([...items, ...array.items]);
        return get(vm, array, 'length');
      },
    },
    reverse: (self) => {
      const array = editable(self);
      array.replace(array.items.toReversed());
      return array;
    },
    pop: editing((values) => values.pop()),
    shift: editing((values) => values.shift()),
    splice: editing((values, args) => {
      const [start, count, ...added] = args;
      const removed = args.length === 1 ? values.length : knownNumber(vm, count);
      vm.allocate('array', values.length + added.length);
      return vm.array(values.splice(knownNumber(vm, start), removed, ...added));
    }),
    fill: editing((values, [value, start, end], self) => {
      values.fill(value, position(vm, start), position(vm, end));
      return self;
    }),
    sort: editing((values, [compare], self) => {
      self.replace(sorted(vm, values, compare));
      return self;
    }),
  };
}

const position = (vm: Interpreter, value: Value): number | undefined =>
  value === undefined ? undefined : knownNumber(vm, value);

function sorted(vm: Interpreter, values: Value[], compare: Value): Value[] {
  return values.toSorted((a, b) => {
    vm.tick();
    if (compare !== undefined) return knownNumber(vm, call(vm, compare, undefined, [a, b]));
    const [first, second] = [knownText(vm, a), knownText(vm, b)];
    return Number(first > second) - Number(first < second);
  });
}

function readers(vm: Interpreter): Methods {
  const items = (self: Value): readonly Item[] => receiverOf(vm, self, ArrayValue).items;
  const elements = (self: Value): Value[] => knownElements(vm, self);
  const join = (self: Value, separator: Value): string => {
    const parts = elements(self).map((each) => (isNullish(each) ? '' : knownText(vm, each)));
    const glue = separator === undefined ? ',' : knownText(vm, separator);
    vm.allocate(
      'string',
      parts.reduce((sum, part) => sum + part.length + glue.length, 0),
    );
    return parts.join(glue);
  };
  const values = (self: Value): Value => iteratorOf(vm, [...items(self)]);
  return {
    concat: {
      invokeWithItems: (self, args) =>
        vm.array([...items(self), ...flatMapItems(vm, args, (each) => flattened(vm, each, 1))]),
    },
    flat: (self, [depth]) => {
      const levels = position(vm, depth) ?? 1;
      return vm.array(flatMapItems(vm, items(self), (each) => flattened(vm, each, levels)));
    },
    slice: (self, [start, end]) => {
      if (!start && end === undefined) return vm.array([...items(self)]);
      return vm.array(elements(self).slice(position(vm, start), position(vm, end)));
    },
    at: (self, [index]) => elements(self).at(knownNumber(vm, index)),
    includes: (self, [wanted, from]) => {
      if (from === undefined && items(self).includes(known(wanted))) return true;
      return elements(self).map(known).includes(known(wanted), position(vm, from));
    },
    indexOf: (self, [wanted, from]) =>
      elements(self).map(known).indexOf(known(wanted), position(vm, from)),
    lastIndexOf: (self, [wanted, from]) =>
      elements(self)
        .map(known)
        .lastIndexOf(known(wanted), position(vm, from) ?? Infinity),
    join: (self, [separator]) => join(self, separator),
    toString: (self: Value) => join(self, undefined),
    toReversed: (self) => vm.array(items(self).toReversed()),
    toSorted: (self, [compare]) => vm.array(sorted(vm, elements(self), compare)),
    keys: (self) =>
      iteratorOf(
        vm,
        flatMapItems(vm, items(self), (_, index) => [index]),
      ),
    entries: (self) =>
      iteratorOf(
        vm,
        flatMapItems(vm, items(self), (value, index) => [vm.array([index, value])]),
      ),
    values,
    [Symbol.iterator]: values,
  };
}

function installIterator(vm: Interpreter): void {
  defineMethods(vm, vm.realm.iterator, {
    next: (self) => {
      const { remaining } = receiverOf(vm, self, IteratorValue);
      if (remaining.uncertainty) throw new Undecided(remaining.uncertainty);
      const done = remaining.items.length === 0;
      const value = remaining.edit((values) => values.shift());
      return vm.object(Object.entries({ value, done }));
    },
    [Symbol.iterator]: (self) => self,
  });
  vm.realm.iterator.unknownProperties = vm.unsupported('this method of an iterator').cause;
}

function arrayFrom(vm: Interpreter, source: Value, map: Value): Value {
  const isArrayLike =
    source instanceof ObjectValue && get(vm, source, Symbol.iterator) === undefined;
  const length = isArrayLike ? knownNumber(vm, get(vm, source, 'length')) || 0 : 0;
  vm.allocate('array', length);
  const items = isArrayLike
    ? Array.from({ length }, (_, index) => get(vm, source, String(index)))
    : itemsOf(vm, source);
  if (map === undefined) return vm.array(items);
  return vm.array(flatMapItems(vm, items, (...args) => [call(vm, map, undefined, args)]));
}

export function installArray(vm: Interpreter): Value {
  const { array: prototype } = vm.realm;
  const make = (args: Value[], instancePrototype: ObjectValue): Value => {
    const length = args.length === 1 ? known(itemAt(args, 0)) : undefined;
    if (typeof length !== 'number') return new ArrayValue(instancePrototype, [...args]);
    if (length >>> 0 !== length) vm.raise('RangeError', 'Invalid array length');
    vm.allocate('array', length);
    return new ArrayValue(instancePrototype, Array.from({ length }));
  };
  const constructor = defineConstructor(vm, 'Array', prototype, {
    invoke: (_, args) => make(args, prototype),
    construct: make,
  });
  defineMethods(vm, constructor, {
    isArray: (_, [value]) => lift(value, (each) => each instanceof ArrayValue),
    of: { invokeWithItems: (_, items) => vm.array([...items]) },
    from: (_, [source, map]) => arrayFrom(vm, source, map),
  });
  defineMethods(vm, prototype, { ...mutators(vm), ...readers(vm), ...callbackMethods(vm) });
  markUnmodelled(constructor, Array, 'Array');
  markUnmodelled(prototype, Array.prototype, 'Array.prototype');
  installIterator(vm);
  return constructor;
}
