import type { UnknownCause } from '../../model/index.js';
import { boundNames, excerpt, hasModifier, parametersOf } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { callUnknown, escape, withoutCallbacks } from '../branching/escape.js';
import { awaitValue, promiseOf } from '../builtins/promise.js';
import type { Run } from '../run/run.js';
import { Paused, Undecided, type Completion } from '../run/signals.js';
import {
  Closure,
  firstUncertain,
  forced,
  FunctionValue,
  itemAt,
  IteratorValue,
  Marker,
  NativeFunction,
  ObjectValue,
  Unknown,
} from '../values/index.js';
import type { FunctionNode, Item, Value } from '../values/index.js';
import { evaluate } from './expressions.js';
import { hoistVariables } from './hoisting.js';
import { evaluateLazily } from './lazy.js';
import { bindElement } from './patterns.js';
import type { Frame, Scope } from './scope.js';
import { executeAll } from './statements.js';

export function makeClosure(
  run: Run,
  node: FunctionNode,
  scope: Scope,
  name: string,
  home?: ObjectValue,
): Closure {
  const closure = new Closure(run.realm.function, name, node, scope, home);
  if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) {
    const prototype = run.create.object();
    prototype.put('constructor', closure, false);
    closure.put('prototype', prototype, false);
  }
  return closure;
}

/** With `isLazy`, the result may be a `Deferred`. */
export function call(
  run: Run,
  callee: Value,
  self: Value,
  args: readonly Item[],
  isLazy = false,
): Value {
  if (callee instanceof Closure) {
    let hasRun = false;
    const result = run.paths.recursing(callee.node, () => {
      hasRun = true;
      return run.packageCalls.enter(callee, args, () =>
        callClosure(run, callee, { self }, args, isLazy),
      );
    });
    if (!hasRun && result instanceof Unknown) escape(run, withoutCallbacks(args), result.cause);
    return result;
  }
  if (callee instanceof NativeFunction) return callNative(run, callee, self, args);
  if (callee instanceof Unknown) {
    if (!callee.alternatives) return callUnknown(run, callee.cause, [self, ...args]);
    return run.paths.across(callee, (each) => call(run, each, self, args));
  }
  if (callee instanceof FunctionValue) {
    run.errors.raise(
      'TypeError',
      `Class constructor ${callee.name} cannot be invoked without 'new'`,
    );
  }
  const written =
    run.cursor.node && ts.isCallExpression(run.cursor.node)
      ? excerpt(run.cursor.node.expression)
      : 'This';
  return run.errors.raise('TypeError', `${written} is not a function`);
}

function callNative(run: Run, native: NativeFunction, self: Value, args: readonly Item[]): Value {
  const { invoke: plain, invokeWithItems, mutates } = native.behaviour;
  return runNative(run, mutates === 'first' ? args[0] : mutates && self, args, () => {
    if (invokeWithItems) return invokeWithItems(self, args);
    if (!plain) run.errors.raise('TypeError', `Constructor ${native.name} requires 'new'`);
    return plain(self, exactArguments(args));
  });
}

export function exactArguments(args: readonly Item[]): Value[] {
  const uncertain = firstUncertain(args);
  if (uncertain) throw new Undecided(uncertain.cause);
  return args as Value[];
}

/**
 * Runs a modelled function. If it throws `Undecided`, it is treated as unknown code: `changed` is
 * invalidated, and any callbacks among `args` escape.
 */
export function runNative(
  run: Run,
  changed: Item,
  args: readonly Item[],
  work: () => Value,
): Value {
  run.budget.tick();
  try {
    return run.budget.nested(work);
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    if (changed instanceof ObjectValue) changed.invalidate(error.cause);
    const callbacks = args.filter((argument) => argument instanceof Closure);
    return callUnknown(run, error.cause, callbacks);
  }
}

/** `frame` supplies `this`. An arrow function keeps the frame in which it was created. */
export function callClosure(
  run: Run,
  closure: Closure,
  frame: Frame,
  args: readonly Item[],
  isLazy = false,
): Value {
  const { node } = closure;
  const site = run.cursor.node;
  const scope = ts.isArrowFunction(node)
    ? closure.scope.child()
    : closure.scope.child({ callee: closure, home: closure.home, args, ...frame });
  const isAsync = hasModifier(node, ts.SyntaxKind.AsyncKeyword);
  if (isLazy && node.body && !isAsync && !node.asteriskToken) {
    scope.lazyReturn = ts.isBlock(node.body) ? node.body.statements.at(-1) : node.body;
  }
  let attributes: Map<string, Value> | undefined;
  const perform = (): Value =>
    run.budget.nested(() => {
      const { recoveredFrom } = run.paths;
      bindParameters(run, node, scope, args);
      const result = runBody(run, node, scope);
      // If evaluation recovered from a `throw` in this call, a result of `undefined` is unreliable.
      const skipped = run.paths.recoveredFrom;
      if (result === undefined && skipped && skipped !== recoveredFrom) return new Unknown(skipped);
      if (result instanceof Marker) attributes = parametersByName(node, scope);
      return result;
    });
  let result: Value;
  if (node.asteriskToken && !frame.onYield) result = runGenerator(run, scope.frame, perform);
  else if (isAsync) result = promiseOf(run, perform);
  else result = perform();
  run.cursor.node = site;
  if (!attributes || !closure.name || !(result instanceof Marker)) return result;
  return new Marker(run.realm.function, closure, attributes, [result], run.cursor.location());
}

export function bindParameters(
  run: Run,
  node: FunctionNode,
  scope: Scope,
  args: readonly Item[],
): void {
  const declare = (name: string, value: Value): void => void scope.declare(name, value);
  parametersOf(node).forEach((parameter, index) => {
    const value = parameter.dotDotDotToken ? restOf(run, args, index) : itemAt(args, index);
    const isPlain = ts.isIdentifier(parameter.name) && !parameter.initializer;
    bindElement(run, parameter, isPlain ? value : forced(value), scope, declare);
  });
}

export function restOf(run: Run, items: readonly Item[], from: number): Value {
  const uncertain = firstUncertain(items.slice(0, from));
  return uncertain ? new Unknown(uncertain.cause) : run.create.array(items.slice(from).map(forced));
}

export function runBody(run: Run, node: FunctionNode, scope: Scope): Value {
  const { body } = node;
  if (!body) return undefined;
  if (!ts.isBlock(body)) return (scope.lazyReturn ? evaluateLazily : evaluate)(run, body, scope);
  hoistVariables(body, scope);
  return resultOf(run, () => executeAll(run, body.statements, scope));
}

/** Runs a function's statements, or those that remain after an `await`. */
function resultOf(run: Run, statements: () => Completion): Value {
  try {
    const completion = run.paths.settle(statements, asReturn);
    return completion?.type === 'return' ? completion.value : undefined;
  } catch (signal) {
    const resume = signal instanceof Paused && signal.resume;
    if (resume) signal.finish = () => resultOf(run, resume);
    throw signal;
  }
}

/**
 * Converts every completion except `throw` to a `return`. It must be a new object, which is how
 * `Paths.settle` knows that the exit ends here.
 */
function asReturn(completion: Completion): Completion {
  if (completion?.type === 'throw') return completion;
  return { type: 'return', value: completion?.type === 'return' ? completion.value : undefined };
}

function parametersByName(node: FunctionNode, scope: Scope): Map<string, Value> {
  const names = parametersOf(node).flatMap(({ name }) => boundNames(name));
  return new Map(names.map((name) => [name, scope.find(name)?.value]));
}

/** Runs a generator eagerly to its end. If it has side effects, the result is unknown. */
function runGenerator(run: Run, frame: Frame, perform: () => Value): Value {
  const mark = run.heap.journal.open();
  const yielded = run.create.array([]);
  const unsupported: UnknownCause = run.cursor.unsupported('a generator that has effects').cause;
  frame.onYield = (items) => {
    run.budget.allocate('array', items.length);
    yielded.append(items);
    return run.cursor.unsupported('a value sent into a generator');
  };
  try {
    perform();
    if (run.heap.journal.since(mark).size === 0) {
      return new IteratorValue(run.realm.iterator, yielded);
    }
    run.heap.journal.merge(mark, new Map(), { cause: unsupported, widen: true });
    escape(run, [yielded], unsupported);
    return new Unknown(unsupported);
  } finally {
    run.heap.journal.close();
  }
}

/** Runs an `async` function that was compiled to a generator, treating `yield` as `await`. */
export function callAsAsync(run: Run, body: Closure, self: Value, args: Item[]): Value {
  const onYield = (items: Item[]): Value => awaitValue(run, itemAt(items, 0));
  return promiseOf(run, () => callClosure(run, body, { self, onYield }, args));
}
