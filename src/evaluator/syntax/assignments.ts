// Binary expressions. Assignment and logical operators are handled here, the rest by `binary`.
import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { toPrimitive } from '../operations/conversions.js';
import { binary, COMPOUND_OPERATORS, unary } from '../operations/operators.js';
import { isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { alternativesOf, either, isFullyUnknown, lift, Unknown } from '../values/index.js';
import type { Value } from '../values/index.js';
import { evaluate, evaluateNamed, referenceTo } from './expressions.js';
import { assign } from './patterns.js';
import type { Scope } from './scope.js';
import { noteOperands } from '../operations/comparisons.js';

const Kind = ts.SyntaxKind;

/** For each logical operator, whether a given left operand short-circuits it. */
const SHORT_CIRCUITS = new Map<ts.SyntaxKind, (left: Value) => boolean>([
  [Kind.AmpersandAmpersandToken, (left) => !left],
  [Kind.BarBarToken, (left) => Boolean(left)],
  [Kind.QuestionQuestionToken, (left) => !isNullish(left)],
]);

export function evaluateBinary(run: Run, node: ts.BinaryExpression, scope: Scope): Value {
  const operator = node.operatorToken.kind;
  if (operator === Kind.EqualsToken) return evaluateAssignment(run, node, scope);
  const compound = COMPOUND_OPERATORS.get(operator);
  const reference = compound === undefined ? undefined : referenceTo(run, node.left, scope);
  const left = reference ? reference.read() : evaluate(run, node.left, scope);
  const stored = (value: Value): Value => {
    reference?.write(value);
    return value;
  };

  const stopsAt = SHORT_CIRCUITS.get(compound ?? operator);
  if (stopsAt) {
    const right = (): Value => stored(evaluate(run, node.right, scope));
    return shortCircuit(run, node, left, stopsAt, right);
  }
  const right = evaluate(run, node.right, scope);
  if (operator === Kind.CommaToken) return right;
  run.cursor.node = node;
  noteOperands(run, node, left, right);
  return stored(binary(run, compound ?? operator, left, right));
}

function shortCircuit(
  run: Run,
  node: ts.BinaryExpression,
  left: Value,
  stopsAt: (left: Value) => boolean,
  right: () => Value,
): Value {
  const stops = lift(left, stopsAt);
  if (!(stops instanceof Unknown)) return stops ? left : right();
  const cause = run.cursor.branch(stops, node.left);
  const kept = alternativesOf(left).filter((each) => isFullyUnknown(each) || stopsAt(each));
  return run.paths.choose(cause, () => either(kept, cause), right);
}

function evaluateAssignment(run: Run, node: ts.BinaryExpression, scope: Scope): Value {
  const target = unwrap(node.left);
  if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target)) {
    const value = evaluate(run, node.right, scope);
    assign(run, target, value, scope);
    return value;
  }
  const reference = referenceTo(run, target, scope);
  const value = evaluateNamed(run, node.right, scope, ts.isIdentifier(target) ? target.text : '');
  reference.write(value);
  return value;
}

/** `++` and `--`. */
export function evaluateUpdate(
  run: Run,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
): Value {
  const reference = referenceTo(run, node.operand, scope);
  const primitive = toPrimitive(run, reference.read(), 'number');
  const isBig = typeof primitive === 'bigint';
  const before = isBig ? primitive : unary(run, Kind.PlusToken, primitive);
  const operator = node.operator === Kind.PlusPlusToken ? Kind.PlusToken : Kind.MinusToken;
  const after = binary(run, operator, before, isBig ? 1n : 1);
  reference.write(after);
  return ts.isPrefixUnaryExpression(node) ? after : before;
}
