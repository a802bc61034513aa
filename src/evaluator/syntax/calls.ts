import type { UnknownCause } from '../../model/index.js';
import { boundNames, excerpt, hasModifier } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { awaitValue, promiseOf } from '../builtins/promise.js';
import { callUnknown, escape, withoutCallbacks } from '../branching/escape.js';
import { evaluate } from './expressions.js';
import { hoistVariables } from './hoisting.js';
import type { Interpreter } from '../run/run.js';
import { bindElement } from './patterns.js';
import type { Frame, Scope } from './scope.js';
import { Undecided, type Completion } from '../run/signals.js';
import { executeAll } from './statements.js';
import { Closure, firstUncertain, FunctionValue, itemAt, IteratorValue } from '../values/index.js';
import { journal, Marker, NativeFunction, ObjectValue, Unknown } from '../values/index.js';
import type { FunctionNode, Item, Value } from '../values/index.js';

export function makeClosure(
  vm: Interpreter,
  node: FunctionNode,
  scope: Scope,
  name: string,
  home?: ObjectValue,
): Closure {
  const closure = new Closure(vm.realm.function, name, node, scope, home);
  const parameters = parametersOf(node);
  const required = parameters.findIndex((each) => each.initializer ?? each.dotDotDotToken);
  closure.put('length', required < 0 ? parameters.length : required, false);
  if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) {
    const prototype = vm.object();
    prototype.put('constructor', closure, false);
    closure.put('prototype', prototype, false);
  }
  return closure;
}

function parametersOf(node: FunctionNode): readonly ts.ParameterDeclaration[] {
  const [first] = node.parameters;
  const declaresThis = first && ts.isIdentifier(first.name) && first.name.text === 'this';
  return declaresThis ? node.parameters.slice(1) : node.parameters;
}

export function call(vm: Interpreter, callee: Value, self: Value, args: readonly Item[]): Value {
  if (callee instanceof Closure) {
    let hasRun = false;
    const result = vm.paths.recursing(callee.node, () => {
      hasRun = true;
      return vm.packageBudgets.enter(callee.scope.module, args, () =>
        callClosure(vm, callee, { self }, args),
      );
    });
    if (!hasRun && result instanceof Unknown) escape(vm, withoutCallbacks(args), result.cause);
    return result;
  }
  if (callee instanceof NativeFunction) return callNative(vm, callee, self, args);
  if (callee instanceof Unknown) {
    if (!callee.alternatives) return callUnknown(vm, callee.cause, [self, ...args]);
    return vm.paths.across(callee, (each) => call(vm, each, self, args));
  }
  if (callee instanceof FunctionValue) {
    vm.raise('TypeError', `Class constructor ${callee.name} cannot be invoked without 'new'`);
  }
  const written = vm.node && ts.isCallExpression(vm.node) ? excerpt(vm.node.expression) : 'This';
  return vm.raise('TypeError', `${written} is not a function`);
}

function callNative(
  vm: Interpreter,
  native: NativeFunction,
  self: Value,
  args: readonly Item[],
): Value {
  const { invoke: plain, invokeWithItems, mutates } = native.behaviour;
  return runNative(vm, mutates === 'first' ? args[0] : mutates && self, args, () => {
    if (invokeWithItems) return invokeWithItems(self, args);
    if (!plain) vm.raise('TypeError', `Constructor ${native.name} requires 'new'`);
    return plain(self, exactArguments(args));
  });
}

export function exactArguments(args: readonly Item[]): Value[] {
  const uncertain = firstUncertain(args);
  if (uncertain) throw new Undecided(uncertain.cause);
  return args as Value[];
}

/** Where a modelled function gives up, what it would have changed or called is accounted for. */
export function runNative(
  vm: Interpreter,
  changed: Item,
  args: readonly Item[],
  work: () => Value,
): Value {
  vm.tick();
  try {
    return vm.nested(work);
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    if (changed instanceof ObjectValue) changed.invalidate(error.cause);
    const callbacks = args.filter((argument) => argument instanceof Closure);
    return callUnknown(vm, error.cause, callbacks);
  }
}

/** `frame` gives `this`. An arrow function keeps the frame in which it was made. */
export function callClosure(
  vm: Interpreter,
  closure: Closure,
  frame: Frame,
  args: readonly Item[],
): Value {
  const { node } = closure;
  const site = vm.node;
  const scope = ts.isArrowFunction(node)
    ? closure.scope.child()
    : closure.scope.child({ callee: closure, home: closure.home, args, ...frame });
  let attributes: Map<string, Value> | undefined;
  const run = (): Value =>
    vm.nested(() => {
      const { recoveredFrom } = vm.paths;
      bindParameters(vm, node, scope, args);
      const result = runBody(vm, node, scope);
      // A function that ran on past its own `throw` never meant to return nothing.
      const skipped = vm.paths.recoveredFrom;
      if (result === undefined && skipped && skipped !== recoveredFrom) return new Unknown(skipped);
      if (result instanceof Marker) attributes = parametersByName(node, scope);
      return result;
    });
  let result: Value;
  if (node.asteriskToken && !frame.onYield) result = runGenerator(vm, scope.frame, run);
  else if (hasModifier(node, ts.SyntaxKind.AsyncKeyword)) result = promiseOf(vm, run);
  else result = run();
  vm.node = site;
  if (!attributes || !closure.name || !(result instanceof Marker)) return result;
  return new Marker(vm.realm.function, closure, attributes, [result], vm.here());
}

export function bindParameters(
  vm: Interpreter,
  node: FunctionNode,
  scope: Scope,
  args: readonly Item[],
): void {
  const declare = (name: string, value: Value): void => void scope.declare(name, value);
  parametersOf(node).forEach((parameter, index) => {
    const value = parameter.dotDotDotToken ? restOf(vm, args, index) : itemAt(args, index);
    bindElement(vm, parameter, value, scope, declare);
  });
}

export function restOf(vm: Interpreter, items: readonly Item[], from: number): Value {
  const uncertain = firstUncertain(items.slice(0, from));
  return uncertain ? new Unknown(uncertain.cause) : vm.array(items.slice(from));
}

export function runBody(vm: Interpreter, node: FunctionNode, scope: Scope): Value {
  const { body } = node;
  if (!body) return undefined;
  if (!ts.isBlock(body)) return evaluate(vm, body, scope);
  hoistVariables(body, scope);
  const completion = vm.paths.settle(() => executeAll(vm, body.statements, scope), asReturn);
  return completion?.type === 'return' ? completion.value : undefined;
}

/** Every way out of a function but an exception ends there, so each gives a new completion. */
function asReturn(completion: Completion): Completion {
  if (completion?.type === 'throw') return completion;
  return { type: 'return', value: completion?.type === 'return' ? completion.value : undefined };
}

function parametersByName(node: FunctionNode, scope: Scope): Map<string, Value> {
  const names = parametersOf(node).flatMap(({ name }) => boundNames(name));
  return new Map(names.map((name) => [name, scope.find(name)?.value]));
}

/** Runs a generator to its end at once, which is exact as long as it has no effects. */
function runGenerator(vm: Interpreter, frame: Frame, run: () => Value): Value {
  const mark = journal.open();
  const yielded = vm.array([]);
  const refusal: UnknownCause = vm.unsupported('a generator that has effects').cause;
  frame.onYield = (items) => {
    vm.allocate('array', items.length);
    yielded.append(items);
    return vm.unsupported('a value sent into a generator');
  };
  try {
    run();
    if (journal.since(mark).size === 0) return new IteratorValue(vm.realm.iterator, yielded);
    journal.merge(mark, new Map(), { cause: refusal, widen: true });
    escape(vm, [yielded], refusal);
    return new Unknown(refusal);
  } finally {
    journal.close();
  }
}

/** Runs the generator that a compiler made of an `async` function, whose `yield` is `await`. */
export function callAsAsync(vm: Interpreter, body: Closure, self: Value, args: Item[]): Value {
  const onYield = (items: Item[]): Value => awaitValue(vm, itemAt(items, 0));
  return promiseOf(vm, () => callClosure(vm, body, { self, onYield }, args));
}
