import type { UnknownCause } from '../../model/index.js';
import type { Join } from '../branching/journal.js';
import type { ObjectValue } from './object.js';

export type Primitive = undefined | null | boolean | number | bigint | string | symbol;

/** Any value that interpreted code can hold. It is never an object or function of the host. */
export type Value = Primitive | ObjectValue | Unknown;

export class Unknown {
  constructor(
    readonly cause: UnknownCause,
    /** The possible values, one of which may itself be unknown. If absent, it can be anything. */
    readonly alternatives?: readonly Value[],
  ) {}
}

/** An unknown that is certain to be an object, and so is truthy. */
export class UnknownObject extends Unknown {}

/**
 * A list element that may be absent. If its value is fully unknown, it represents any number of
 * elements.
 */
export class UncertainItem {
  constructor(
    readonly value: Value,
    readonly cause: UnknownCause,
  ) {}
}

export type Item = Value | UncertainItem;

const MAX_ALTERNATIVES = 32;

export const isPrimitive = (value: Item): value is Primitive =>
  typeof value !== 'object' || value === null;

export const isFullyUnknown = (value: Item): boolean =>
  value instanceof Unknown && !value.alternatives;

export const alternativesOf = (value: Value): readonly Value[] =>
  value instanceof Unknown ? (value.alternatives ?? [value]) : [value];

/** A value that may be any of `values`. It is an unknown unless they are all the same. */
export function either(values: readonly Value[], cause: UnknownCause): Value {
  const known: Value[] = [];
  const unknowns: Unknown[] = [];
  for (const value of values) {
    for (const each of alternativesOf(value)) {
      if (each instanceof Unknown) unknowns.push(each);
      else if (!known.includes(each)) known.push(each);
    }
  }
  if (known.length > MAX_ALTERNATIVES) {
    known.length = MAX_ALTERNATIVES;
    unknowns.push(new Unknown(cause));
  }
  const rest = unknowns.length > 0 ? [joinUnknowns(unknowns as [Unknown, ...Unknown[]])] : [];
  if (known.length + rest.length <= 1) return [...known, ...rest][0];
  const inner = values.flatMap((each) =>
    each instanceof Unknown && each.alternatives ? each.cause : [],
  );
  return new Unknown(withVariablesOf(cause, inner), [...known, ...rest]);
}

/** Merges unknowns into one, with the first one's cause and the environment variables of all. */
function joinUnknowns(all: [Unknown, ...Unknown[]]): Unknown {
  const [first] = all;
  if (all.every(({ cause }) => cause.variables === first.cause.variables)) return first;
  const variables = variablesOf(all);
  const isCovered = variables?.length === first.cause.variables?.length;
  return isCovered ? first : new Unknown({ ...first.cause, variables });
}

/** The environment variables that these values come from. */
export function variablesOf(values: readonly Value[]): string[] | undefined {
  let names: Set<string> | undefined;
  for (const value of values) {
    const own = value instanceof Unknown ? value.cause.variables : undefined;
    for (const name of own ?? []) names = (names ?? new Set<string>()).add(name);
  }
  return names && [...names];
}

export function joinValues(a: Value, b: Value, { cause, widen }: Join): Value {
  if (Object.is(a, b)) return a;
  return either(widen ? [a, b, new Unknown(cause)] : [a, b], cause);
}

/** Applies a side-effect-free operation to each alternative of `value`, and joins the results. */
export function lift(value: Value, operation: (known: Primitive | ObjectValue) => Value): Value {
  if (!(value instanceof Unknown)) return operation(value);
  if (!value.alternatives) return value;
  const results = value.alternatives.map((each) => lift(each, operation));
  return either(results, value.cause);
}

/** Whether a value is truthy, or an unknown if that cannot be determined. */
export function truthOf(value: Value): boolean | Unknown {
  if (!(value instanceof Unknown) || value instanceof UnknownObject) return Boolean(value);
  return lift(value, Boolean) as boolean | Unknown;
}

export function asUncertain(item: Item, cause: UnknownCause): UncertainItem {
  if (!(item instanceof UncertainItem)) return new UncertainItem(item, cause);
  if (!cause.variables) return item;
  const joined = withVariablesOf(item.cause, [cause]);
  return joined === item.cause ? item : new UncertainItem(item.value, joined);
}

/** What is behind two branches depends on the variables of both tests. */
function withVariablesOf(cause: UnknownCause, others: UnknownCause[]): UnknownCause {
  const { variables = [] } = cause;
  const added = others.flatMap((each) => each.variables ?? []);
  if (added.every((name) => variables.includes(name))) return cause;
  return { ...cause, variables: [...new Set([...variables, ...added])] };
}

/** An item that represents any number of unknown elements. */
export const unknownItems = (cause: UnknownCause): UncertainItem =>
  new UncertainItem(new Unknown(cause), cause);

/** Whether an item stands for any number of unknown elements, none of which depends on a variable. */
export const isOpen = (item: Item): boolean =>
  item instanceof UncertainItem && isFullyUnknown(item.value) && !item.cause.variables;

export const firstUncertain = (items: readonly Item[]): UncertainItem | undefined =>
  items.find((item) => item instanceof UncertainItem);

/** The element at an index. It is unknown if that element or an earlier one is uncertain. */
export function itemAt(items: readonly Item[], index: number): Value {
  for (let position = 0; position <= index && position < items.length; position += 1) {
    const item = items[position];
    if (item instanceof UncertainItem) return new Unknown(item.cause);
  }
  return items[index] as Value;
}

/**
 * Merges two lists. Certain lists of equal length are merged element by element. Otherwise, the
 * common prefix and suffix are kept, and the elements between them become uncertain.
 */
export function joinItems(a: readonly Item[], b: readonly Item[], join: Join): Item[] {
  if (a.length === b.length && !firstUncertain(a) && !firstUncertain(b)) {
    return Array.from(a, (item, index) => joinValues(item as Value, b[index] as Value, join));
  }
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  while (head < shorter && Object.is(a[head], b[head])) head += 1;
  let tail = 0;
  while (tail < shorter - head && Object.is(a.at(-1 - tail), b.at(-1 - tail))) tail += 1;
  const differing = [...b.slice(head, b.length - tail), ...a.slice(head, a.length - tail)];
  // One item that stands for any number of unknowns says as much as a run of them.
  const middle = differing
    .filter((item, index) => !isOpen(item) || !isOpen(differing[index - 1]))
    .map((item) => asUncertain(item, join.cause));
  if (join.widen && middle.length > 0) middle.push(unknownItems(join.cause));
  return [...a.slice(0, head), ...middle, ...a.slice(a.length - tail)];
}
