import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { restOf } from './calls.js';
import { evaluate, evaluateNamed, keyOf, referenceTo } from './expressions.js';
import type { Interpreter } from '../run/run.js';
import { itemsOf } from '../operations/iteration.js';
import { strictEquals } from '../operations/operators.js';
import { copyProperties, getComputed, isNullish } from '../operations/properties.js';
import type { Scope } from './scope.js';
import { alternativesOf, either, itemAt, Unknown, type Key, type Value } from '../values/index.js';

export type Declare = (name: string, value: Value) => void;

/** Binds a parameter or an element of a pattern, with its default. */
export function bindElement(
  vm: Interpreter,
  { name, initializer }: ts.ParameterDeclaration | ts.BindingElement,
  value: Value,
  scope: Scope,
  declare: Declare,
): void {
  bindName(vm, name, withDefault(vm, value, initializer, name, scope), scope, declare);
}

export function bindName(
  vm: Interpreter,
  name: ts.BindingName,
  value: Value,
  scope: Scope,
  declare: Declare,
): void {
  if (ts.isIdentifier(name)) return declare(name.text, value);
  vm.node = name;
  if (ts.isArrayBindingPattern(name)) {
    const items = itemsOf(vm, value);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const part = element.dotDotDotToken ? restOf(vm, items, index) : itemAt(items, index);
      bindElement(vm, element, part, scope, declare);
    });
    return;
  }
  const source = new Destructured(vm, value);
  for (const element of name.elements) {
    const key = element.propertyName ?? (element.name as ts.Identifier);
    const part = element.dotDotDotToken ? source.rest() : source.take(keyOf(vm, key, scope));
    bindElement(vm, element, part, scope, declare);
  }
}

/** Assigns to a variable, a property, or a pattern of them. */
export function assign(vm: Interpreter, written: ts.Expression, value: Value, scope: Scope): void {
  const target = unwrap(written);
  if (ts.isBinaryExpression(target)) {
    assign(vm, target.left, withDefault(vm, value, target.right, target.left, scope), scope);
  } else if (ts.isArrayLiteralExpression(target)) {
    const items = itemsOf(vm, value);
    target.elements.forEach((element, index) => {
      if (ts.isSpreadElement(element)) {
        assign(vm, element.expression, restOf(vm, items, index), scope);
      } else if (!ts.isOmittedExpression(element)) {
        assign(vm, element, itemAt(items, index), scope);
      }
    });
  } else if (ts.isObjectLiteralExpression(target)) {
    const source = new Destructured(vm, value);
    for (const property of target.properties) assignProperty(vm, property, source, scope);
  } else {
    referenceTo(vm, target, scope).write(value);
  }
}

function assignProperty(
  vm: Interpreter,
  property: ts.ObjectLiteralElementLike,
  source: Destructured,
  scope: Scope,
): void {
  if (ts.isSpreadAssignment(property)) return assign(vm, property.expression, source.rest(), scope);
  const part = source.take(keyOf(vm, property.name, scope));
  if (ts.isPropertyAssignment(property)) {
    assign(vm, property.initializer, part, scope);
  } else if (ts.isShorthandPropertyAssignment(property)) {
    const { name, objectAssignmentInitializer } = property;
    assign(vm, name, withDefault(vm, part, objectAssignmentInitializer, name, scope), scope);
  }
}

/** An object being taken apart, which remembers the keys that `...rest` must leave out. */
class Destructured {
  private readonly taken: (Key | Unknown)[] = [];

  constructor(
    private readonly vm: Interpreter,
    private readonly value: Value,
  ) {
    if (isNullish(value)) vm.raise('TypeError', `Cannot destructure ${value}`);
  }

  take(key: Key | Unknown): Value {
    this.taken.push(key);
    return getComputed(this.vm, this.value, key);
  }

  rest(): Value {
    const rest = this.vm.object();
    copyProperties(this.vm, rest, this.value);
    for (const key of this.taken) {
      if (key instanceof Unknown) return new Unknown(key.cause);
      rest.remove(key);
    }
    return rest;
  }
}

function withDefault(
  vm: Interpreter,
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
      ? evaluateNamed(vm, initializer, scope, target.text)
      : evaluate(vm, initializer, scope);
  if (!(absent instanceof Unknown)) return fallback();
  const present = alternativesOf(value).filter((each) => each !== undefined);
  return vm.paths.choose(absent.cause, () => either(present, absent.cause), fallback);
}
