// Numbers, booleans, symbols and errors.
import {
  known,
  knownPrimitive,
  knownText,
  onHost,
  toPrimitive,
} from '../operations/conversions.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { isPrimitive, lift, ObjectValue, truthOf, Unknown, type Value } from '../values/index.js';
import {
  defineConstructor,
  defineGetter,
  defineMethods,
  markUnmodelled,
  pureFunctions,
} from './define.js';
import type { Method } from './define.js';
import type { ErrorName } from './realm.js';

const MATH_FUNCTIONS = 'abs ceil exp floor log log10 log2 max min pow round sign sqrt trunc';

function installWrapper(
  run: Run,
  host: { name: string; prototype: object },
  prototype: ObjectValue,
  methods: string,
  convert: Method,
): ObjectValue {
  const construct = (): Value => run.cursor.unsupported('`new` on a primitive type');
  const constructor = defineConstructor(run, host.name, prototype, { invoke: convert, construct });
  defineMethods(run, prototype, pureFunctions(run, host.prototype, methods, 'self'));
  markUnmodelled(prototype, host.prototype, `${host.name}.prototype`);
  markUnmodelled(constructor, host, host.name);
  return constructor;
}

export function installNumber(run: Run): Value {
  const convert: Method = (_, args) =>
    lift(toPrimitive(run, args.length > 0 ? args[0] : 0, 'number'), (value) =>
      onHost(run, () => Number(value)),
    );
  const methods = 'toFixed toPrecision toString valueOf';
  const constructor = installWrapper(run, Number, run.realm.number, methods, convert);
  defineMethods(run, constructor, pureFunctions(run, Number, 'parseFloat parseInt', 'none'));
  for (const name of ['isFinite', 'isInteger', 'isNaN', 'isSafeInteger'] as const) {
    const test: Method = (_, [value]) =>
      lift(value, (each) => isPrimitive(each) && Number[name](each));
    defineMethods(run, constructor, { [name]: test });
  }
  return constructor;
}

export function installBigInt(run: Run): Value {
  return installWrapper(run, BigInt, run.realm.bigint, 'toString valueOf', (_, [value]) => {
    const primitive = knownPrimitive(run, value, 'number') as string;
    return onHost(run, () => BigInt(primitive));
  });
}

export function installBoolean(run: Run): Value {
  const convert: Method = (_, [value]) => truthOf(value);
  return installWrapper(run, Boolean, run.realm.boolean, 'toString valueOf', convert);
}

export function installSymbol(run: Run): Value {
  const describe = (value: Value): string | undefined =>
    value === undefined ? undefined : knownText(run, value);
  const create: Method = (_, [description]) => Symbol(describe(description));
  const constructor = installWrapper(run, Symbol, run.realm.symbol, 'toString valueOf', create);
  defineGetter(run, run.realm.symbol, 'description', (self) => (known(self) as symbol).description);
  // Use a separate registry, so that interpreted code cannot add to the host's.
  const registry = new Map<string, symbol>();
  defineMethods(run, constructor, {
    for: (_, [given]) => {
      const key = knownText(run, given);
      if (!registry.has(key)) registry.set(key, Symbol(key));
      return registry.get(key);
    },
  });
  return constructor;
}

export function installMath(run: Run): Value {
  const math = run.create.object();
  math.safeFromUnknownCode = true;
  defineMethods(run, math, {
    ...pureFunctions(run, Math, MATH_FUNCTIONS, 'none'),
    random: () => new Unknown(run.cursor.cause('run-time', 'Math.random() differs on every run')),
  });
  markUnmodelled(math, Math, 'Math');
  return math;
}

/** A package gets a trace without frames, which it must expect, as `Error.stackTraceLimit` may be 0. */
function stackOf(run: Run, name: ErrorName): Value {
  if (run.paths.inPackage !== undefined) return name;
  return new Unknown(run.cursor.cause('run-time', 'a stack trace exists only at run time'));
}

export function installError(run: Run, name: ErrorName): Value {
  const prototype = run.realm.errors[name];
  const make = ([message, options]: Value[], instancePrototype: ObjectValue): Value => {
    const error = run.create.instance(instancePrototype);
    const text = lift(toPrimitive(run, message, 'string'), String);
    if (message !== undefined) error.put('message', text, false);
    if (options instanceof ObjectValue) error.put('cause', get(run, options, 'cause'), false);
    error.put('stack', stackOf(run, name), false);
    return error;
  };
  const constructor = defineConstructor(run, name, prototype, {
    invoke: (_, args) => make(args, prototype),
    construct: make,
  });
  prototype.put('name', name, false);
  prototype.put('message', '', false);
  defineMethods(run, constructor, { captureStackTrace: () => undefined });
  defineMethods(run, prototype, {
    toString: (self: Value) =>
      ['name', 'message']
        .map((key) => knownText(run, get(run, self, key)))
        .filter(Boolean)
        .join(': '),
  });
  return constructor;
}
