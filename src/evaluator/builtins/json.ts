import { call, exactArguments } from '../syntax/calls.js';
import { known, knownPrimitive, knownText, onHost } from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { enumerableKeys, get, isNullish } from '../operations/properties.js';
import { ArrayValue, FunctionValue, ObjectValue, type Value } from '../values/index.js';
import { defineMethods, markUnmodelled, fromHost, knownElements } from './define.js';

export function fromJson(vm: Interpreter, text: string): Value {
  return fromHost(
    vm,
    onHost(vm, () => JSON.parse(text)),
  );
}

const keysOf = (value: ObjectValue): string[] => exactArguments(enumerableKeys(value)) as string[];

/** Plain host data that `JSON.stringify` writes as it would write the value. */
function toData(vm: Interpreter, given: Value, enclosing: Set<Value>): unknown {
  vm.tick();
  const toJson = given instanceof ObjectValue ? known(get(vm, given, 'toJSON')) : undefined;
  const value = known(toJson instanceof FunctionValue ? call(vm, toJson, given, []) : given);
  if (typeof value === 'string') vm.tick(value.length >> 2);
  if (!(value instanceof ObjectValue)) return value;
  if (value instanceof FunctionValue) return undefined;
  if (enclosing.has(value)) vm.raise('TypeError', 'Converting circular structure to JSON');
  enclosing.add(value);
  const inner = (part: Value): unknown => toData(vm, part, enclosing);
  const data =
    value instanceof ArrayValue
      ? knownElements(vm, value).map(inner)
      : Object.fromEntries(keysOf(value).map((key) => [key, inner(get(vm, value, key))]));
  enclosing.delete(value);
  return data;
}

export function installJson(vm: Interpreter): Value {
  const json = vm.object();
  json.safeFromUnknownCode = true;
  defineMethods(vm, json, {
    parse: (_, [text, reviver]) =>
      isNullish(reviver) ? fromJson(vm, knownText(vm, text)) : vm.unsupported('a JSON reviver'),
    stringify: (_, [value, replacer, space]) => {
      if (!isNullish(replacer)) return vm.unsupported('a JSON replacer');
      const data = toData(vm, value, new Set());
      const indent = knownPrimitive(vm, space) as string | number | undefined;
      return fromHost(
        vm,
        onHost(vm, () => JSON.stringify(data, null, indent)),
      );
    },
  });
  markUnmodelled(json, JSON, 'JSON');
  return json;
}
