// Numbers, booleans, symbols and errors.
import {
  known,
  knownPrimitive,
  knownText,
  onHost,
  toPrimitive,
} from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { get } from '../operations/properties.js';
import { isPrimitive, lift, ObjectValue, truthOf, Unknown, type Value } from '../values/index.js';
import { defineConstructor, defineGetter, defineMethods, markUnmodelled } from './define.js';
import { pureFunctions, type Method } from './define.js';
import type { ErrorName } from './realm.js';

const MATH_FUNCTIONS = 'abs ceil exp floor log log10 log2 max min pow round sign sqrt trunc';

function installWrapper(
  vm: Interpreter,
  host: { name: string; prototype: object },
  prototype: ObjectValue,
  methods: string,
  convert: Method,
): ObjectValue {
  const construct = (): Value => vm.unsupported('boxed primitives');
  const constructor = defineConstructor(vm, host.name, prototype, { invoke: convert, construct });
  defineMethods(vm, prototype, pureFunctions(vm, host.prototype, methods, 'self'));
  markUnmodelled(prototype, host.prototype, `${host.name}.prototype`);
  markUnmodelled(constructor, host, host.name);
  return constructor;
}

export function installNumber(vm: Interpreter): Value {
  const convert: Method = (_, args) =>
    lift(toPrimitive(vm, args.length > 0 ? args[0] : 0, 'number'), (value) =>
      onHost(vm, () => Number(value)),
    );
  const methods = 'toFixed toPrecision toString valueOf';
  const constructor = installWrapper(vm, Number, vm.realm.number, methods, convert);
  defineMethods(vm, constructor, pureFunctions(vm, Number, 'parseFloat parseInt', 'none'));
  for (const name of ['isFinite', 'isInteger', 'isNaN', 'isSafeInteger'] as const) {
    const test: Method = (_, [value]) =>
      lift(value, (each) => isPrimitive(each) && Number[name](each));
    defineMethods(vm, constructor, { [name]: test });
  }
  return constructor;
}

export function installBigInt(vm: Interpreter): Value {
  return installWrapper(vm, BigInt, vm.realm.bigint, 'toString valueOf', (_, [value]) => {
    const primitive = knownPrimitive(vm, value, 'number') as string;
    return onHost(vm, () => BigInt(primitive));
  });
}

export function installBoolean(vm: Interpreter): Value {
  const convert: Method = (_, [value]) => truthOf(value);
  return installWrapper(vm, Boolean, vm.realm.boolean, 'toString valueOf', convert);
}

export function installSymbol(vm: Interpreter): Value {
  const describe = (value: Value): string | undefined =>
    value === undefined ? undefined : knownText(vm, value);
  const create: Method = (_, [description]) => Symbol(describe(description));
  const constructor = installWrapper(vm, Symbol, vm.realm.symbol, 'toString valueOf', create);
  defineGetter(vm, vm.realm.symbol, 'description', (self) => (known(self) as symbol).description);
  // A registry of our own, so that nothing is left behind in the host's.
  const registry = new Map<string, symbol>();
  defineMethods(vm, constructor, {
    for: (_, [given]) => {
      const key = knownText(vm, given);
      if (!registry.has(key)) registry.set(key, Symbol(key));
      return registry.get(key);
    },
  });
  return constructor;
}

export function installMath(vm: Interpreter): Value {
  const math = vm.object();
  math.safeFromUnknownCode = true;
  defineMethods(vm, math, {
    ...pureFunctions(vm, Math, MATH_FUNCTIONS, 'none'),
    random: () => new Unknown(vm.cause('run-time', 'Math.random() differs on every run')),
  });
  markUnmodelled(math, Math, 'Math');
  return math;
}

export function installError(vm: Interpreter, name: ErrorName): Value {
  const prototype = vm.realm.errors[name];
  const make = ([message, options]: Value[], instancePrototype: ObjectValue): Value => {
    const error = new ObjectValue(instancePrototype);
    const text = lift(toPrimitive(vm, message, 'string'), String);
    if (message !== undefined) error.put('message', text, false);
    if (options instanceof ObjectValue) error.put('cause', get(vm, options, 'cause'), false);
    error.put('stack', new Unknown(vm.cause('run-time', 'a stack is made at run time')), false);
    return error;
  };
  const constructor = defineConstructor(vm, name, prototype, {
    invoke: (_, args) => make(args, prototype),
    construct: make,
  });
  prototype.put('name', name, false);
  prototype.put('message', '', false);
  defineMethods(vm, constructor, { captureStackTrace: () => undefined });
  defineMethods(vm, prototype, {
    toString: (self: Value) =>
      ['name', 'message']
        .map((key) => knownText(vm, get(vm, self, key)))
        .filter(Boolean)
        .join(': '),
  });
  return constructor;
}
