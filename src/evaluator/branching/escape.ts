import type { UnknownCause } from '../../model/index.js';
import { call } from '../syntax/calls.js';
import type { Interpreter } from '../run/run.js';
import { mayHaveEffects } from '../modules/relevance.js';
import { ArrayValue, ClassValue, Closure, CollectionValue, ObjectValue } from '../values/index.js';
import { alternativesOf, UncertainItem, Unknown, unknownItems } from '../values/index.js';
import type { Item } from '../values/index.js';

/** An object of the engine's, which wants to know when unknown code gets hold of it. */
export class WatchedObject extends ObjectValue {
  onEscape: ((cause: UnknownCause) => void) | undefined;
}

const speculating = new Set<Closure['node']>();

/**
 * Accounts for handing values to code that we cannot see: it may change the data among them,
 * and may call the functions among them any number of times.
 */
export function escape(vm: Interpreter, items: readonly Item[], cause: UnknownCause): void {
  const direct = items.flatMap((item) =>
    alternativesOf(item instanceof UncertainItem ? item.value : item),
  );
  const reached = new Set(direct);
  for (const value of reached) {
    if (!(value instanceof ObjectValue)) continue;
    vm.tick();
    if (!vm.escaped.has(value)) vm.escaped.set(value, cause);
    // A function deep inside a library's object is that library's own business.
    const mayBeCalled =
      value instanceof Closure && (direct.includes(value) || !value.scope.module.isLibrary);
    if (mayBeCalled) speculate(vm, value, cause);
    if (value instanceof WatchedObject) value.onEscape?.(cause);
    // An instance further in is somebody's collaborator, not data to fill in.
    if (value.safeFromUnknownCode || !(isData(vm, value) || direct.includes(value))) continue;
    if (value.unknownProperties && !direct.includes(value)) continue;
    vm.tick(value.size);
    const inner = isLibraryInstance(value) ? [] : value.contents().flatMap(alternativesOf);
    for (const each of inner) reached.add(each);
    value.invalidate(cause);
  }
}

export const withoutCallbacks = (items: readonly Item[]): Item[] =>
  items.filter((item) => !(item instanceof Closure));

const isData = (vm: Interpreter, value: ObjectValue): boolean =>
  value instanceof ArrayValue ||
  value instanceof CollectionValue ||
  value.prototype === vm.realm.object ||
  value.prototype === null;

function isLibraryInstance({ prototype }: ObjectValue): boolean {
  const maker = prototype?.getOwn('constructor')?.value;
  return (maker instanceof Closure || maker instanceof ClassValue) && maker.scope.module.isLibrary;
}

function speculate(vm: Interpreter, callback: Closure, cause: UnknownCause): void {
  // A constructor is handed over to be inherited from or extended, as by `util.inherits`.
  const prototype = /^[A-Z]/.test(callback.name) && callback.getOwn('prototype')?.value;
  if (prototype instanceof ObjectValue) prototype.unknownProperties ??= cause;
  if (prototype || speculating.has(callback.node) || !mayHaveEffects(callback)) return;
  speculating.add(callback.node);
  try {
    vm.paths.repeat(
      cause,
      () => void call(vm, callback, new Unknown(cause), [unknownItems(cause)]),
    );
  } finally {
    speculating.delete(callback.node);
  }
}

/** The result of calling a function that we cannot see. */
export function callUnknown(
  vm: Interpreter,
  cause: UnknownCause,
  handed: readonly Item[],
): Unknown {
  const located = cause.location ? cause : { ...cause, location: vm.here() };
  escape(vm, handed, located);
  vm.paths.noteMayThrow(located);
  return new Unknown(located);
}
