import { known, knownPrimitive, knownText, onHost } from '../operations/conversions.js';
import { enumerableKeys, get, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { call, exactArguments } from '../syntax/calls.js';
import { ArrayValue, FunctionValue, ObjectValue, type Value } from '../values/index.js';
import { defineMethods, fromHost, knownElements, markUnmodelled } from './define.js';

export function fromJson(run: Run, text: string): Value {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The parser's own message quotes the text, which may hold a secret.
    run.errors.raise('SyntaxError', 'The text is not valid JSON');
  }
  return fromHost(run, data);
}

const keysOf = (value: ObjectValue): string[] => exactArguments(enumerableKeys(value)) as string[];

/** Converts a value to plain host data that `JSON.stringify` serialises in the same way. */
function toData(run: Run, given: Value, enclosing: Set<Value>): unknown {
  run.budget.tick();
  const toJson = given instanceof ObjectValue ? known(get(run, given, 'toJSON')) : undefined;
  const value = known(toJson instanceof FunctionValue ? call(run, toJson, given, []) : given);
  if (typeof value === 'string') run.budget.tick(value.length >> 2);
  if (!(value instanceof ObjectValue)) return value;
  if (value instanceof FunctionValue) return undefined;
  if (enclosing.has(value)) run.errors.raise('TypeError', 'Converting circular structure to JSON');
  enclosing.add(value);
  const inner = (part: Value): unknown => toData(run, part, enclosing);
  const data =
    value instanceof ArrayValue
      ? knownElements(run, value).map(inner)
      : Object.fromEntries(keysOf(value).map((key) => [key, inner(get(run, value, key))]));
  enclosing.delete(value);
  return data;
}

export function installJson(run: Run): Value {
  const json = run.create.object();
  json.safeFromUnknownCode = true;
  defineMethods(run, json, {
    parse: (_, [text, reviver]) =>
      isNullish(reviver)
        ? fromJson(run, knownText(run, text))
        : run.cursor.unsupported('a JSON reviver'),
    stringify: (_, [value, replacer, space]) => {
      if (!isNullish(replacer)) return run.cursor.unsupported('a JSON replacer');
      const data = toData(run, value, new Set());
      const indent = knownPrimitive(run, space) as string | number | undefined;
      return fromHost(
        run,
        onHost(run, () => JSON.stringify(data, null, indent)),
      );
    },
  });
  markUnmodelled(json, JSON, 'JSON');
  return json;
}
