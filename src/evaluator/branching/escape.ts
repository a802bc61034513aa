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

/** An object that notifies the engine when it is passed to unknown code. */
export class WatchedObject extends ObjectValue {
  onEscape: ((cause: UnknownCause) => void) | undefined;
}

/**
 * Models passing values to unknown code, which may change any data among them and may call any
 * function among them, any number of times.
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
    // Assume that a library's function is called only if it is passed directly.
    const mayBeCalled =
      value instanceof Closure && (direct.includes(value) || !value.scope.module.isLibrary);
    if (mayBeCalled) speculate(run, value, cause);
    if (value instanceof WatchedObject) value.onEscape?.(cause);
    // A nested class instance is assumed to be a dependency, which unknown code does not change.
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
  const constructor = prototype?.getOwn('constructor')?.value;
  return (
    (constructor instanceof Closure || constructor instanceof ClassValue) &&
    constructor.scope.module.isLibrary
  );
}

/** Applies the effects of unknown code calling `callback` any number of times. */
function speculate(run: Run, callback: Closure, cause: UnknownCause): void {
  const { speculating } = run;
  // A capitalised function is assumed to be a constructor. Unknown code such as `util.inherits`
  // extends its prototype rather than calling it.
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

/** Models a call to unknown code: the arguments escape, it may throw, and its result is unknown. */
export function callUnknown(run: Run, cause: UnknownCause, args: readonly Item[]): Unknown {
  const located = cause.location ? cause : { ...cause, location: run.cursor.location() };
  escape(run, args, located);
  run.paths.noteMayThrow(located);
  return new Unknown(located);
}
