import type { UnknownCause } from '../../model/index.js';
import { mayHaveEffects } from '../modules/relevance.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import {
  alternativesOf,
  ArrayValue,
  ClassValue,
  Closure,
  CollectionValue,
  ObjectValue,
  UncertainItem,
  Unknown,
  unknownItems,
} from '../values/index.js';
import type { Item } from '../values/index.js';

/** An object of the engine's, which wants to know when unknown code gets hold of it. */
export class WatchedObject extends ObjectValue {
  onEscape: ((cause: UnknownCause) => void) | undefined;
}

/**
 * Accounts for handing values to code that we cannot see: it may change the data among them,
 * and may call the functions among them any number of times.
 */
export function escape(run: Run, items: readonly Item[], cause: UnknownCause): void {
  const direct = items.flatMap((item) =>
    alternativesOf(item instanceof UncertainItem ? item.value : item),
  );
  const reached = new Set(direct);
  for (const value of reached) {
    if (!(value instanceof ObjectValue)) continue;
    run.budget.tick();
    if (!run.escaped.has(value)) run.escaped.set(value, cause);
    // A function deep inside a library's object is that library's own business.
    const mayBeCalled =
      value instanceof Closure && (direct.includes(value) || !value.scope.module.isLibrary);
    if (mayBeCalled) speculate(run, value, cause);
    if (value instanceof WatchedObject) value.onEscape?.(cause);
    // An instance further in is somebody's collaborator, not data to fill in.
    if (value.safeFromUnknownCode || !(isData(run, value) || direct.includes(value))) continue;
    if (value.unknownProperties && !direct.includes(value)) continue;
    run.budget.tick(value.size);
    const inner = isLibraryInstance(value) ? [] : value.contents().flatMap(alternativesOf);
    for (const each of inner) reached.add(each);
    value.invalidate(cause);
  }
}

export const withoutCallbacks = (items: readonly Item[]): Item[] =>
  items.filter((item) => !(item instanceof Closure));

const isData = (run: Run, value: ObjectValue): boolean =>
  value instanceof ArrayValue ||
  value instanceof CollectionValue ||
  value.prototype === run.realm.object ||
  value.prototype === null;

function isLibraryInstance({ prototype }: ObjectValue): boolean {
  const maker = prototype?.getOwn('constructor')?.value;
  return (maker instanceof Closure || maker instanceof ClassValue) && maker.scope.module.isLibrary;
}

function speculate(run: Run, callback: Closure, cause: UnknownCause): void {
  const { speculating } = run;
  // A constructor is handed over to be inherited from or extended, as by `util.inherits`.
  const prototype = /^[A-Z]/.test(callback.name) && callback.getOwn('prototype')?.value;
  if (prototype instanceof ObjectValue) prototype.unknownProperties ??= cause;
  if (prototype || speculating.has(callback.node) || !mayHaveEffects(callback)) return;
  speculating.add(callback.node);
  try {
    run.paths.repeat(
      cause,
      () => void call(run, callback, new Unknown(cause), [unknownItems(cause)]),
    );
  } finally {
    speculating.delete(callback.node);
  }
}

/** The result of calling a function that we cannot see. */
export function callUnknown(run: Run, cause: UnknownCause, handed: readonly Item[]): Unknown {
  const located = cause.location ? cause : { ...cause, location: run.cursor.location() };
  escape(run, handed, located);
  run.paths.noteMayThrow(located);
  return new Unknown(located);
}
