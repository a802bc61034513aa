import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { itemsOf } from '../operations/iteration.js';
import { strictEquals } from '../operations/operators.js';
import { copyProperties, getComputed, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { alternativesOf, either, itemAt, Unknown, type Key, type Value } from '../values/index.js';
import { restOf } from './calls.js';
import { evaluate, evaluateNamed, keyOf, referenceTo } from './expressions.js';
import type { Scope } from './scope.js';

export type Declare = (name: string, value: Value) => void;

/** Binds a parameter or an element of a pattern, with its default. */
export function bindElement(
  run: Run,
  { name, initializer }: ts.ParameterDeclaration | ts.BindingElement,
  value: Value,
  scope: Scope,
  declare: Declare,
): void {
  bindName(run, name, withDefault(run, value, initializer, name, scope), scope, declare);
}

export function bindName(
  run: Run,
  name: ts.BindingName,
  value: Value,
  scope: Scope,
  declare: Declare,
): void {
  if (ts.isIdentifier(name)) return declare(name.text, value);
  run.cursor.node = name;
  if (ts.isArrayBindingPattern(name)) {
    const items = itemsOf(run, value);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const part = element.dotDotDotToken ? restOf(run, items, index) : itemAt(items, index);
      bindElement(run, element, part, scope, declare);
    });
    return;
  }
  const source = new Destructured(run, value);
  for (const element of name.elements) {
    const key = element.propertyName ?? (element.name as ts.Identifier);
    const part = element.dotDotDotToken ? source.rest() : source.take(keyOf(run, key, scope));
    bindElement(run, element, part, scope, declare);
  }
}

/** Assigns to a variable, a property, or a pattern of them. */
export function assign(run: Run, written: ts.Expression, value: Value, scope: Scope): void {
  const target = unwrap(written);
  if (ts.isBinaryExpression(target)) {
    assign(run, target.left, withDefault(run, value, target.right, target.left, scope), scope);
  } else if (ts.isArrayLiteralExpression(target)) {
    const items = itemsOf(run, value);
    target.elements.forEach((element, index) => {
      if (ts.isSpreadElement(element)) {
        assign(run, element.expression, restOf(run, items, index), scope);
      } else if (!ts.isOmittedExpression(element)) {
        assign(run, element, itemAt(items, index), scope);
      }
    });
  } else if (ts.isObjectLiteralExpression(target)) {
    const source = new Destructured(run, value);
    for (const property of target.properties) assignProperty(run, property, source, scope);
  } else {
    referenceTo(run, target, scope).write(value);
  }
}

function assignProperty(
  run: Run,
  property: ts.ObjectLiteralElementLike,
  source: Destructured,
  scope: Scope,
): void {
  if (ts.isSpreadAssignment(property)) {
    return assign(run, property.expression, source.rest(), scope);
  }
  const part = source.take(keyOf(run, property.name, scope));
  if (ts.isPropertyAssignment(property)) {
    assign(run, property.initializer, part, scope);
  } else if (ts.isShorthandPropertyAssignment(property)) {
    const { name, objectAssignmentInitializer } = property;
    assign(run, name, withDefault(run, part, objectAssignmentInitializer, name, scope), scope);
  }
}

/** An object being destructured. It tracks the keys that `...rest` must leave out. */
class Destructured {
  private readonly taken: (Key | Unknown)[] = [];

  constructor(
    private readonly run: Run,
    private readonly value: Value,
  ) {
    if (isNullish(value)) run.errors.raise('TypeError', `Cannot destructure ${value}`);
  }

  take(key: Key | Unknown): Value {
    this.taken.push(key);
    return getComputed(this.run, this.value, key);
  }

  rest(): Value {
    const rest = this.run.create.object();
    copyProperties(this.run, rest, this.value);
    for (const key of this.taken) {
      if (key instanceof Unknown) return new Unknown(key.cause);
      rest.remove(key);
    }
    return rest;
  }
}

function withDefault(
  run: Run,
  value: Value,
  initializer: ts.Expression | undefined,
  target: ts.Node,
  scope: Scope,
): Value {
  if (!initializer) return value;
  const absent = strictEquals(value, undefined);
  if (absent === false) return value;
  const fallback = (): Value =>
    ts.isIdentifier(target)
      ? evaluateNamed(run, initializer, scope, target.text)
      : evaluate(run, initializer, scope);
  if (!(absent instanceof Unknown)) return fallback();
  const present = alternativesOf(value).filter((each) => each !== undefined);
  return run.paths.choose(absent.cause, () => either(present, absent.cause), fallback);
}
