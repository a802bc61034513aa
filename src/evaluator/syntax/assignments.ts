// Binary expressions: assignment, the logical operators, and the way to all others.
import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { toPrimitive } from '../operations/conversions.js';
import { evaluate, evaluateNamed, referenceTo } from './expressions.js';
import type { Interpreter } from '../run/run.js';
import { binary, COMPOUND_OPERATORS, unary } from '../operations/operators.js';
import { assign } from './patterns.js';
import { isNullish } from '../operations/properties.js';
import type { Scope } from './scope.js';
import {
  alternativesOf,
  either,
  isFullyUnknown,
  lift,
  Unknown,
  type Value,
} from '../values/index.js';

const Kind = ts.SyntaxKind;

/** For each logical operator, whether a left side is the result, so that the right is not run. */
const SHORT_CIRCUITS = new Map<ts.SyntaxKind, (left: Value) => boolean>([
  [Kind.AmpersandAmpersandToken, (left) => !left],
  [Kind.BarBarToken, (left) => Boolean(left)],
  [Kind.QuestionQuestionToken, (left) => !isNullish(left)],
]);

export function evaluateBinary(vm: Interpreter, node: ts.BinaryExpression, scope: Scope): Value {
  const operator = node.operatorToken.kind;
  if (operator === Kind.EqualsToken) return evaluateAssignment(vm, node, scope);
  const compound = COMPOUND_OPERATORS.get(operator);
  const reference = compound === undefined ? undefined : referenceTo(vm, node.left, scope);
  const left = reference ? reference.read() : evaluate(vm, node.left, scope);
  const stored = (value: Value): Value => {
    reference?.write(value);
    return value;
  };

  const stopsAt = SHORT_CIRCUITS.get(compound ?? operator);
  if (stopsAt) {
    const right = (): Value => stored(evaluate(vm, node.right, scope));
    return shortCircuit(vm, node, left, stopsAt, right);
  }
  const right = evaluate(vm, node.right, scope);
  if (operator === Kind.CommaToken) return right;
  vm.node = node;
  return stored(binary(vm, compound ?? operator, left, right));
}

function shortCircuit(
  vm: Interpreter,
  node: ts.BinaryExpression,
  left: Value,
  stopsAt: (left: Value) => boolean,
  right: () => Value,
): Value {
  const stops = lift(left, stopsAt);
  if (!(stops instanceof Unknown)) return stops ? left : right();
  const cause = vm.branch(stops, node.left);
  const kept = alternativesOf(left).filter((each) => isFullyUnknown(each) || stopsAt(each));
  return vm.paths.choose(cause, () => either(kept, cause), right);
}

function evaluateAssignment(vm: Interpreter, node: ts.BinaryExpression, scope: Scope): Value {
  const target = unwrap(node.left);
  if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target)) {
    const value = evaluate(vm, node.right, scope);
    assign(vm, target, value, scope);
    return value;
  }
  const reference = referenceTo(vm, target, scope);
  const value = evaluateNamed(vm, node.right, scope, ts.isIdentifier(target) ? target.text : '');
  reference.write(value);
  return value;
}

/** `++` and `--`. */
export function evaluateUpdate(
  vm: Interpreter,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
): Value {
  const reference = referenceTo(vm, node.operand, scope);
  const primitive = toPrimitive(vm, reference.read(), 'number');
  const isBig = typeof primitive === 'bigint';
  const before = isBig ? primitive : unary(vm, Kind.PlusToken, primitive);
  const operator = node.operator === Kind.PlusPlusToken ? Kind.PlusToken : Kind.MinusToken;
  const after = binary(vm, operator, before, isBig ? 1n : 1);
  reference.write(after);
  return ts.isPrefixUnaryExpression(node) ? after : before;
}
