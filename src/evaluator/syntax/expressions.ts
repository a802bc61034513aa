import { isAccess, unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { evaluateBinary, evaluateUpdate } from './assignments.js';
import { awaitValue } from '../builtins/promise.js';
import { makeRegExp } from '../builtins/regexp.js';
import { makeClosure } from './calls.js';
import { evaluateArray, evaluateChain, evaluateNew, evaluateTagged } from './chains.js';
import { defineClass, privateKey } from '../classes/classes.js';
import { toKey, toPrimitive } from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { itemsOf } from '../operations/iteration.js';
import { readVariable, writeVariable } from './names.js';
import { binary, typeOf, unary } from '../operations/operators.js';
import { copyProperties, getComputed, setComputed } from '../operations/properties.js';
import type { Scope } from './scope.js';
import { lift, ObjectValue, truthOf, Unknown, type Key, type Value } from '../values/index.js';

const Kind = ts.SyntaxKind;

export function evaluate(vm: Interpreter, node: ts.Expression, scope: Scope): Value {
  vm.tick();
  switch (node.kind) {
    case Kind.Identifier:
      return readVariable(vm, node as ts.Identifier, scope);
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return (node as ts.StringLiteralLike).text;
    case Kind.NumericLiteral:
      return Number((node as ts.NumericLiteral).text);
    case Kind.BigIntLiteral:
      return BigInt((node as ts.BigIntLiteral).text.slice(0, -1));
    case Kind.TrueKeyword:
      return true;
    case Kind.FalseKeyword:
      return false;
    case Kind.NullKeyword:
      return null;
    case Kind.OmittedExpression:
      return undefined;
    case Kind.ThisKeyword:
      return scope.frame.self;
    case Kind.PrivateIdentifier:
      return privateKey(node as ts.PrivateIdentifier);
    case Kind.RegularExpressionLiteral:
      return evaluateRegExp(vm, node as ts.RegularExpressionLiteral);
    case Kind.TemplateExpression:
      return evaluateTemplate(vm, node as ts.TemplateExpression, scope);
    case Kind.TaggedTemplateExpression:
      return evaluateTagged(vm, node as ts.TaggedTemplateExpression, scope);
    case Kind.ArrayLiteralExpression:
      return evaluateArray(vm, node as ts.ArrayLiteralExpression, scope);
    case Kind.ObjectLiteralExpression:
      return evaluateObject(vm, node as ts.ObjectLiteralExpression, scope);
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
    case Kind.ClassExpression:
      return evaluateNamed(vm, node, scope, '');
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression:
    case Kind.CallExpression:
    case Kind.NonNullExpression:
      return evaluateChain(vm, node, scope);
    case Kind.NewExpression:
      return evaluateNew(vm, node as ts.NewExpression, scope);
    case Kind.BinaryExpression:
      return evaluateBinary(vm, node as ts.BinaryExpression, scope);
    case Kind.ConditionalExpression:
      return evaluateConditional(vm, node as ts.ConditionalExpression, scope);
    case Kind.PrefixUnaryExpression:
      return evaluatePrefix(vm, node as ts.PrefixUnaryExpression, scope);
    case Kind.PostfixUnaryExpression:
      return evaluateUpdate(vm, node as ts.PostfixUnaryExpression, scope);
    case Kind.TypeOfExpression:
      return typeOf(evaluate(vm, (node as ts.TypeOfExpression).expression, scope));
    case Kind.VoidExpression:
      return void evaluate(vm, (node as ts.VoidExpression).expression, scope);
    case Kind.DeleteExpression:
      return evaluateDelete(vm, node as ts.DeleteExpression, scope);
    case Kind.AwaitExpression:
      return awaitValue(vm, evaluate(vm, (node as ts.AwaitExpression).expression, scope));
    case Kind.YieldExpression:
      return evaluateYield(vm, node as ts.YieldExpression, scope);
    case Kind.MetaProperty:
      return (node as ts.MetaProperty).keywordToken === Kind.NewKeyword
        ? scope.frame.newTarget
        : new Unknown(vm.cause('run-time', 'import.meta depends on where the program runs', node));
    default: {
      const inner = unwrap(node);
      return inner === node ? vm.unsupported('this syntax', node) : evaluate(vm, inner, scope);
    }
  }
}

/** Evaluates, and gives an anonymous function or class the name that it is assigned to. */
export function evaluateNamed(
  vm: Interpreter,
  written: ts.Expression,
  scope: Scope,
  name: string,
): Value {
  const node = unwrap(written);
  if (ts.isClassExpression(node)) return defineClass(vm, node, scope, name);
  if (ts.isArrowFunction(node)) return makeClosure(vm, node, scope, name);
  if (!ts.isFunctionExpression(node)) return evaluate(vm, node, scope);
  if (!node.name) return makeClosure(vm, node, scope, name);
  const inner = scope.child();
  const closure = makeClosure(vm, node, inner, node.name.text);
  inner.declare(node.name.text, closure);
  return closure;
}

export function keyOf(vm: Interpreter, name: ts.PropertyName, scope: Scope): Key | Unknown {
  if (ts.isComputedPropertyName(name)) return toKey(vm, evaluate(vm, name.expression, scope));
  return ts.isPrivateIdentifier(name) ? privateKey(name) : name.text;
}

export function accessedKey(vm: Interpreter, node: ts.AccessExpression, scope: Scope): Value {
  if (ts.isPropertyAccessExpression(node)) return keyOf(vm, node.name, scope);
  return evaluate(vm, node.argumentExpression, scope);
}

/** A variable or property whose object and key have been evaluated, once. */
export interface Reference {
  read(): Value;
  write(value: Value): void;
}

export function referenceTo(vm: Interpreter, written: ts.Expression, scope: Scope): Reference {
  const node = unwrap(written);
  if (ts.isIdentifier(node)) {
    return {
      read: () => readVariable(vm, node, scope),
      write: (value) => writeVariable(vm, node, scope, value),
    };
  }
  if (!isAccess(node)) return vm.raise('SyntaxError', 'Invalid assignment target');
  const isSuper = node.expression.kind === Kind.SuperKeyword;
  const target = isSuper ? scope.frame.self : evaluate(vm, node.expression, scope);
  const key = accessedKey(vm, node, scope);
  return {
    read: () => getComputed(vm, target, key),
    write: (value) => {
      vm.node = node;
      setComputed(vm, target, key, value);
    },
  };
}

function evaluateRegExp(vm: Interpreter, node: ts.RegularExpressionLiteral): Value {
  const end = node.text.lastIndexOf('/');
  vm.node = node;
  return makeRegExp(vm, node.text.slice(1, end), node.text.slice(end + 1));
}

function evaluateTemplate(vm: Interpreter, node: ts.TemplateExpression, scope: Scope): Value {
  let text: Value = node.head.text;
  for (const { expression, literal } of node.templateSpans) {
    const part = toPrimitive(vm, evaluate(vm, expression, scope), 'string');
    text = binary(vm, Kind.PlusToken, binary(vm, Kind.PlusToken, text, part), literal.text);
  }
  return text;
}

function evaluateObject(vm: Interpreter, node: ts.ObjectLiteralExpression, scope: Scope): Value {
  const object = vm.object();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      copyProperties(vm, object, evaluate(vm, property.expression, scope));
      continue;
    }
    const key = keyOf(vm, property.name, scope);
    if (key instanceof Unknown) {
      object.invalidate(key.cause);
    } else if (ts.isShorthandPropertyAssignment(property)) {
      object.put(key, readVariable(vm, property.name, scope));
    } else if (ts.isPropertyAssignment(property)) {
      const value = evaluateNamed(vm, property.initializer, scope, String(key));
      const setsPrototype = key === '__proto__' && (value instanceof ObjectValue || value === null);
      if (setsPrototype) object.setPrototype(value);
      else object.put(key, value);
    } else {
      defineMethod(vm, object, key, property, scope);
    }
  }
  return object;
}

/** Adds a method or accessor to an object literal, a class or a prototype. */
export function defineMethod(
  vm: Interpreter,
  home: ObjectValue,
  key: Key,
  node: ts.MethodDeclaration | ts.AccessorDeclaration,
  scope: Scope,
): void {
  const closure = makeClosure(vm, node, scope, String(key), home);
  const enumerable = ts.isObjectLiteralExpression(node.parent);
  const { getter, setter } = home.getOwn(key) ?? {};
  if (ts.isGetAccessor(node)) home.define(key, { getter: closure, setter, enumerable });
  else if (ts.isSetAccessor(node)) home.define(key, { getter, setter: closure, enumerable });
  else home.put(key, closure, enumerable);
}

function evaluateConditional(vm: Interpreter, node: ts.ConditionalExpression, scope: Scope): Value {
  const test = truthOf(evaluate(vm, node.condition, scope));
  const whenTrue = (): Value => evaluate(vm, node.whenTrue, scope);
  const whenFalse = (): Value => evaluate(vm, node.whenFalse, scope);
  if (!(test instanceof Unknown)) return test ? whenTrue() : whenFalse();
  return vm.paths.choose(vm.branch(test, node.condition), whenTrue, whenFalse);
}

function evaluatePrefix(vm: Interpreter, node: ts.PrefixUnaryExpression, scope: Scope): Value {
  const { operator } = node;
  if (operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken) {
    return evaluateUpdate(vm, node, scope);
  }
  return unary(vm, operator, evaluate(vm, node.operand, scope));
}

function evaluateDelete(vm: Interpreter, node: ts.DeleteExpression, scope: Scope): Value {
  const access = unwrap(node.expression);
  if (!isAccess(access)) return true;
  const target = evaluate(vm, access.expression, scope);
  const key = toKey(vm, accessedKey(vm, access, scope));
  const uncertainty = [target, key].find((value) => value instanceof Unknown)?.cause;
  return lift(target, (object) => {
    if (!(object instanceof ObjectValue)) return true;
    if (object.frozen) vm.raise('TypeError', 'Cannot delete a property of a frozen object');
    if (uncertainty) object.invalidate(uncertainty);
    else object.remove(key as Key);
    return true;
  });
}

function evaluateYield(vm: Interpreter, node: ts.YieldExpression, scope: Scope): Value {
  const value = node.expression && evaluate(vm, node.expression, scope);
  return scope.frame.onYield?.(node.asteriskToken ? itemsOf(vm, value) : [value]);
}
