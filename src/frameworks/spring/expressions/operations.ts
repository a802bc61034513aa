// The operators of expressions, and the methods of text and collections. They behave as in Java.
import { withTimeLimit } from '../../../evaluator/index.js';
import { toBoolean } from '../environment/environment.js';
import { UserObject, type Plain } from '../user-code/runtime.js';
import { ExpressionError } from './parser.js';

/** A number that is written with a point, or comes from one. It never divides as a whole number. */
export class Decimal {
  constructor(readonly value: number) {}
}

export type Operand = Plain | Decimal;

export const plainOf = (operand: Operand): Plain =>
  operand instanceof Decimal ? operand.value : operand;

export const isNull = (operand: Operand): operand is null | undefined =>
  operand === null || operand === undefined;

export function textOf(operand: Operand): string {
  if (operand instanceof Decimal) {
    return Number.isInteger(operand.value) ? operand.value.toFixed(1) : String(operand.value);
  }
  if (Array.isArray(operand)) return operand.map(textOf).join(',');
  if (operand instanceof UserObject) return operand.type?.simpleName ?? 'an object';
  return isNull(operand) ? 'null' : String(operand);
}

export function truthOf(operand: Operand): boolean {
  const value = typeof operand === 'string' ? toBoolean(operand) : operand;
  if (typeof value === 'boolean') return value;
  throw new ExpressionError(`${describe(operand)} is not true or false`);
}

export const describe = (operand: Operand): string =>
  typeof operand === 'string' ? `'${operand}'` : textOf(operand);

function isEqual(left: Operand, right: Operand): boolean {
  if (!Array.isArray(left) || !Array.isArray(right)) {
    return (plainOf(left) ?? null) === (plainOf(right) ?? null);
  }
  return left.length === right.length && left.every((item, index) => isEqual(item, right[index]));
}

/** Null is less than everything else. */
function compare(left: Operand, right: Operand): number {
  const [a, b] = [plainOf(left), plainOf(right)];
  if (isNull(a) || isNull(b)) return Number(isNull(b)) - Number(isNull(a));
  if (typeof a === typeof b && typeof a !== 'object' && typeof a !== 'symbol') {
    return Number(a > (b as typeof a)) - Number(a < (b as typeof a));
  }
  throw new ExpressionError(`${describe(left)} cannot be compared with ${describe(right)}`);
}

/** Runs a user's regular expression, which may be invalid or take very long. */
function matching<T>(source: string, text: string, work: (pattern: RegExp) => T): T {
  let pattern: RegExp;
  try {
    pattern = new RegExp(source);
  } catch {
    throw new ExpressionError('its pattern is not a regular expression');
  }
  const outcome = withTimeLimit(pattern, text, () => work(pattern));
  if (!outcome) throw new ExpressionError('its pattern takes too long to match');
  return outcome.result;
}

const RELATIONS: Record<string, (left: Operand, right: Operand) => boolean> = {
  '==': isEqual,
  '!=': (left, right) => !isEqual(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  matches: (left, right) =>
    matching(`^(?:${textOf(right)})$`, textOf(left), (pattern) => pattern.test(textOf(left))),
};

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '^': (left, right) => left ** right,
};

export function applyOperator(operator: string, left: Operand, right: Operand): Operand {
  const relation = RELATIONS[operator];
  if (relation) return relation(left, right);
  const [a, b] = [plainOf(left), plainOf(right)];
  if (operator === '+' && (typeof a === 'string' || typeof b === 'string')) {
    return textOf(left) + textOf(right);
  }
  if (typeof a !== 'number' || typeof b !== 'number') {
    throw new ExpressionError(
      `${operator} cannot be applied to ${describe(left)} and ${describe(right)}`,
    );
  }
  const result = ARITHMETIC[operator]?.(a, b) ?? NaN;
  if (!Number.isInteger(left) || !Number.isInteger(right)) return new Decimal(result);
  if (!Number.isFinite(result)) throw new ExpressionError('it divides by zero');
  // Adding 0 turns -0 into 0.
  return Math.trunc(result) + 0;
}

/** As in Java, empty items at the end are dropped. */
function split(text: string, source: string): string[] {
  const items = matching(source, text, (pattern) => text.split(pattern));
  while (text !== '' && items.at(-1) === '') items.pop();
  return items;
}

const TEXT_METHODS = new Map<string, (text: string, argument: string) => Plain>([
  ['length', (text) => text.length],
  ['isEmpty', (text) => text === ''],
  ['equalsIgnoreCase', (text, other) => text.toLowerCase() === other.toLowerCase()],
  ['contains', (text, part) => text.includes(part)],
  ['startsWith', (text, part) => text.startsWith(part)],
  ['endsWith', (text, part) => text.endsWith(part)],
  ['toUpperCase', (text) => text.toUpperCase()],
  ['toLowerCase', (text) => text.toLowerCase()],
  ['trim', (text) => text.trim()],
  ['split', split],
]);

/** `target` is text, a list, a map or a number. Absent if it has no such method. */
export function callBuiltIn(target: Operand, method: string, [argument]: Operand[]): Plain {
  if (method === 'equals') return isEqual(target, argument);
  if (method === 'toString') return textOf(target);
  if (typeof target === 'string') return TEXT_METHODS.get(method)?.(target, textOf(argument));
  const members = target instanceof Map ? [...target.keys()] : target;
  if (!Array.isArray(members)) return undefined;
  if (method === 'size') return members.length;
  if (method === 'isEmpty') return members.length === 0;
  const isSearch = method === (target instanceof Map ? 'containsKey' : 'contains');
  return isSearch ? members.some((each) => isEqual(each, argument)) : undefined;
}
