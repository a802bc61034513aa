import ts from '../../source/typescript.cjs';
import { isSkippedDecorator, runsAtLoad } from '../modules/relevance.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import { evaluate } from '../syntax/expressions.js';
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
import { nameOfKey } from './classes.js';

export type DecoratorTarget = Partial<Pick<DecoratorUse, 'key' | 'isStatic' | 'parameterIndex'>>;

/** Records the decorators on a declaration and its parameters, without evaluating them. */
export function recordDecorators(
  run: Run,
  owner: ClassValue,
  node: ts.Node,
  target: DecoratorTarget,
  scope: Scope,
): void {
  const standard = !(
    run.project.options.experimentalDecorators ?? run.options.assumesLegacyDecorators
  );
  for (const modifier of (node as ts.HasDecorators).modifiers ?? []) {
    if (!ts.isDecorator(modifier) || isSkippedDecorator(run, scope, modifier)) continue;
    const use = decoratorUse(run, modifier.expression, target, scope);
    use.standard = standard;
    use.canWait = !runsAtLoad(run, scope.module, modifier);
    owner.decorators.push(use);
  }
  if (!ts.isFunctionLike(node)) return;
  node.parameters.forEach((parameter, parameterIndex) => {
    recordDecorators(run, owner, parameter, { ...target, parameterIndex }, scope);
  });
}

export function decoratorUse(
  run: Run,
  expression: ts.Expression,
  target: DecoratorTarget,
  scope: Scope,
): DecoratorUse {
  let result: { value: Value } | undefined;
  const { loading } = run.loadOrder;
  return {
    key: target.key,
    isStatic: target.isStatic ?? false,
    parameterIndex: target.parameterIndex,
    location: run.project.locate(
      ts.isDecorator(expression.parent) ? expression.parent : expression,
    ),
    standard: false,
    canWait: true,
    applied: false,
    value: () => {
      const perform = (): Value =>
        run.valueOf(run.isolated(() => evaluate(run, expression, scope)));
      result ??= { value: run.loadOrder.during(loading, perform) };
      return result.value;
    },
  };
}

export const isOnClass = (use: DecoratorUse): boolean =>
  use.key === undefined && use.parameterIndex === undefined;

/**
 * Applies a class's pending decorators. Most are never needed, so they are deferred until the class
 * is instantiated or its metadata is read. `with-effects` applies only those that must run at load,
 * because they may register something.
 */
export function applyDecorators(run: Run, owner: ClassValue, which: 'all' | 'with-effects'): void {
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
    const perform = (): Value => {
      run.cursor.node = undefined;
      apply(run, owner, use, decorator);
      return run.paths.mayThrow && new Unknown(run.paths.mayThrow);
    };
    // An unknown decorator is recorded as a failure, and does not invalidate the class.
    const result = isFullyUnknown(decorator)
      ? decorator
      : run.loadOrder.during(owner.definedDuring, () => run.valueOf(run.isolated(perform)));
    if (result instanceof Unknown) use.failure = result.cause;
  }
}

function applyExperimental(
  run: Run,
  owner: ClassValue,
  { key, isStatic, parameterIndex, canWait }: DecoratorUse,
  decorator: Value,
): void {
  const home = isStatic || key === undefined ? owner : owner.instancePrototype;
  if (parameterIndex !== undefined) {
    call(run, decorator, undefined, [home, key, parameterIndex]);
    return;
  }
  if (key === undefined) {
    const result = call(run, decorator, undefined, [owner.replacement ?? owner]);
    const mayReplace = run.options.decoratorsReplaceClasses && !canWait && result !== owner;
    if (mayReplace && result instanceof ClassValue) owner.replacement = result;
    return;
  }
  const method = home.getOwn(key)?.value;
  const descriptor =
    method instanceof FunctionValue ? run.create.object([['value', method]]) : undefined;
  if (descriptor) descriptor.safeFromUnknownCode = true;
  const result = call(run, decorator, undefined, [home, key, descriptor]);
  const replacement = (result instanceof ObjectValue ? result : descriptor)?.getOwn('value')?.value;
  if (descriptor && replacement instanceof FunctionValue) home.put(key, replacement, false);
}

function applyStandard(
  run: Run,
  owner: ClassValue,
  { key, isStatic }: DecoratorUse,
  decorator: Value,
): void {
  const home = isStatic ? owner : owner.instancePrototype;
  const subject = key === undefined ? owner : home.getOwn(key)?.value;
  const memberKind = subject instanceof FunctionValue ? 'method' : 'field';
  const context = run.create.object([
    ['kind', key === undefined ? 'class' : memberKind],
    ['name', key === undefined ? owner.name : nameOfKey(key)],
    ['static', isStatic],
  ]);
  context.unknownProperties = run.cursor.unsupported("this part of a decorator's context").cause;
  const result = call(run, decorator, undefined, [subject, context]);
  if (key !== undefined && memberKind === 'method' && result !== undefined) {
    home.put(key, result, false);
  }
}
