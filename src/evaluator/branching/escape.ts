import type { UnknownCause } from '../../model/index.js';
import { freeVariables, usesThis } from '../../source/references.js';
import { isWaiting } from '../modules/deferral.js';
import { declarationOf } from '../modules/routes.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import {
  alternativesOf,
  ArrayValue,
  ClassValue,
  Closure,
  CollectionValue,
  isFullyUnknown,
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

/** An object that takes a name from the source, because it has none at run time. */
export class NamedObject extends WatchedObject {
  /** The first variable that a call or `new` initialised with it. */
  variableName: string | undefined;
  /** The function that has `return new …` for it. */
  functionName: string | undefined;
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
    if (value instanceof ClassValue) noteDecoratorArguments(run, value, cause);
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

/** Code that holds a class can read what an unknown decorator stored on it, such as `() => Other`. */
function noteDecoratorArguments(run: Run, owner: ClassValue, cause: UnknownCause): void {
  for (const { expression, failure } of owner.decorators) {
    for (const name of expression && failure ? freeVariables(expression) : []) {
      const binding = declarationOf(run, name, owner.scope);
      const value = binding?.isClass ? binding.snapshot() : undefined;
      if (value instanceof ClassValue && !run.escaped.has(value)) run.escaped.set(value, cause);
    }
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
  // Unknown code such as `util.inherits` extends a constructor's prototype rather than calling it.
  const prototype = usesThis(callback.node) && callback.getOwn('prototype')?.value;
  if (prototype instanceof ObjectValue) prototype.unknownProperties ??= cause;
  if (speculating.has(callback.node) || !mayHaveEffects(callback)) return;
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

/** Globals through which code can change state that outlives it. */
const SHARED_GLOBALS = new Set(['globalThis', 'global', 'process']);

/** Refines what counts as something that a function could change. */
interface EffectRules {
  /** Whether a package's own state counts. */
  isWatched(specifier: string): boolean;
  isInert(object: ObjectValue): boolean;
}

/** Whether a function can reach anything that it could change. Most validators cannot. */
export function mayHaveEffects(callback: Closure, rules?: EffectRules): boolean {
  const isInert =
    rules?.isInert ?? ((object: ObjectValue): boolean => object instanceof ClassValue);
  const reached = new Set([callback]);
  for (const { node, scope } of reached) {
    if (usesThis(node)) return true;
    for (const name of freeVariables(node)) {
      const binding = scope.find(name);
      if (!binding && SHARED_GLOBALS.has(name)) return true;
      if (!binding || isWaiting(scope.module, name)) continue;
      if (binding.isDeclaration && !rules) continue;
      if (binding.link && rules?.isWatched(binding.link.specifier)) return true;
      if (binding.link && scope.module.isForeign(name)) continue;
      if (scope.module.declarationOf(binding).deferred) return true;
      const { value } = binding;
      const isFixed = binding.constant || binding.isDeclaration;
      if (value instanceof Closure) reached.add(value);
      else if (!isFixed || (value instanceof Unknown && !isFullyUnknown(value))) return true;
      else if (value instanceof ObjectValue && !isInert(value)) return true;
    }
  }
  return false;
}
