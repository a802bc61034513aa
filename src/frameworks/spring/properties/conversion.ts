// Converts a property's text to a declared type.
import { list } from '../../../model/index.js';
import { isGlobal, structureOf, typeText, type Type } from '../../../source/index.js';
import { toBoolean } from '../environment/environment.js';
import { uniform } from '../environment/property-name.js';
import type { Roles } from '../metadata/roles.js';
import type { Plain } from '../user-code/runtime.js';

export const UNCONVERTIBLE = Symbol('unconvertible');

/** A type that is written as one piece of text. */
export interface Scalar {
  /** What the text has to be, such as `a number`. */
  expected: string;
  /** Whether empty text counts as no value, even for a field that is not optional. */
  ignoresEmpty?: boolean;
  parse(text: string): Plain;
}

const MILLISECONDS: Record<string, number> = {
  ns: 1e-6,
  us: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
const ISO_DURATION =
  /^([-+]?)P(?!$)(?:([-+]?\d+)D)?(?:T(?!$)(?:([-+]?\d+)H)?(?:([-+]?\d+)M)?(?:([-+]?\d+(?:[.,]\d*)?)S)?)?$/i;

function toDuration(text: string): Plain {
  const [, amount, unit] = /^([-+]?\d+)([a-z]{0,2})$/i.exec(text) ?? [];
  const factor = MILLISECONDS[unit?.toLowerCase() || 'ms'];
  if (amount !== undefined) return factor === undefined ? UNCONVERTIBLE : Number(amount) * factor;
  const [whole, sign, ...parts] = ISO_DURATION.exec(text) ?? [];
  if (whole === undefined) return UNCONVERTIBLE;
  const amounts = ['d', 'h', 'm', 's'].map(
    (each, index) => Number(parts[index]?.replace(',', '.') ?? 0) * (MILLISECONDS[each] ?? 0),
  );
  return amounts.reduce((sum, each) => sum + each) * (sign === '-' ? -1 : 1);
}

export const PRIMITIVES: Record<string, Scalar> = {
  string: { expected: 'text', parse: (text) => text },
  boolean: { expected: 'true or false', parse: (text) => toBoolean(text) ?? UNCONVERTIBLE },
  number: {
    expected: 'a number',
    parse: (text) =>
      text.trim() === '' || Number.isNaN(Number(text)) ? UNCONVERTIBLE : Number(text),
  },
  bigint: {
    expected: 'a whole number',
    parse: (text) => (/^\s*-?\d+\s*$/.test(text) ? BigInt(text) : UNCONVERTIBLE),
  },
};

export function scalarOf(roles: Roles, type: Type | undefined): Scalar | undefined {
  if (!type) return undefined;
  if (type.kind === 'nominal' && roles.is(type.symbol, 'Duration')) {
    return {
      expected: 'a duration, such as 250, 5m or PT1.5S',
      ignoresEmpty: true,
      parse: (text) => toDuration(text.trim()),
    };
  }
  const name = typeText(type);
  if (isGlobal(type, name) && Object.hasOwn(PRIMITIVES, name)) return PRIMITIVES[name];
  const { choices } = structureOf(type);
  if (!choices) return undefined;
  const members = [...choices];
  // A member is named by its own name, or else by its value.
  const named = (text: string): Plain =>
    choices.get(text.trim()) ??
    members.find(([member]) => uniform(member) === uniform(text))?.[1] ??
    members.find(([, value]) => value === text.trim())?.[1];
  return {
    expected: list([...choices.keys()], 'or'),
    ignoresEmpty: true,
    parse: (text) => named(text) ?? UNCONVERTIBLE,
  };
}

export interface Aggregate {
  kind: 'Array' | 'Set' | 'Map' | 'Record';
  /** The type of its items or values. */
  element: Type | undefined;
  key?: Type;
}

export function aggregateOf(type: Type | undefined): Aggregate | undefined {
  const { values } = structureOf(type);
  if (values) return { kind: 'Record', element: values };
  const kind = (['Array', 'Set', 'Map', 'Record'] as const).find((name) => isGlobal(type, name));
  if (!kind || type?.kind !== 'nominal') return undefined;
  const [first, second] = type.arguments;
  return kind === 'Array' || kind === 'Set'
    ? { kind, element: first }
    : { kind, key: first, element: second };
}

/** The items of a list that is written with commas. */
export const itemsIn = (text: string): string[] =>
  text === '' ? [] : text.split(',').map((item) => item.trim());
