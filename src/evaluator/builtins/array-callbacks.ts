// The array methods that take a function. They keep what is certain when some element is not.
import { call } from '../syntax/calls.js';
import type { Interpreter } from '../run/run.js';
import { flatMapItems, visitItem } from '../operations/iteration.js';
import { Binding } from '../syntax/scope.js';
import { Undecided, type Completion } from '../run/signals.js';
import { ArrayValue, either, UncertainItem } from '../values/index.js';
import { truthOf, Unknown, type Item, type Value } from '../values/index.js';
import { flattened } from './array.js';
import { knownElements, receiverOf, type Method, type Methods } from './define.js';

/** The elements that a callback sees: those there at the start, each as it is by its turn. */
function* elementsOf(array: ArrayValue): Generator<Item> {
  const { length } = array.items;
  for (let index = 0; index < Math.min(length, array.items.length); index += 1) {
    yield array.items[index];
  }
}

type Ask = (value: Value, index: Value) => Value;

export function callbackMethods(vm: Interpreter): Methods {
  const withCallback =
    (run: (array: ArrayValue, ask: Ask) => Value): Method =>
    (self, [callback, receiver]) => {
      const array = receiverOf(vm, self, ArrayValue);
      return run(array, (value, index) => call(vm, callback, receiver, [value, index, array]));
    };
  /** For the methods whose model holds only while the callback leaves the array alone. */
  const unchanging =
    (method: Method): Method =>
    (self, args) => {
      const array = receiverOf(vm, self, ArrayValue);
      const { edits } = array;
      const result = method(self, args);
      if (array.edits === edits) return result;
      const { cause } = vm.unsupported('a callback that changes its own array');
      array.invalidate(cause);
      throw new Undecided(cause);
    };
  const mapping = (replace: (ask: Ask, value: Value, index: Value) => Item[]): Method =>
    withCallback((array, ask) =>
      vm.array(flatMapItems(vm, elementsOf(array), (value, index) => replace(ask, value, index))),
    );
  const searching = (goal: Goal): Method =>
    unchanging(withCallback((array, ask) => search(vm, array, ask, goal)));
  const map = mapping((ask, value, index) => [ask(value, index)]);
  return {
    map: unchanging(map),
    forEach: (self, args) => void map(self, args),
    flatMap: mapping((ask, value, index) => flattened(vm, ask(value, index), 1)),
    filter: mapping((ask, value, index) => kept(vm, value, (each) => ask(each, index))),
    some: searching({ stopsAt: true, found: () => true, otherwise: false }),
    every: searching({ stopsAt: false, found: () => false, otherwise: true }),
    find: searching({ stopsAt: true, found: (value) => value }),
    findIndex: searching({ stopsAt: true, found: (_, index) => index, otherwise: -1 }),
    findLast: searching({ stopsAt: true, found: (value) => value, backwards: true }),
    findLastIndex: searching({
      stopsAt: true,
      found: (_, index) => index,
      otherwise: -1,
      backwards: true,
    }),
    reduce: unchanging((self, args) => reduce(vm, receiverOf(vm, self, ArrayValue), args, false)),
    reduceRight: unchanging((self, args) =>
      reduce(vm, receiverOf(vm, self, ArrayValue), args, true),
    ),
  };
}

/** What `filter` keeps of an element. Each value that it can be is asked on its own. */
function kept(vm: Interpreter, value: Value, ask: (each: Value) => Value): Item[] {
  if (!(value instanceof Unknown) || !value.alternatives) {
    const verdict = truthOf(ask(value));
    if (verdict instanceof Unknown) return [new UncertainItem(value, verdict.cause)];
    return verdict ? [value] : [];
  }
  const survivors: Value[] = [];
  const verdict = vm.paths.across(value, (each) => {
    const answer = truthOf(ask(each));
    if (answer !== false) survivors.push(each);
    return answer;
  });
  if (survivors.length === 0) return [];
  const survivor = either(survivors, value.cause);
  return [verdict === true ? survivor : new UncertainItem(survivor, value.cause)];
}

interface Goal {
  /** The answer of the callback that ends the search. */
  stopsAt: boolean;
  found: Ask;
  otherwise?: Value;
  backwards?: boolean;
}

function indexed(vm: Interpreter, array: ArrayValue, backwards = false): [Item, Value][] {
  if (backwards) knownElements(vm, array);
  const unknownAnswer = array.uncertainty && new Unknown(array.uncertainty);
  const pairs = array.items.map((item, index): [Item, Value] => [item, unknownAnswer ?? index]);
  return backwards ? pairs.reverse() : pairs;
}

function search(vm: Interpreter, array: ArrayValue, ask: Ask, goal: Goal): Value {
  const test = (value: Value, index: Value): Completion => {
    const verdict = truthOf(ask(value, index));
    const stop = (): Completion => ({ type: 'return', value: goal.found(value, index) });
    if (verdict instanceof Unknown) return vm.paths.maybe(verdict.cause, stop);
    return verdict === goal.stopsAt ? stop() : undefined;
  };
  const pairs = indexed(vm, array, goal.backwards);
  const run = (): Completion => {
    for (const [item, index] of pairs) {
      const completion = visitItem(vm, item, (value) => test(value, index));
      if (completion) return completion;
    }
    return { type: 'return', value: goal.otherwise };
  };
  const result = vm.paths.settle(run, (completion) => completion && { ...completion });
  return result?.type === 'return' ? result.value : undefined;
}

function reduce(vm: Interpreter, array: ArrayValue, args: Value[], backwards: boolean): Value {
  const pairs = indexed(vm, array, backwards);
  const [callback, given] = args;
  const first = args.length < 2 ? pairs.shift() : undefined;
  if (args.length < 2 && !first) {
    vm.raise('TypeError', 'Reduce of empty array with no initial value');
  }
  const start = first ? first[0] : given;
  const total = new Binding(start instanceof UncertainItem ? new Unknown(start.cause) : start);
  for (const [item, index] of pairs) {
    visitItem(vm, item, (value) => {
      total.value = call(vm, callback, undefined, [total.value, value, index, array]);
      return undefined;
    });
  }
  return total.value;
}
