import ts from '../../source/typescript.cjs';
import { call } from '../syntax/calls.js';
import { nameOfKey } from './classes.js';
import { evaluate } from '../syntax/expressions.js';
import type { Interpreter } from '../run/run.js';
import { onlyDocuments, runsAtLoad } from '../modules/relevance.js';
import type { Scope } from '../syntax/scope.js';
import {
  ClassValue,
  FunctionValue,
  isFullyUnknown,
  Marker,
  ObjectValue,
  Unknown,
} from '../values/index.js';
import type { DecoratorUse, Value } from '../values/index.js';

export type DecoratorTarget = Partial<Pick<DecoratorUse, 'key' | 'isStatic' | 'parameterIndex'>>;

/** Notes the decorators on a declaration and its parameters, without evaluating them. */
export function recordDecorators(
  vm: Interpreter,
  owner: ClassValue,
  node: ts.Node,
  target: DecoratorTarget,
  scope: Scope,
): void {
  const standard = !(vm.project.options.experimentalDecorators ?? vm.model.load);
  for (const modifier of (node as ts.HasDecorators).modifiers ?? []) {
    if (!ts.isDecorator(modifier) || onlyDocuments(vm, scope, modifier)) continue;
    const use = decoratorUse(vm, modifier.expression, target, scope);
    use.standard = standard;
    use.canWait = !runsAtLoad(vm, scope.module, modifier);
    owner.decorators.push(use);
  }
  if (!ts.isFunctionLike(node)) return;
  node.parameters.forEach((parameter, parameterIndex) => {
    recordDecorators(vm, owner, parameter, { ...target, parameterIndex }, scope);
  });
}

export function decoratorUse(
  vm: Interpreter,
  expression: ts.Expression,
  target: DecoratorTarget,
  scope: Scope,
): DecoratorUse {
  let result: { value: Value } | undefined;
  const { loading } = vm.loadOrder;
  return {
    key: target.key,
    isStatic: target.isStatic ?? false,
    parameterIndex: target.parameterIndex,
    location: vm.project.locate(ts.isDecorator(expression.parent) ? expression.parent : expression),
    standard: false,
    canWait: true,
    applied: false,
    value: () => {
      const run = (): Value => vm.valueOf(vm.isolated(() => evaluate(vm, expression, scope)));
      result ??= { value: vm.loadOrder.during(loading, run) };
      return result.value;
    },
  };
}

export const isOnClass = (use: DecoratorUse): boolean =>
  use.key === undefined && use.parameterIndex === undefined;

/**
 * Calls a class's decorators. Most are never needed, so they wait for the first instance. Only
 * those run at once that may enter something in a list.
 */
export function applyDecorators(
  vm: Interpreter,
  owner: ClassValue,
  which: 'all' | 'with-effects',
): void {
  if (owner.decorators.every(({ applied }) => applied)) return;
  const due = owner.decorators.filter((use) => !use.applied && (which === 'all' || !use.canWait));
  for (const use of due) use.applied = true;
  const members = due.filter(({ key }) => key !== undefined);
  const memberKeys = new Set(members.map(({ key }) => key));
  // Members come first, in order. On each declaration, the decorator nearest to it comes first.
  const ordered = [...memberKeys, undefined].flatMap((key) =>
    due.filter((use) => use.key === key).reverse(),
  );
  for (const use of ordered) {
    const decorator = use.value();
    if (decorator instanceof Marker) continue;
    const apply = use.standard ? applyStandard : applyExperimental;
    const run = (): Value => {
      vm.node = undefined;
      apply(vm, owner, use, decorator);
      return vm.paths.mayThrow && new Unknown(vm.paths.mayThrow);
    };
    // What a decorator that we cannot see does to the class is not guessed at.
    const result = isFullyUnknown(decorator)
      ? decorator
      : vm.loadOrder.during(owner.definedDuring, () => vm.valueOf(vm.isolated(run)));
    if (result instanceof Unknown) use.failure = result.cause;
  }
}

function applyExperimental(
  vm: Interpreter,
  owner: ClassValue,
  { key, isStatic, parameterIndex, canWait }: DecoratorUse,
  decorator: Value,
): void {
  const home = isStatic || key === undefined ? owner : owner.instancePrototype;
  if (parameterIndex !== undefined) {
    call(vm, decorator, undefined, [home, key, parameterIndex]);
    return;
  }
  if (key === undefined) {
    const result = call(vm, decorator, undefined, [owner.replacement ?? owner]);
    const mayReplace = vm.model.load !== undefined && !canWait && result !== owner;
    if (mayReplace && result instanceof ClassValue) owner.replacement = result;
    return;
  }
  const method = home.getOwn(key)?.value;
  const descriptor = method instanceof FunctionValue ? vm.object([['value', method]]) : undefined;
  if (descriptor) descriptor.safeFromUnknownCode = true;
  const result = call(vm, decorator, undefined, [home, key, descriptor]);
  const replacement = (result instanceof ObjectValue ? result : descriptor)?.getOwn('value')?.value;
  if (descriptor && replacement instanceof FunctionValue) home.put(key, replacement, false);
}

function applyStandard(
  vm: Interpreter,
  owner: ClassValue,
  { key, isStatic }: DecoratorUse,
  decorator: Value,
): void {
  const home = isStatic ? owner : owner.instancePrototype;
  const subject = key === undefined ? owner : home.getOwn(key)?.value;
  const memberKind = subject instanceof FunctionValue ? 'method' : 'field';
  const context = vm.object([
    ['kind', key === undefined ? 'class' : memberKind],
    ['name', key === undefined ? owner.name : nameOfKey(key)],
    ['static', isStatic],
  ]);
  context.unknownProperties = vm.unsupported("this part of a decorator's context").cause;
  const result = call(vm, decorator, undefined, [subject, context]);
  if (key !== undefined && memberKind === 'method' && result !== undefined) {
    home.put(key, result, false);
  }
}
