import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import {
  FunctionValue,
  isPrimitive,
  LazyProxy,
  lift,
  ObjectValue,
  truthOf,
  Unknown,
} from '../values/index.js';
import type { Key, Value } from '../values/index.js';
import { onHost, toKey, toPrimitive } from './conversions.js';
import { get, has, isNullish } from './properties.js';

const Kind = ts.SyntaxKind;

/** Runs natively on any two primitives. The `number` types only satisfy the type checker. */
type Operation = (a: number, b: number) => Value;

const OPERATIONS = new Map<ts.SyntaxKind, Operation>([
  [Kind.PlusToken, (a, b) => a + b],
  [Kind.MinusToken, (a, b) => a - b],
  [Kind.AsteriskToken, (a, b) => a * b],
  [Kind.SlashToken, (a, b) => a / b],
  [Kind.PercentToken, (a, b) => a % b],
  [Kind.AsteriskAsteriskToken, (a, b) => a ** b],
  [Kind.AmpersandToken, (a, b) => a & b],
  [Kind.BarToken, (a, b) => a | b],
  [Kind.CaretToken, (a, b) => a ^ b],
  [Kind.LessThanLessThanToken, (a, b) => a << b],
  [Kind.GreaterThanGreaterThanToken, (a, b) => a >> b],
  [Kind.GreaterThanGreaterThanGreaterThanToken, (a, b) => a >>> b],
  [Kind.LessThanToken, (a, b) => a < b],
  [Kind.LessThanEqualsToken, (a, b) => a <= b],
  [Kind.GreaterThanToken, (a, b) => a > b],
  [Kind.GreaterThanEqualsToken, (a, b) => a >= b],
  // eslint-disable-next-line eqeqeq -- this is the operator being modelled
  [Kind.EqualsEqualsToken, (a, b) => a == b],
]);

/** The operator behind each compound assignment, such as `+` for `+=`. */
export const COMPOUND_OPERATORS = new Map([
  [Kind.PlusEqualsToken, Kind.PlusToken],
  [Kind.MinusEqualsToken, Kind.MinusToken],
  [Kind.AsteriskEqualsToken, Kind.AsteriskToken],
  [Kind.SlashEqualsToken, Kind.SlashToken],
  [Kind.PercentEqualsToken, Kind.PercentToken],
  [Kind.AsteriskAsteriskEqualsToken, Kind.AsteriskAsteriskToken],
  [Kind.AmpersandEqualsToken, Kind.AmpersandToken],
  [Kind.BarEqualsToken, Kind.BarToken],
  [Kind.CaretEqualsToken, Kind.CaretToken],
  [Kind.LessThanLessThanEqualsToken, Kind.LessThanLessThanToken],
  [Kind.GreaterThanGreaterThanEqualsToken, Kind.GreaterThanGreaterThanToken],
  [Kind.GreaterThanGreaterThanGreaterThanEqualsToken, Kind.GreaterThanGreaterThanGreaterThanToken],
  [Kind.AmpersandAmpersandEqualsToken, Kind.AmpersandAmpersandToken],
  [Kind.BarBarEqualsToken, Kind.BarBarToken],
  [Kind.QuestionQuestionEqualsToken, Kind.QuestionQuestionToken],
]);

const LARGEST_BIGINT = 1n << 4096n;

export function binary(run: Run, operator: ts.SyntaxKind, left: Value, right: Value): Value {
  switch (operator) {
    case Kind.EqualsEqualsEqualsToken:
      return strictEquals(left, right);
    case Kind.ExclamationEqualsEqualsToken:
      return not(strictEquals(left, right));
    case Kind.ExclamationEqualsToken:
      return not(binary(run, Kind.EqualsEqualsToken, left, right));
    case Kind.InstanceOfKeyword:
      return lift(left, (value) => lift(right, (type) => instanceOf(run, value, type)));
    case Kind.InKeyword:
      return lift(toKey(run, left), (key) =>
        lift(right, (target) => isIn(run, key as Key, target)),
      );
    default:
      return lift(left, (a) => lift(right, (b) => arithmetic(run, operator, a, b)));
  }
}

const not = (value: Value): Value => lift(value, (known) => !known);

export const strictEquals = (left: Value, right: Value): Value =>
  lift(left, (a) => lift(right, (b) => a === b));

function arithmetic(run: Run, operator: ts.SyntaxKind, left: Value, right: Value): Value {
  const operation = OPERATIONS.get(operator);
  if (!operation) return run.cursor.unsupported('this operator');
  if (operator === Kind.EqualsEqualsToken && !(isPrimitive(left) && isPrimitive(right))) {
    if (isNullish(left) || isNullish(right)) return false;
    if (!isPrimitive(left) && !isPrimitive(right)) return left === right;
  }
  const isNumeric = operator !== Kind.PlusToken && operator !== Kind.EqualsEqualsToken;
  const a = toPrimitive(run, left, isNumeric ? 'number' : 'default');
  const b = toPrimitive(run, right, isNumeric ? 'number' : 'default');
  if (a instanceof Unknown) return a;
  if (b instanceof Unknown) return b;
  if (typeof b === 'bigint') refuseHugeBigInt(run, operator, a, b);
  const result = onHost(run, () => operation(a as number, b as number));
  if (typeof result === 'string') run.budget.allocate('string', result.length);
  return result;
}

function refuseHugeBigInt(run: Run, operator: ts.SyntaxKind, a: Value, b: bigint): void {
  const grows = operator === Kind.AsteriskAsteriskToken || operator === Kind.LessThanLessThanToken;
  const isHuge = (value: Value): boolean =>
    typeof value === 'bigint' && (value > LARGEST_BIGINT || value < -LARGEST_BIGINT);
  if (isHuge(a) || isHuge(b) || (grows && b > 4096n)) {
    run.budget.exceed('this number grows too large');
  }
}

function isIn(run: Run, key: Key, target: Value): Value {
  if (target instanceof LazyProxy) return lift(target.target(), (real) => isIn(run, key, real));
  if (target instanceof ObjectValue) return has(run, target, key);
  return run.errors.raise('TypeError', `Cannot use 'in' operator to search for '${String(key)}'`);
}

function instanceOf(run: Run, value: Value, type: Value): Value {
  if (value instanceof LazyProxy) {
    return lift(value.target(), (real) => instanceOf(run, real, type));
  }
  if (!(type instanceof ObjectValue)) {
    run.errors.raise('TypeError', "Right-hand side of 'instanceof' is not callable");
  }
  const custom = type.getOwn(Symbol.hasInstance)?.value;
  if (custom) return truthOf(call(run, custom, type, [value]));
  if (!(value instanceof ObjectValue)) return false;
  const prototype = get(run, type, 'prototype');
  if (prototype instanceof Unknown) return new Unknown(prototype.cause);
  let unknown: Unknown | undefined;
  for (let link = value.prototype; link; link = link.prototype) {
    if (link === prototype) return true;
    if (link.unknownProperties) unknown = new Unknown(link.unknownProperties);
  }
  return unknown ?? false;
}

export function typeOf(value: Value): Value {
  return lift(value, (known) => (known instanceof FunctionValue ? 'function' : typeof known));
}

export function unary(run: Run, operator: ts.PrefixUnaryOperator, operand: Value): Value {
  if (operator === Kind.ExclamationToken) return not(operand);
  return lift(toPrimitive(run, operand, 'number'), (primitive) => {
    const value = primitive as number;
    if (operator === Kind.MinusToken) return onHost(run, () => -value);
    return onHost(run, () => (operator === Kind.TildeToken ? ~value : +value));
  });
}
