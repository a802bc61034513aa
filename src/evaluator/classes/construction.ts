import { excerpt, extendsClauseOf } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import {
  bindParameters,
  callClosure,
  exactArguments,
  runBody,
  runNative,
} from '../syntax/calls.js';
import { initializeField } from './classes.js';
import { applyDecorators } from './decorators.js';
import { callUnknown } from '../branching/escape.js';
import type { Interpreter } from '../run/run.js';
import { get } from '../operations/properties.js';
import type { Frame, Scope } from '../syntax/scope.js';
import { ClassValue, Closure, FunctionValue, NativeFunction } from '../values/index.js';
import { ObjectValue, Unknown, type Item, type Value } from '../values/index.js';

/** The scope of each running constructor, from which `super()` takes parameter properties. */
const constructorScopes = new WeakMap<Frame, Scope>();

export function construct(
  vm: Interpreter,
  type: Value,
  args: readonly Item[],
  newTarget?: FunctionValue,
): Value {
  if (type instanceof Unknown) {
    if (type.alternatives) {
      return vm.paths.across(type, (each) => construct(vm, each, args, newTarget));
    }
    const result = callUnknown(vm, type.cause, args);
    return newTarget ? blankInstance(vm, newTarget) : result;
  }
  if (type instanceof ClassValue) {
    const run = (): Value => vm.nested(() => constructClass(vm, type, args, newTarget ?? type));
    return newTarget ? run() : vm.packageBudgets.enter(type.scope.module, args, run);
  }
  if (type instanceof Closure && type.getOwn('prototype')) {
    const self = blankInstance(vm, newTarget ?? type);
    const run = (): Value => callClosure(vm, type, { self, newTarget: newTarget ?? type }, args);
    const result = vm.packageBudgets.enter(type.scope.module, args, run);
    return result instanceof ObjectValue || result instanceof Unknown ? result : self;
  }
  const make = type instanceof NativeFunction ? type.behaviour.construct : undefined;
  if (make) {
    const prototype = prototypeFor(vm, newTarget ?? (type as NativeFunction));
    return runNative(vm, undefined, args, () => make(exactArguments(args), prototype));
  }
  const written = vm.node && ts.isNewExpression(vm.node) ? excerpt(vm.node.expression) : 'This';
  return vm.raise('TypeError', `${written} is not a constructor`);
}

function prototypeFor(vm: Interpreter, type: FunctionValue): ObjectValue {
  const prototype = get(vm, type, 'prototype');
  return prototype instanceof ObjectValue ? prototype : vm.realm.object;
}

function blankInstance(vm: Interpreter, type: FunctionValue): ObjectValue {
  return new ObjectValue(prototypeFor(vm, type));
}

function constructClass(
  vm: Interpreter,
  type: ClassValue,
  args: readonly Item[],
  newTarget: FunctionValue,
): Value {
  applyDecorators(vm, type, 'all');
  const isDerived = extendsClauseOf(type.node) !== undefined;
  const frame: Frame = {
    self: isDerived ? undefined : blankInstance(vm, newTarget),
    callee: type,
    home: type.instancePrototype,
    newTarget,
    args,
  };
  const node = constructorOf(type);
  if (!node) {
    if (isDerived) return callSuper(vm, frame, args);
    initializeInstance(vm, type, frame);
    return frame.self;
  }
  const scope = type.scope.child(frame);
  constructorScopes.set(frame, scope);
  bindParameters(vm, node, scope, args);
  if (!isDerived) initializeInstance(vm, type, frame);
  const result = runBody(vm, node, scope);
  return result instanceof ObjectValue || result instanceof Unknown ? result : frame.self;
}

function constructorOf(type: ClassValue): ts.ConstructorDeclaration | undefined {
  return type.node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

export function callSuper(vm: Interpreter, frame: Frame, args: readonly Item[]): Value {
  const type = frame.callee;
  if (!(type instanceof ClassValue)) return vm.raise('SyntaxError', "'super' keyword unexpected");
  frame.self = construct(vm, type.parent, args, frame.newTarget);
  initializeInstance(vm, type, frame);
  return frame.self;
}

function initializeInstance(vm: Interpreter, type: ClassValue, frame: Frame): void {
  const { self } = frame;
  if (!(self instanceof ObjectValue)) return;
  const node = constructorOf(type);
  for (const parameter of node?.parameters ?? []) {
    if (!node || !ts.isParameterPropertyDeclaration(parameter, node)) continue;
    const name = parameter.name.text;
    self.put(name, constructorScopes.get(frame)?.find(name)?.value);
  }
  const scope = type.scope.child({ self, home: type.instancePrototype });
  for (const field of type.fields) initializeField(vm, self, field.key, field.node, scope);
}
