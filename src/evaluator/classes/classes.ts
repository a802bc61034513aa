import { extendsClauseOf, hasModifier, isAmbient, isStatic, perNode } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { applyDecorators, recordDecorators } from './decorators.js';
import { defineMethod, evaluate, evaluateNamed, keyOf } from '../syntax/expressions.js';
import { hoistVariables } from '../syntax/hoisting.js';
import type { Interpreter } from '../run/run.js';
import { get } from '../operations/properties.js';
import type { Scope } from '../syntax/scope.js';
import { executeAll } from '../syntax/statements.js';
import { ClassValue, FunctionValue, ObjectValue, Unknown } from '../values/index.js';
import type { Key, Value } from '../values/index.js';

/** The key of `#name`. It holds the declaring class's position, as a subclass has its own. */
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
  vm: Interpreter,
  node: ts.ClassLikeDeclaration,
  outer: Scope,
  givenName: string,
  /** Is told of the class before its static members, which may refer to it, are run. */
  onCreated?: (created: ClassValue) => void,
): ClassValue {
  const scope = outer.child();
  const heritage = extendsClauseOf(node);
  const parent = heritage && evaluate(vm, heritage.expression, scope);
  vm.node = heritage ?? node;
  const [inheritedStatics, inherited] = prototypesFrom(vm, parent, heritage !== undefined);
  const prototype = new ObjectValue(inherited);
  const name = node.name?.text ?? givenName;
  const created = new ClassValue(inheritedStatics, name, node, scope, parent, prototype);
  created.definedDuring = vm.loadOrder.loading;
  prototype.safeFromUnknownCode = true;
  prototype.put('constructor', created, false);
  created.put('prototype', prototype, false);
  created.put('length', CLASS_LENGTH, false);
  if (node.name) scope.declare(node.name.text, created, true);
  onCreated?.(created);

  recordDecorators(vm, created, node, {}, scope);
  const statics = node.members.flatMap((member) => defineMember(vm, created, member));
  for (const initialize of statics) initialize();
  // A top-level class waits for its module, which knows whether this has to happen at all.
  if (!onCreated) applyDecorators(vm, created, 'with-effects');
  return created.replacement ?? created;
}

function prototypesFrom(
  vm: Interpreter,
  parent: Value,
  isDerived: boolean,
): [statics: ObjectValue, instances: ObjectValue | null] {
  if (!isDerived) return [vm.realm.function, vm.realm.object];
  if (parent === null) return [vm.realm.function, null];
  if (!(parent instanceof FunctionValue || parent instanceof Unknown)) {
    vm.raise('TypeError', `Class extends value ${String(parent)} is not a constructor or null`);
  }
  const prototype = get(vm, parent, 'prototype');
  if (parent instanceof FunctionValue && prototype instanceof ObjectValue) {
    return [parent, prototype];
  }
  const { cause } = parent instanceof Unknown ? parent : vm.unsupported('this base class');
  const hidden = (known: ObjectValue): ObjectValue =>
    Object.assign(new ObjectValue(known), { unknownProperties: cause });
  return [hidden(vm.realm.function), hidden(vm.realm.object)];
}

/** Defines a member, and returns what has to run once all methods are there. */
function defineMember(vm: Interpreter, owner: ClassValue, member: ts.ClassElement): (() => void)[] {
  const staticScope = (): Scope => owner.scope.child({ self: owner, home: owner });
  if (ts.isClassStaticBlockDeclaration(member)) {
    return [
      (): void => {
        const scope = staticScope();
        hoistVariables(member.body, scope);
        executeAll(vm, member.body.statements, scope);
      },
    ];
  }
  if (ts.isConstructorDeclaration(member)) recordDecorators(vm, owner, member, {}, owner.scope);
  if (!member.name) return [];
  const onClass = isStatic(member);
  const home = onClass ? owner : owner.instancePrototype;
  const key = keyOf(vm, member.name, owner.scope);
  if (key instanceof Unknown) {
    home.unknownProperties = key.cause;
    return [];
  }
  if (typeof key === 'string') {
    recordDecorators(vm, owner, member, { key, isStatic: onClass }, owner.scope);
  }
  if (ts.isMethodDeclaration(member) || ts.isAccessor(member)) {
    if (member.body) defineMethod(vm, home, key, member, owner.scope);
    return [];
  }
  if (!ts.isPropertyDeclaration(member) || !isEmitted(vm, member)) return [];
  if (onClass) return [(): void => initializeField(vm, owner, key, member, staticScope())];
  owner.fields.push({ key, node: member });
  return [];
}

/** Whether a field makes any code. One with no initializer does only under newer settings. */
function isEmitted(vm: Interpreter, field: ts.PropertyDeclaration): boolean {
  if (isAmbient(field) || hasModifier(field, ts.SyntaxKind.AbstractKeyword)) return false;
  if (field.initializer || ts.isPrivateIdentifier(field.name)) return true;
  const { useDefineForClassFields, target = ts.ScriptTarget.ES5 } = vm.project.options;
  return useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022;
}

export function initializeField(
  vm: Interpreter,
  target: ObjectValue,
  key: Key,
  { initializer }: ts.PropertyDeclaration,
  scope: Scope,
): void {
  const value = initializer && evaluateNamed(vm, initializer, scope, String(key));
  target.put(key, value, !isPrivateKey(key));
}
