// `Function.prototype` and `Reflect`, with the metadata functions of the usual polyfill.
import { callUnknown } from '../branching/escape.js';
import { construct } from '../classes/construction.js';
import { knownKey, knownObject } from '../operations/conversions.js';
import { itemsOf } from '../operations/iteration.js';
import { get, has, isNullish, set } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import {
  ClassValue,
  Closure,
  FunctionValue,
  itemAt,
  NativeFunction,
  type Value,
} from '../values/index.js';
import { defineConstructor, defineMethods, markUnmodelled } from './define.js';
import {
  defineProperty,
  describeProperty,
  ownKeys,
  prototypeOf,
  setPrototypeOf,
} from './object.js';

/** `Function.prototype.toString`. A package's code runs as written, but the project's is compiled. */
function sourceOf(run: Run, self: Value): Value {
  const target = knownObject(run, self);
  if (target instanceof NativeFunction) return `function ${target.name}() { [native code] }`;
  const hasSource = target instanceof Closure || target instanceof ClassValue;
  if (hasSource && target.scope.module.isLibrary) return target.node.getText();
  return run.cursor.unsupported("the compiled text of the project's functions");
}

export function installFunction(run: Run): Value {
  const listOf = (args: Value): ReturnType<typeof itemsOf> =>
    isNullish(args) ? [] : itemsOf(run, args);
  defineMethods(run, run.realm.function, {
    call: { invokeWithItems: (self, args) => call(run, self, itemAt(args, 0), args.slice(1)) },
    toString: (self: Value) => sourceOf(run, self),
    apply: (self, [receiver, args]) => call(run, self, receiver, listOf(args)),
    bind: (self, [receiver, ...bound]) =>
      run.create.native(`bound ${self instanceof FunctionValue ? self.name : ''}`, {
        invokeWithItems: (_, args) => call(run, self, receiver, [...bound, ...args]),
        construct: (args) => construct(run, self, [...bound, ...args]),
      }),
  });
  const refuse = (): Value =>
    callUnknown(run, run.cursor.unsupported('code created from a string').cause, []);
  const constructor = defineConstructor(run, 'Function', run.realm.function, {
    invoke: refuse,
    construct: refuse,
  });
  run.realm.function.put('length', run.cursor.unsupported("this function's length"), false);
  run.realm.function.put('name', '', false);
  markUnmodelled(run.realm.function, Function.prototype, 'Function.prototype');
  return constructor;
}

export function installReflect(run: Run): Value {
  const reflect = run.create.object();
  reflect.safeFromUnknownCode = true;
  defineMethods(run, reflect, {
    get: (_, [target, key, receiver]) =>
      get(run, knownObject(run, target), knownKey(run, key), receiver),
    set: {
      mutates: 'first',
      invoke: (_, [target, key, value, receiver]) => {
        const object = knownObject(run, target);
        if (!object.frozen) set(run, object, knownKey(run, key), value, receiver);
        return !object.frozen;
      },
    },
    has: (_, [target, key]) => has(run, knownObject(run, target), knownKey(run, key)),
    ownKeys: (_, [target]) => ownKeys(run, target),
    apply: (_, [callee, self, args]) => call(run, callee, self, itemsOf(run, args)),
    construct: (_, [type, args, newTarget]) =>
      construct(
        run,
        type,
        itemsOf(run, args),
        newTarget instanceof FunctionValue ? newTarget : undefined,
      ),
    getPrototypeOf: (_, [target]) => prototypeOf(run, target),
    setPrototypeOf: {
      mutates: 'first',
      invoke: (_, [target, prototype]) => Boolean(setPrototypeOf(run, target, prototype)),
    },
    getOwnPropertyDescriptor: (_, [target, key]) => describeProperty(run, target, key),
    defineProperty: {
      mutates: 'first',
      invoke: (_, [target, key, descriptor]) =>
        Boolean(defineProperty(run, target, key, descriptor)),
    },
    ...run.metadata.functions(),
  });
  markUnmodelled(reflect, Reflect, 'Reflect');
  return reflect;
}
