import { groupBy } from '../../model/index.js';
import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { runsAtLoad } from '../modules/deferral.js';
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
import { readMetadataTypes } from './metadata-reads.js';

export type DecoratorTarget = Partial<Pick<DecoratorUse, 'key' | 'isStatic' | 'parameterIndex'>>;

/** Records the decorators on a declaration and its parameters, without evaluating them. */
export function recordDecorators(
  run: Run,
  owner: ClassValue,
  node: ts.Node,
  target: DecoratorTarget,
  scope: Scope,
): void {
  const { modifiers } = node as ts.HasDecorators;
  for (const modifier of modifiers ?? []) {
    if (!ts.isDecorator(modifier)) continue;
    const use = decoratorUse(run, modifier.expression, target, scope);
    use.standard = !(scope.module.compiler.legacyDecorators ?? run.options.assumesLegacyDecorators);
    use.canWait = !runsAtLoad(scope.module, modifier);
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

  return {
    expression,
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
      result ??= { value: run.valueOf(run.isolated(() => evaluate(run, expression, scope))) };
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
  if (owner.scope.module.runsInOrder) readMetadataTypes(run, owner);
  // The compiler's order: instance members, static members, and then the class with its parameters.
  const members = due
    .filter(({ key }) => key !== undefined)
    .toSorted((a, b) => Number(a.isStatic) - Number(b.isStatic));
  const groups = groupBy(members, ({ key, isStatic }) => `${isStatic} ${key}`).values();
  for (const group of [...groups, due.filter(({ key }) => key === undefined)]) {
    // On one declaration, the expressions are evaluated from the first, and applied from the last.
    for (const use of group) use.value();
    for (const use of group.toReversed()) applyDecorator(run, owner, use);
  }
}

function applyDecorator(run: Run, owner: ClassValue, use: DecoratorUse): void {
  const decorator = use.value();
  if (decorator instanceof Marker) return;
  const apply = use.standard ? applyStandard : applyExperimental;
  const written = use.expression && unwrap(use.expression);
  const perform = (): Value => {
    run.cursor.node = undefined;
    if (!owner.scope.module.isLibrary) run.cursor.projectNode = written;
    const args = written && ts.isCallExpression(written) ? written.arguments : [];
    run.earlyReads.calling(undefined, args, () => void apply(run, owner, use, decorator));
    return run.paths.mayThrow && new Unknown(run.paths.mayThrow);
  };
  // An unknown decorator is recorded as a failure, and does not invalidate the class.
  const result = isFullyUnknown(decorator) ? decorator : run.valueOf(run.isolated(perform));
  if (result instanceof Unknown) use.failure = result.cause;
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
