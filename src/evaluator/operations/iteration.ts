import type { Run } from '../run/run.js';
import type { Completion } from '../run/signals.js';
import { call } from '../syntax/calls.js';
import {
  ArrayValue,
  CollectionValue,
  isFullyUnknown,
  IteratorValue,
  joinItems,
  truthOf,
  UncertainItem,
  Unknown,
  unknownItems,
} from '../values/index.js';
import type { Entry, Item, Value } from '../values/index.js';
import { get, isNullish } from './properties.js';

/** All elements of an iterable, as in `[...iterable]`. */
export function itemsOf(run: Run, iterable: Value): Item[] {
  const items: Item[] = [];
  for (const item of iterate(run, iterable)) {
    run.budget.tick();
    items.push(item);
  }
  return items;
}

/** Yields an iterable's elements lazily, so that a loop also visits the elements that it adds. */
export function* iterate(run: Run, iterable: Value): Generator<Item> {
  if (iterable instanceof Unknown) {
    yield* itemsOfUnknown(run, iterable);
  } else if (typeof iterable === 'string') {
    yield* iterable;
  } else if (iterable instanceof ArrayValue) {
    for (let index = 0; index < iterable.items.length; index += 1) yield iterable.items[index];
  } else if (iterable instanceof CollectionValue) {
    yield* iterateCollection(iterable, (key, value) =>
      iterable.kind === 'Set' ? key : run.create.array([key, value]),
    );
  } else if (iterable instanceof IteratorValue) {
    const { remaining } = iterable;
    while (remaining.items.length > 0 && !remaining.uncertainty) {
      yield remaining.edit((v) => v.shift());
    }
    const rest = remaining.items;
    remaining.replace([]);
    yield* rest;
  } else {
    yield* iterateByProtocol(run, iterable);
  }
}

function itemsOfUnknown(run: Run, { alternatives, cause }: Unknown): Item[] {
  const lists = (alternatives ?? []).filter((each) => !isNullish(each) && each !== false);
  if (lists.length === 0) return [unknownItems(cause)];
  return lists
    .map((each) => itemsOf(run, each))
    .reduce((first, second) => joinItems(second, first, { cause, widen: false }));
}

export function* iterateCollection(
  collection: CollectionValue,
  project: (key: Value, value: Value) => Value,
): Generator<Item> {
  const visited = new Set<Value>();
  for (let more = true; more;) {
    const keys = [...collection.entries.keys()].filter((key) => !visited.has(key));
    more = keys.length > 0;
    for (const key of keys) {
      visited.add(key);
      const entry: Entry | undefined = collection.entries.get(key);
      if (!entry) continue;
      const value = project(key, entry.value);
      yield entry.uncertainty ? new UncertainItem(value, entry.uncertainty) : value;
    }
  }
  if (collection.unknownKeys) yield unknownItems(collection.unknownKeys);
}

function* iterateByProtocol(run: Run, iterable: Value): Generator<Item> {
  const method = isNullish(iterable) ? undefined : get(run, iterable, Symbol.iterator);
  if (method === undefined) run.errors.raise('TypeError', 'This value is not iterable');
  const iterator = call(run, method, iterable, []);
  if (iterator instanceof IteratorValue || iterator instanceof Unknown) {
    yield* iterate(run, iterator);
    return;
  }
  for (;;) {
    const result = call(run, get(run, iterator, 'next'), iterator, []);
    const done = truthOf(get(run, result, 'done'));
    if (done instanceof Unknown) yield unknownItems(done.cause);
    if (done !== false) return;
    yield get(run, result, 'value');
  }
}

/**
 * Runs `visit` once for a certain item, zero or one times for an uncertain item, and any number of
 * times for a gap (an uncertain item that is fully unknown).
 */
export function visitItem(run: Run, item: Item, visit: (value: Value) => Completion): Completion {
  if (!(item instanceof UncertainItem)) return visit(item);
  const perform = (): Completion => visit(item.value);
  return isFullyUnknown(item.value)
    ? run.paths.repeat(item.cause, perform)
    : run.paths.maybe(item.cause, perform);
}

/** Like `flatMap`, for items. The results for an uncertain element are uncertain too. */
export function flatMapItems(
  run: Run,
  items: Iterable<Item>,
  replace: (value: Value, index: Value) => Item[],
): Item[] {
  const results: Item[] = [];
  let index: number | Unknown = 0;
  for (const item of items) {
    run.budget.tick();
    let replacements: Item[] = [];
    const position = index;
    visitItem(run, item, (value) => void (replacements = replace(value, position)));
    if (item instanceof UncertainItem) {
      index = new Unknown(item.cause);
      replacements = replacements.map((each) =>
        each instanceof UncertainItem ? each : new UncertainItem(each, item.cause),
      );
      if (isFullyUnknown(item.value) && replacements.length > 0) {
        replacements.push(unknownItems(item.cause));
      }
    } else if (typeof index === 'number') {
      index += 1;
    }
    for (const each of replacements) results.push(each);
  }
  return results;
}
