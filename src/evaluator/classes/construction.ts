import { excerpt, extendsClauseOf } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { callUnknown } from '../branching/escape.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import {
  bindParameters,
  callClosure,
  exactArguments,
  runBody,
  runNative,
} from '../syntax/calls.js';
import type { Frame } from '../syntax/scope.js';
import {
  ClassValue,
  Closure,
  forced,
  FunctionValue,
  NativeFunction,
  ObjectValue,
  propertyOf,
  Unknown,
} from '../values/index.js';
import type { Item, Value } from '../values/index.js';
import { initializeField } from './classes.js';
import { applyDecorators } from './decorators.js';

export function construct(
  run: Run,
  type: Value,
  args: readonly Item[],
  newTarget?: FunctionValue,
): Value {
  if (type instanceof Unknown) {
    if (type.alternatives) {
      return run.paths.across(type, (each) => construct(run, each, args, newTarget));
    }
    const result = callUnknown(run, type.cause, args);
    return newTarget ? blankInstance(run, newTarget) : result;
  }
  if (type instanceof ClassValue) {
    const perform = (): Value =>
      run.budget.nested(() => constructClass(run, type, args, newTarget ?? type));
    return newTarget ? perform() : run.packageCalls.enter(type, args, perform);
  }
  if (type instanceof Closure && type.getOwn('prototype')) {
    const self = blankInstance(run, newTarget ?? type);
    const perform = (): Value =>
      callClosure(run, type, { self, newTarget: newTarget ?? type }, args);
    const result = run.packageCalls.enter(type, args, perform);
    return result instanceof ObjectValue || result instanceof Unknown ? result : self;
  }
  const make = type instanceof NativeFunction ? type.behaviour.construct : undefined;
  if (make) {
    const prototype = prototypeFor(run, newTarget ?? (type as NativeFunction));
    return runNative(run, undefined, args, () => make(exactArguments(args.map(forced)), prototype));
  }
  const written =
    run.cursor.node && ts.isNewExpression(run.cursor.node)
      ? excerpt(run.cursor.node.expression)
      : 'This';
  return run.errors.raise('TypeError', `${written} is not a constructor`);
}

function prototypeFor(run: Run, type: FunctionValue): ObjectValue {
  const prototype = get(run, type, 'prototype');
  return prototype instanceof ObjectValue ? prototype : run.realm.object;
}

function blankInstance(run: Run, type: FunctionValue): ObjectValue {
  return run.create.instance(prototypeFor(run, type));
}

function constructClass(
  run: Run,
  type: ClassValue,
  given: readonly Item[],
  newTarget: FunctionValue,
): Value {
  applyDecorators(run, type, 'all');
  const args = type.completeArguments?.(given) ?? given;
  const isDerived = extendsClauseOf(type.node) !== undefined;
  const frame: Frame = {
    self: isDerived ? undefined : blankInstance(run, newTarget),
    callee: type,
    home: type.instancePrototype,
    newTarget,
    args,
  };
  const node = constructorOf(type);
  if (!node) {
    if (isDerived) return callSuper(run, frame, args);
    initializeInstance(run, type, frame);
    return frame.self;
  }
  const scope = type.scope.child(frame);
  frame.parameters = scope;
  bindParameters(run, node, scope, args);
  if (!isDerived) initializeInstance(run, type, frame);
  const result = runBody(run, node, scope);
  return result instanceof ObjectValue || result instanceof Unknown ? result : frame.self;
}

export function constructorOf(type: ClassValue): ts.ConstructorDeclaration | undefined {
  return type.node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

export function callSuper(run: Run, frame: Frame, args: readonly Item[]): Value {
  const type = frame.callee;
  if (!(type instanceof ClassValue)) {
    return run.errors.raise('SyntaxError', "'super' keyword unexpected");
  }
  frame.self = construct(run, type.parent, args, frame.newTarget);
  initializeInstance(run, type, frame);
  return frame.self;
}

function initializeInstance(run: Run, type: ClassValue, frame: Frame): void {
  const { self } = frame;
  if (!(self instanceof ObjectValue)) return;
  const node = constructorOf(type);
  for (const parameter of node?.parameters ?? []) {
    if (!node || !ts.isParameterPropertyDeclaration(parameter, node)) continue;
    const name = parameter.name.text;
    const binding = frame.parameters?.find(name);
    self.define(name, propertyOf(binding?.deferred ?? binding?.value, true));
  }
  const scope = type.scope.child({ self, home: type.instancePrototype });
  for (const field of type.fields) initializeField(run, self, field.key, field.node, scope);
}
