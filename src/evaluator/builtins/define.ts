// Helpers for defining built-ins. Interpreted code never receives a host function: each modelled
// function is a `NativeFunction` that passes only primitives to the host.
import { knownPrimitive, onHost } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import { Undecided } from '../run/signals.js';
import { ArrayValue, isPrimitive, ObjectValue, Unknown } from '../values/index.js';
import type { Key, NativeBehaviour, NativeFunction, Primitive, Value } from '../values/index.js';

export type Method = NonNullable<NativeBehaviour['invoke']>;
export type Methods = Record<Key, Method | NativeBehaviour>;

export function defineMethods(run: Run, target: ObjectValue, methods: Methods): void {
  for (const key of Reflect.ownKeys(methods)) {
    const method = methods[key] as Method | NativeBehaviour;
    const behaviour = typeof method === 'function' ? { invoke: method } : method;
    target.put(key, run.create.native(String(key), behaviour), false);
  }
}

export function defineGetter(
  run: Run,
  target: ObjectValue,
  key: string,
  read: (self: Value) => Value,
): void {
  target.define(key, { getter: run.create.native(key, { invoke: read }), enumerable: false });
}

export function defineConstructor(
  run: Run,
  name: string,
  prototype: ObjectValue,
  behaviour: NativeBehaviour,
): NativeFunction {
  const constructor = run.create.native(name, behaviour);
  constructor.put('prototype', prototype, false);
  prototype.put('constructor', constructor, false);
  return constructor;
}

/**
 * Defines the members of `host` that are not modelled, so that they read as unknown rather than
 * `undefined`. Number and symbol constants keep their real values.
 */
export function markUnmodelled(target: ObjectValue, host: object, label: string): void {
  for (const key of Reflect.ownKeys(host)) {
    if (target.getOwn(key)) continue;
    const constant: unknown = Object.getOwnPropertyDescriptor(host, key)?.value;
    const isConstant = typeof constant === 'number' || typeof constant === 'symbol';
    const message = `beanscope does not follow ${label}.${String(key)}`;
    target.put(key, isConstant ? constant : new Unknown({ reason: 'unsupported', message }), false);
  }
}

/** String methods whose cost does not grow with the string. A parser calls them for each character. */
const BY_POSITION = new Set(
  'at charAt charCodeAt codePointAt endsWith slice startsWith substr substring'.split(' '),
);

/** Wraps the named host functions, which take primitives and return only plain data. */
export function pureFunctions(
  run: Run,
  host: object,
  names: string,
  receiver: 'self' | 'none',
): Methods {
  const entries = names.split(' ').map((name): [string, Method] => {
    const hostFunction = Reflect.get(host, name) as (...args: Primitive[]) => unknown;
    const method: Method = (self, args) => {
      const target = receiver === 'self' ? knownPrimitive(run, self) : undefined;
      const primitives = args.map((argument) => knownPrimitive(run, argument));
      const scans = typeof target === 'string' && !BY_POSITION.has(name);
      if (scans) run.budget.allocate('string', target.length);
      return fromHost(
        run,
        onHost(run, () => hostFunction.apply(target, primitives)),
      );
    };
    return [name, method];
  });
  return Object.fromEntries(entries);
}

/** Copies plain host data into interpreted values. */
export function fromHost(run: Run, data: unknown): Value {
  if (typeof data === 'string') run.budget.allocate('string', data.length);
  if (typeof data === 'function') return run.cursor.unsupported('this function');
  if (isPrimitive(data as Value)) return data as Primitive;
  if (Array.isArray(data)) return run.create.array(data.map((element) => fromHost(run, element)));
  if (data instanceof Date || Symbol.iterator in (data as object)) {
    return run.cursor.unsupported('this kind of value');
  }
  return run.create.object(
    Object.entries(data as object).map(([key, part]) => [key, fromHost(run, part)]),
  );
}

/** The elements of an array whose length is known. */
export function knownElements(run: Run, value: Value): Value[] {
  if (value instanceof Unknown) throw new Undecided(value.cause);
  if (!(value instanceof ArrayValue)) {
    throw new Undecided(run.cursor.unsupported('array-likes').cause);
  }
  if (value.uncertainty) throw new Undecided(value.uncertainty);
  run.budget.allocate('array', value.items.length);
  return value.items as Value[];
}

/** The receiver of a method that works on one kind of built-in only. */
export function receiverOf<T extends ObjectValue>(
  run: Run,
  self: Value,
  kind: abstract new (...args: never[]) => T,
): T {
  if (self instanceof kind) return self;
  throw new Undecided(
    (self instanceof Unknown ? self : run.cursor.unsupported('this receiver')).cause,
  );
}
