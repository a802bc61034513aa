import { isAccess, unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { makeRegExp } from '../builtins/regexp.js';
import { defineClass, privateKey } from '../classes/classes.js';
import { importMetaOf } from '../modules/top-level.js';
import { toKey, toPrimitive } from '../operations/conversions.js';
import { itemsOf } from '../operations/iteration.js';
import { binary, typeOf, unary } from '../operations/operators.js';
import { copyProperties, getComputed, setComputed } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { lift, ObjectValue, truthOf, Unknown, type Key, type Value } from '../values/index.js';
import { evaluateBinary, evaluateUpdate } from './assignments.js';
import { evaluateAwait } from './await.js';
import { makeClosure } from './calls.js';
import { evaluateArray, evaluateChain, evaluateNew, evaluateTagged } from './chains.js';
import { readVariable, writeVariable } from './names.js';
import type { Scope } from './scope.js';

const Kind = ts.SyntaxKind;

export function evaluate(run: Run, node: ts.Expression, scope: Scope): Value {
  run.budget.tick();
  switch (node.kind) {
    case Kind.Identifier:
      return readVariable(run, node as ts.Identifier, scope);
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
      return evaluateRegExp(run, node as ts.RegularExpressionLiteral);
    case Kind.TemplateExpression:
      return evaluateTemplate(run, node as ts.TemplateExpression, scope);
    case Kind.TaggedTemplateExpression:
      return evaluateTagged(run, node as ts.TaggedTemplateExpression, scope);
    case Kind.ArrayLiteralExpression:
      return evaluateArray(run, node as ts.ArrayLiteralExpression, scope);
    case Kind.ObjectLiteralExpression:
      return evaluateObject(run, node as ts.ObjectLiteralExpression, scope);
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
    case Kind.ClassExpression:
      return evaluateNamed(run, node, scope, '');
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression:
    case Kind.CallExpression:
    case Kind.NonNullExpression:
      return evaluateChain(run, node, scope);
    case Kind.NewExpression:
      return evaluateNew(run, node as ts.NewExpression, scope);
    case Kind.BinaryExpression:
      return evaluateBinary(run, node as ts.BinaryExpression, scope);
    case Kind.ConditionalExpression:
      return evaluateConditional(run, node as ts.ConditionalExpression, scope);
    case Kind.PrefixUnaryExpression:
      return evaluatePrefix(run, node as ts.PrefixUnaryExpression, scope);
    case Kind.PostfixUnaryExpression:
      return evaluateUpdate(run, node as ts.PostfixUnaryExpression, scope);
    case Kind.TypeOfExpression:
      return typeOf(evaluate(run, (node as ts.TypeOfExpression).expression, scope));
    case Kind.VoidExpression:
      return void evaluate(run, (node as ts.VoidExpression).expression, scope);
    case Kind.DeleteExpression:
      return evaluateDelete(run, node as ts.DeleteExpression, scope);
    case Kind.AwaitExpression:
      return evaluateAwait(run, node as ts.AwaitExpression, scope);
    case Kind.YieldExpression:
      return evaluateYield(run, node as ts.YieldExpression, scope);
    case Kind.MetaProperty:
      return (node as ts.MetaProperty).keywordToken === Kind.NewKeyword
        ? scope.frame.newTarget
        : importMetaOf(run, scope.module);
    default: {
      const inner = unwrap(node);
      return inner === node
        ? run.cursor.unsupported('this syntax', node)
        : evaluate(run, inner, scope);
    }
  }
}

/** Evaluates an expression. An anonymous function or class gets `name`, as in an assignment. */
export function evaluateNamed(run: Run, written: ts.Expression, scope: Scope, name: string): Value {
  const node = unwrap(written);
  if (ts.isClassExpression(node)) return defineClass(run, node, scope, name);
  if (ts.isArrowFunction(node)) return makeClosure(run, node, scope, name);
  if (!ts.isFunctionExpression(node)) return evaluate(run, node, scope);
  if (!node.name) return makeClosure(run, node, scope, name);
  const inner = scope.child();
  const closure = makeClosure(run, node, inner, node.name.text);
  inner.declare(node.name.text, closure);
  return closure;
}

export function keyOf(run: Run, name: ts.PropertyName, scope: Scope): Key | Unknown {
  if (ts.isComputedPropertyName(name)) return toKey(run, evaluate(run, name.expression, scope));
  return ts.isPrivateIdentifier(name) ? privateKey(name) : name.text;
}

export function accessedKey(run: Run, node: ts.AccessExpression, scope: Scope): Value {
  if (ts.isPropertyAccessExpression(node)) return keyOf(run, node.name, scope);
  return evaluate(run, node.argumentExpression, scope);
}

/** An assignment target. Its object and key are evaluated only once, as `a[i++] += 1` requires. */
export interface Reference {
  read(): Value;
  write(value: Value): void;
}

export function referenceTo(run: Run, written: ts.Expression, scope: Scope): Reference {
  const node = unwrap(written);
  if (ts.isIdentifier(node)) {
    return {
      read: () => readVariable(run, node, scope),
      write: (value) => writeVariable(run, node, scope, value),
    };
  }
  if (!isAccess(node)) return run.errors.raise('SyntaxError', 'Invalid assignment target');
  const isSuper = node.expression.kind === Kind.SuperKeyword;
  const target = isSuper ? scope.frame.self : evaluate(run, node.expression, scope);
  const key = accessedKey(run, node, scope);
  return {
    read: () => getComputed(run, target, key),
    write: (value) => {
      run.cursor.node = node;
      setComputed(run, target, key, value);
    },
  };
}

function evaluateRegExp(run: Run, node: ts.RegularExpressionLiteral): Value {
  const end = node.text.lastIndexOf('/');
  run.cursor.node = node;
  return makeRegExp(run, node.text.slice(1, end), node.text.slice(end + 1));
}

function evaluateTemplate(run: Run, node: ts.TemplateExpression, scope: Scope): Value {
  let text: Value = node.head.text;
  for (const { expression, literal } of node.templateSpans) {
    const part = toPrimitive(run, evaluate(run, expression, scope), 'string');
    text = binary(run, Kind.PlusToken, binary(run, Kind.PlusToken, text, part), literal.text);
  }
  return text;
}

function evaluateObject(run: Run, node: ts.ObjectLiteralExpression, scope: Scope): Value {
  const object = run.create.object();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      copyProperties(run, object, evaluate(run, property.expression, scope));
      continue;
    }
    const key = keyOf(run, property.name, scope);
    if (key instanceof Unknown) {
      object.invalidate(key.cause);
    } else if (ts.isShorthandPropertyAssignment(property)) {
      object.put(key, readVariable(run, property.name, scope));
    } else if (ts.isPropertyAssignment(property)) {
      const value = evaluateNamed(run, property.initializer, scope, String(key));
      const setsPrototype = key === '__proto__' && (value instanceof ObjectValue || value === null);
      if (setsPrototype) object.setPrototype(value);
      else object.put(key, value);
    } else {
      defineMethod(run, object, key, property, scope);
    }
  }
  return object;
}

/** Adds a method or accessor to an object literal, a class or a prototype. */
export function defineMethod(
  run: Run,
  home: ObjectValue,
  key: Key,
  node: ts.MethodDeclaration | ts.AccessorDeclaration,
  scope: Scope,
): void {
  const closure = makeClosure(run, node, scope, String(key), home);
  const enumerable = ts.isObjectLiteralExpression(node.parent);
  const { getter, setter } = home.getOwn(key) ?? {};
  if (ts.isGetAccessor(node)) home.define(key, { getter: closure, setter, enumerable });
  else if (ts.isSetAccessor(node)) home.define(key, { getter, setter: closure, enumerable });
  else home.put(key, closure, enumerable);
}

function evaluateConditional(run: Run, node: ts.ConditionalExpression, scope: Scope): Value {
  const test = truthOf(evaluate(run, node.condition, scope));
  const whenTrue = (): Value => evaluate(run, node.whenTrue, scope);
  const whenFalse = (): Value => evaluate(run, node.whenFalse, scope);
  if (!(test instanceof Unknown)) return test ? whenTrue() : whenFalse();
  return run.paths.choose(run.cursor.branch(test, node.condition), whenTrue, whenFalse);
}

function evaluatePrefix(run: Run, node: ts.PrefixUnaryExpression, scope: Scope): Value {
  const { operator } = node;
  if (operator === Kind.PlusPlusToken || operator === Kind.MinusMinusToken) {
    return evaluateUpdate(run, node, scope);
  }
  return unary(run, operator, evaluate(run, node.operand, scope));
}

function evaluateDelete(run: Run, node: ts.DeleteExpression, scope: Scope): Value {
  const access = unwrap(node.expression);
  if (!isAccess(access)) return true;
  const target = evaluate(run, access.expression, scope);
  const key = toKey(run, accessedKey(run, access, scope));
  const uncertainty = [target, key].find((value) => value instanceof Unknown)?.cause;
  return lift(target, (object) => {
    if (!(object instanceof ObjectValue)) return true;
    if (object.frozen) run.errors.raise('TypeError', 'Cannot delete a property of a frozen object');
    if (uncertainty) object.invalidate(uncertainty);
    else object.remove(key as Key);
    return true;
  });
}

function evaluateYield(run: Run, node: ts.YieldExpression, scope: Scope): Value {
  const value = node.expression && evaluate(run, node.expression, scope);
  return scope.frame.onYield?.(node.asteriskToken ? itemsOf(run, value) : [value]);
}
