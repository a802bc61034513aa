// The array methods that take a callback. An uncertain element does not make the others uncertain.
import { flatMapItems, visitItem } from '../operations/iteration.js';
import type { Run } from '../run/run.js';
import { Undecided, type Completion } from '../run/signals.js';
import { call } from '../syntax/calls.js';
import { Binding } from '../syntax/scope.js';
import { ArrayValue, either, truthOf, UncertainItem, Unknown } from '../values/index.js';
import type { Item, Value } from '../values/index.js';
import { flattened } from './array.js';
import { knownElements, receiverOf, type Method, type Methods } from './define.js';

/** The elements that a callback visits. The length is fixed first, but each is read lazily. */
function* elementsOf(array: ArrayValue): Generator<Item> {
  const { length } = array.items;
  for (let index = 0; index < Math.min(length, array.items.length); index += 1) {
    yield array.items[index];
  }
}

type Callback = (value: Value, index: Value) => Value;

export function callbackMethods(run: Run): Methods {
  const withCallback =
    (perform: (array: ArrayValue, invoke: Callback) => Value): Method =>
    (self, [callback, receiver]) => {
      const array = receiverOf(run, self, ArrayValue);
      return perform(array, (value, index) => call(run, callback, receiver, [value, index, array]));
    };
  /** Wraps a method whose model is valid only if the callback does not change the array. */
  const unchanging =
    (method: Method): Method =>
    (self, args) => {
      const array = receiverOf(run, self, ArrayValue);
      const { edits } = array;
      const result = method(self, args);
      if (array.edits === edits) return result;
      const { cause } = run.cursor.unsupported('a callback that changes its own array');
      array.invalidate(cause);
      throw new Undecided(cause);
    };
  const mapping = (replace: (invoke: Callback, value: Value, index: Value) => Item[]): Method =>
    withCallback((array, invoke) =>
      run.create.array(
        flatMapItems(run, elementsOf(array), (value, index) =>
          array.isHole(index) ? [] : replace(invoke, value, index),
        ),
      ),
    );
  const searching = (goal: Goal): Method =>
    unchanging(withCallback((array, invoke) => search(run, array, invoke, goal)));
  const map = mapping((invoke, value, index) => [invoke(value, index)]);
  return {
    map: unchanging((self, args) => withHolesOf(run, self, map(self, args))),
    forEach: (self, args) => void map(self, args),
    flatMap: mapping((invoke, value, index) => flattened(run, invoke(value, index), 1)),
    filter: mapping((invoke, value, index) => kept(run, value, (each) => invoke(each, index))),
    some: searching({ stopsAt: true, found: () => true, otherwise: false, skipsHoles: true }),
    every: searching({ stopsAt: false, found: () => false, otherwise: true, skipsHoles: true }),
    find: searching({ stopsAt: true, found: (value) => value }),
    findIndex: searching({ stopsAt: true, found: (_, index) => index, otherwise: -1 }),
    findLast: searching({ stopsAt: true, found: (value) => value, backwards: true }),
    findLastIndex: searching({
      stopsAt: true,
      found: (_, index) => index,
      otherwise: -1,
      backwards: true,
    }),
    reduce: unchanging((self, args) => reduce(run, receiverOf(run, self, ArrayValue), args, false)),
    reduceRight: unchanging((self, args) =>
      reduce(run, receiverOf(run, self, ArrayValue), args, true),
    ),
  };
}

/** `map` skips a hole, but keeps its place in the result. */
function withHolesOf(run: Run, source: Value, result: Value): Value {
  const { items, uncertainty } = receiverOf(run, source, ArrayValue);
  const mapped = receiverOf(run, result, ArrayValue).items;
  if (uncertainty || mapped.length === items.length) return result;
  const remaining = mapped.values();
  return run.create.array(items.map(() => remaining.next().value));
}

/** What `filter` keeps of an element. Each alternative of an unknown is tested separately. */
function kept(run: Run, value: Value, invoke: (each: Value) => Value): Item[] {
  if (!(value instanceof Unknown) || !value.alternatives) {
    const verdict = truthOf(invoke(value));
    if (verdict instanceof Unknown) return [new UncertainItem(value, verdict.cause)];
    return verdict ? [value] : [];
  }
  const survivors: Value[] = [];
  const verdict = run.paths.across(value, (each) => {
    const answer = truthOf(invoke(each));
    if (answer !== false) survivors.push(each);
    return answer;
  });
  if (survivors.length === 0) return [];
  const survivor = either(survivors, value.cause);
  return [verdict === true ? survivor : new UncertainItem(survivor, value.cause)];
}

interface Goal {
  /** The callback result that ends the search. */
  stopsAt: boolean;
  found: Callback;
  otherwise?: Value;
  backwards?: boolean;
  skipsHoles?: boolean;
}

/** The elements with their indices, without holes. */
function indexed(run: Run, array: ArrayValue, backwards = false): [Item, Value][] {
  if (backwards) knownElements(run, array);
  const unknownIndex = array.uncertainty && new Unknown(array.uncertainty);
  const pairs = array.items.flatMap((item, index): [Item, Value][] => [
    [item, unknownIndex ?? index],
  ]);
  return backwards ? pairs.reverse() : pairs;
}

function search(run: Run, array: ArrayValue, invoke: Callback, goal: Goal): Value {
  const test = (value: Value, index: Value): Completion => {
    const verdict = truthOf(invoke(value, index));
    const stop = (): Completion => ({ type: 'return', value: goal.found(value, index) });
    if (verdict instanceof Unknown) return run.paths.maybe(verdict.cause, stop);
    return verdict === goal.stopsAt ? stop() : undefined;
  };
  const subject = goal.skipsHoles ? array : run.create.array([...array.items]);
  const pairs = indexed(run, subject, goal.backwards);
  const perform = (): Completion => {
    for (const [item, index] of pairs) {
      const completion = visitItem(run, item, (value) => test(value, index));
      if (completion) return completion;
    }
    return { type: 'return', value: goal.otherwise };
  };
  const result = run.paths.settle(perform, (completion) => completion && { ...completion });
  return result?.type === 'return' ? result.value : undefined;
}

function reduce(run: Run, array: ArrayValue, args: Value[], backwards: boolean): Value {
  const pairs = indexed(run, array, backwards);
  const [callback, given] = args;
  const first = args.length < 2 ? pairs.shift() : undefined;
  if (args.length < 2 && !first) {
    run.errors.raise('TypeError', 'Reduce of empty array with no initial value');
  }
  const start = first ? first[0] : given;
  const total = new Binding(
    run.heap,
    start instanceof UncertainItem ? new Unknown(start.cause) : start,
  );
  for (const [item, index] of pairs) {
    visitItem(run, item, (value) => {
      total.value = call(run, callback, undefined, [total.value, value, index, array]);
      return undefined;
    });
  }
  return total.value;
}
