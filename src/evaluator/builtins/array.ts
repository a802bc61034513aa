import { known, knownNumber, knownText } from '../operations/conversions.js';
import { flatMapItems, itemsOf } from '../operations/iteration.js';
import { get, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Undecided } from '../run/signals.js';
import { call } from '../syntax/calls.js';
import {
  alternativesOf,
  ArrayValue,
  itemAt,
  IteratorValue,
  lift,
  ObjectValue,
  Unknown,
} from '../values/index.js';
import type { Item, Value } from '../values/index.js';
import { callbackMethods } from './array-callbacks.js';
import {
  defineConstructor,
  defineMethods,
  knownElements,
  markUnmodelled,
  receiverOf,
} from './define.js';
import type { Methods } from './define.js';

export const iteratorOf = (run: Run, items: Item[]): Value =>
  new IteratorValue(run.realm.iterator, run.create.array(items));

const withoutHoles = (items: readonly Item[]): Item[] => items.filter(() => true);

/** Flattens one element, as `flat` does. An unknown element may be an array of any length. */
export function flattened(run: Run, value: Value, depth: number): Item[] {
  const mayBeArray = (each: Value): boolean =>
    each instanceof ArrayValue || each instanceof Unknown;
  if (depth < 1 || !alternativesOf(value).some(mayBeArray)) return [value];
  const lists = lift(value, (each) =>
    each instanceof ArrayValue ? each : run.create.array([each]),
  );
  if (!(value instanceof ArrayValue)) return itemsOf(run, lists);
  return run.budget.nested(() =>
    flatMapItems(run, withoutHoles(value.items), (each) => flattened(run, each, depth - 1)),
  );
}

function mutators(run: Run): Methods {
  const editable = (self: Value): ArrayValue => {
    const array = receiverOf(run, self, ArrayValue);
    if (array.frozen) run.errors.raise('TypeError', 'Cannot change a frozen array');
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
          run.budget.allocate('array', array.items.length + items.length);
        }
        if (items.length > 0) array.sites[array.items.length] = run.cursor.node;
        array.append(items);
        return get(run, array, 'length');
      },
    },
    unshift: {
      invokeWithItems: (self, items) => {
        const array = editable(self);
        run.budget.allocate('array', array.items.length + items.length);
        array.replace([...items, ...array.items]);
        return get(run, array, 'length');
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
      const removed = args.length === 1 ? values.length : knownNumber(run, count);
      run.budget.allocate('array', values.length + added.length);
      return run.create.array(values.splice(knownNumber(run, start), removed, ...added));
    }),
    fill: editing((values, [value, start, end], self) => {
      values.fill(value, position(run, start), position(run, end));
      return self;
    }),
    sort: editing((values, [compare], self) => {
      self.replace(sorted(run, values, compare));
      return self;
    }),
  };
}

const position = (run: Run, value: Value): number | undefined =>
  value === undefined ? undefined : knownNumber(run, value);

function sorted(run: Run, values: Value[], compare: Value): Value[] {
  return values.toSorted((a, b) => {
    run.budget.tick();
    if (compare !== undefined) return knownNumber(run, call(run, compare, undefined, [a, b]));
    const [first, second] = [knownText(run, a), knownText(run, b)];
    return Number(first > second) - Number(first < second);
  });
}

function readers(run: Run): Methods {
  const items = (self: Value): readonly Item[] => receiverOf(run, self, ArrayValue).items;
  const elements = (self: Value): Value[] => knownElements(run, self);
  const join = (self: Value, separator: Value): string => {
    const parts = elements(self).map((each) => (isNullish(each) ? '' : knownText(run, each)));
    const glue = separator === undefined ? ',' : knownText(run, separator);
    run.budget.allocate(
      'string',
      parts.reduce((sum, part) => sum + part.length + glue.length, 0),
    );
    return parts.join(glue);
  };
  const values = (self: Value): Value => iteratorOf(run, [...items(self)]);
  return {
    concat: {
      invokeWithItems: (self, args) =>
        run.create.array([
          ...items(self),
          ...flatMapItems(run, args, (each) =>
            each instanceof ArrayValue ? [...each.items] : flattened(run, each, 1),
          ),
        ]),
    },
    flat: (self, [depth]) => {
      const levels = position(run, depth) ?? 1;
      return run.create.array(
        flatMapItems(run, withoutHoles(items(self)), (each) => flattened(run, each, levels)),
      );
    },
    slice: (self, [start, end]) => {
      if (!start && end === undefined) return run.create.array(items(self).slice());
      return run.create.array(elements(self).slice(position(run, start), position(run, end)));
    },
    at: (self, [index]) => elements(self).at(knownNumber(run, index)),
    includes: (self, [wanted, from]) => {
      if (from === undefined && items(self).includes(known(wanted))) return true;
      return elements(self).map(known).includes(known(wanted), position(run, from));
    },
    indexOf: (self, [wanted, from]) =>
      elements(self).map(known).indexOf(known(wanted), position(run, from)),
    lastIndexOf: (self, [wanted, from]) =>
      elements(self)
        .map(known)
        .lastIndexOf(known(wanted), position(run, from) ?? Infinity),
    join: (self, [separator]) => join(self, separator),
    toString: (self: Value) => join(self, undefined),
    toReversed: (self) => run.create.array(items(self).toReversed()),
    toSorted: (self, [compare]) => run.create.array(sorted(run, elements(self), compare)),
    keys: (self) =>
      iteratorOf(
        run,
        flatMapItems(run, items(self), (_, index) => [index]),
      ),
    entries: (self) =>
      iteratorOf(
        run,
        flatMapItems(run, items(self), (value, index) => [run.create.array([index, value])]),
      ),
    values,
    [Symbol.iterator]: values,
  };
}

function installIterator(run: Run): void {
  defineMethods(run, run.realm.iterator, {
    next: (self) => {
      const { remaining } = receiverOf(run, self, IteratorValue);
      if (remaining.uncertainty) throw new Undecided(remaining.uncertainty);
      const done = remaining.items.length === 0;
      const value = remaining.edit((values) => values.shift());
      return run.create.object(Object.entries({ value, done }));
    },
    [Symbol.iterator]: (self) => self,
  });
  run.realm.iterator.unknownProperties = run.cursor.unsupported('this method of an iterator').cause;
}

function arrayFrom(run: Run, source: Value, map: Value): Value {
  const isArrayLike =
    source instanceof ObjectValue && get(run, source, Symbol.iterator) === undefined;
  const length = isArrayLike ? knownNumber(run, get(run, source, 'length')) || 0 : 0;
  run.budget.allocate('array', length);
  const items = isArrayLike
    ? Array.from({ length }, (_, index) => get(run, source, String(index)))
    : itemsOf(run, source);
  if (map === undefined) return run.create.array(items);
  return run.create.array(flatMapItems(run, items, (...args) => [call(run, map, undefined, args)]));
}

export function installArray(run: Run): Value {
  const { array: prototype } = run.realm;
  const make = (args: Value[], instancePrototype: ObjectValue): Value => {
    const length = args.length === 1 ? known(itemAt(args, 0)) : undefined;
    if (typeof length !== 'number') return new ArrayValue(instancePrototype, [...args]);
    if (length >>> 0 !== length) run.errors.raise('RangeError', 'Invalid array length');
    run.budget.allocate('array', length);
    return new ArrayValue(instancePrototype, new Array<Item>(length));
  };
  const constructor = defineConstructor(run, 'Array', prototype, {
    invoke: (_, args) => make(args, prototype),
    construct: make,
  });
  defineMethods(run, constructor, {
    isArray: (_, [value]) => lift(value, (each) => each instanceof ArrayValue),
    of: { invokeWithItems: (_, items) => run.create.array([...items]) },
    from: (_, [source, map]) => arrayFrom(run, source, map),
  });
  defineMethods(run, prototype, { ...mutators(run), ...readers(run), ...callbackMethods(run) });
  markUnmodelled(constructor, Array, 'Array');
  markUnmodelled(prototype, Array.prototype, 'Array.prototype');
  installIterator(run);
  return constructor;
}
