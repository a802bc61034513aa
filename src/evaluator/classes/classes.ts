import { evaluateLazily } from '../syntax/lazy.js';
import { propertyOf } from '../values/deferred.js';
import { extendsClauseOf, hasModifier, isAmbient, isStatic, perNode } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { defineMethod, evaluate, keyOf } from '../syntax/expressions.js';
import { hoistVariables } from '../syntax/hoisting.js';
import type { Scope } from '../syntax/scope.js';
import { executeAll } from '../syntax/statements.js';
import { ClassValue, FunctionValue, ObjectValue, Unknown } from '../values/index.js';
import type { Key, Value } from '../values/index.js';
import { applyDecorators, recordDecorators } from './decorators.js';

/** The key for `#name`. It includes the class's position, as a subclass may reuse the name. */
export const privateKey = perNode((name: ts.PrivateIdentifier): string => {
  const declares = (member: ts.ClassElement): boolean => member.name?.getText() === name.text;
  const owner = ts.findAncestor(
    name,
    (node) => ts.isClassLike(node) && node.members.some(declares),
  );
  return `${name.text}@${owner?.pos}`;
});

export const isPrivateKey = (key: Key): boolean => typeof key === 'string' && /^#.*@\d+$/.test(key);

/** A member's name as it is written. */
export const nameOfKey = (key: string): string =>
  isPrivateKey(key) ? key.slice(0, key.lastIndexOf('@')) : key;

const CLASS_LENGTH = new Unknown({
  reason: 'unsupported',
  message: "beanscope does not follow a class's length",
});

export function defineClass(
  run: Run,
  node: ts.ClassLikeDeclaration,
  outer: Scope,
  givenName: string,
  /** Called with the class before its static members run, because they may refer to it. */
  onCreated?: (created: ClassValue) => void,
): ClassValue {
  const scope = outer.child();
  const heritage = extendsClauseOf(node);
  const parent = heritage && evaluate(run, heritage.expression, scope);
  run.cursor.node = heritage ?? node;
  const [inheritedStatics, inherited] = prototypesFrom(run, parent, heritage !== undefined);
  const prototype = run.create.instance(inherited);
  const name = node.name?.text ?? givenName;
  const created = new ClassValue(inheritedStatics, name, node, scope, parent, prototype);

  prototype.safeFromUnknownCode = true;
  prototype.put('constructor', created, false);
  created.put('prototype', prototype, false);
  created.put('length', CLASS_LENGTH, false);
  if (node.name) scope.declare(node.name.text, created, true);
  onCreated?.(created);

  recordDecorators(run, created, node, {}, scope);
  const statics = node.members.flatMap((member) => defineMember(run, created, member));
  for (const initialize of statics) initialize();
  // For a top-level class, the module applies the decorators, and only if any has side effects.
  if (!onCreated) applyDecorators(run, created, 'with-effects');
  return created.replacement ?? created;
}

function prototypesFrom(
  run: Run,
  parent: Value,
  isDerived: boolean,
): [statics: ObjectValue, instances: ObjectValue | null] {
  if (!isDerived) return [run.realm.function, run.realm.object];
  if (parent === null) return [run.realm.function, null];
  if (!(parent instanceof FunctionValue || parent instanceof Unknown)) {
    run.errors.raise(
      'TypeError',
      `Class extends value ${String(parent)} is not a constructor or null`,
    );
  }
  const prototype = get(run, parent, 'prototype');
  if (parent instanceof FunctionValue && prototype instanceof ObjectValue) {
    return [parent, prototype];
  }
  const { cause } = parent instanceof Unknown ? parent : run.cursor.unsupported('this base class');
  const withUnknownProperties = (known: ObjectValue): ObjectValue =>
    Object.assign(run.create.instance(known), { unknownProperties: cause });
  return [withUnknownProperties(run.realm.function), withUnknownProperties(run.realm.object)];
}

/** Defines a member, and returns the static initialisers to run once all methods are defined. */
function defineMember(run: Run, owner: ClassValue, member: ts.ClassElement): (() => void)[] {
  const staticScope = (): Scope => owner.scope.child({ self: owner, home: owner });
  if (ts.isClassStaticBlockDeclaration(member)) {
    return [
      (): void => {
        const scope = staticScope();
        hoistVariables(member.body, scope);
        executeAll(run, member.body.statements, scope);
      },
    ];
  }
  if (ts.isConstructorDeclaration(member)) recordDecorators(run, owner, member, {}, owner.scope);
  if (!member.name) return [];
  const onClass = isStatic(member);
  const home = onClass ? owner : owner.instancePrototype;
  const key = keyOf(run, member.name, owner.scope);
  if (key instanceof Unknown) {
    home.unknownProperties = key.cause;
    return [];
  }
  if (typeof key === 'string') {
    recordDecorators(run, owner, member, { key, isStatic: onClass }, owner.scope);
  }
  if (ts.isMethodDeclaration(member) || ts.isAccessor(member)) {
    if (member.body) defineMethod(run, home, key, member, owner.scope);
    return [];
  }
  if (!ts.isPropertyDeclaration(member) || !isEmitted(run, member)) return [];
  if (onClass) return [(): void => initializeField(run, owner, key, member, staticScope())];
  owner.fields.push({ key, node: member });
  return [];
}

/** Whether a field is emitted. Without an initialiser, that takes `useDefineForClassFields`. */
function isEmitted(run: Run, field: ts.PropertyDeclaration): boolean {
  if (isAmbient(field) || hasModifier(field, ts.SyntaxKind.AbstractKeyword)) return false;
  if (field.initializer || ts.isPrivateIdentifier(field.name)) return true;
  const { useDefineForClassFields, target = ts.ScriptTarget.ES5 } = run.project.options;
  return useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022;
}

export function initializeField(
  run: Run,
  target: ObjectValue,
  key: Key,
  { initializer }: ts.PropertyDeclaration,
  scope: Scope,
): void {
  const value = initializer && evaluateLazily(run, initializer, scope, String(key));
  target.define(key, propertyOf(value, !isPrivateKey(key)));
}
