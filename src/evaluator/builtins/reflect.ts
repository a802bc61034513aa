// `Function.prototype` and `Reflect`, with the metadata functions of the usual polyfill.
import { call } from '../syntax/calls.js';
import { construct } from '../classes/construction.js';
import { knownKey, knownObject } from '../operations/conversions.js';
import { callUnknown } from '../branching/escape.js';
import type { Interpreter } from '../run/run.js';
import { itemsOf } from '../operations/iteration.js';
import { get, has, isNullish, set } from '../operations/properties.js';
import { FunctionValue, itemAt } from '../values/index.js';
import type { Value } from '../values/index.js';
import { defineConstructor, defineMethods, markUnmodelled } from './define.js';
import { defineProperty, describeProperty, ownKeys, prototypeOf } from './object.js';

export function installFunction(vm: Interpreter): Value {
  const listOf = (args: Value): ReturnType<typeof itemsOf> =>
    isNullish(args) ? [] : itemsOf(vm, args);
  defineMethods(vm, vm.realm.function, {
    call: { invokeWithItems: (self, args) => call(vm, self, itemAt(args, 0), args.slice(1)) },
    apply: (self, [receiver, args]) => call(vm, self, receiver, listOf(args)),
    bind: (self, [receiver, ...bound]) =>
      vm.native(`bound ${self instanceof FunctionValue ? self.name : ''}`, {
        invokeWithItems: (_, args) => call(vm, self, receiver, [...bound, ...args]),
        construct: (args) => construct(vm, self, [...bound, ...args]),
      }),
  });
  const refuse = (): Value => callUnknown(vm, vm.unsupported('code made from a string').cause, []);
  const constructor = defineConstructor(vm, 'Function', vm.realm.function, {
    invoke: refuse,
    construct: refuse,
  });
  vm.realm.function.put('length', vm.unsupported("this function's length"), false);
  vm.realm.function.put('name', '', false);
  markUnmodelled(vm.realm.function, Function.prototype, 'Function.prototype');
  return constructor;
}

export function installReflect(vm: Interpreter): Value {
  const reflect = vm.object();
  reflect.safeFromUnknownCode = true;
  defineMethods(vm, reflect, {
    get: (_, [target, key]) => get(vm, knownObject(vm, target), knownKey(vm, key)),
    set: {
      mutates: 'first',
      invoke: (_, [target, key, value]) => {
        const object = knownObject(vm, target);
        if (!object.frozen) set(vm, object, knownKey(vm, key), value);
        return !object.frozen;
      },
    },
    has: (_, [target, key]) => has(knownObject(vm, target), knownKey(vm, key)),
    ownKeys: (_, [target]) => ownKeys(vm, target),
    apply: (_, [callee, self, args]) => call(vm, callee, self, itemsOf(vm, args)),
    construct: (_, [type, args, newTarget]) =>
      construct(
        vm,
        type,
        itemsOf(vm, args),
        newTarget instanceof FunctionValue ? newTarget : undefined,
      ),
    getPrototypeOf: (_, [target]) => prototypeOf(vm, target),
    getOwnPropertyDescriptor: (_, [target, key]) => describeProperty(vm, target, key),
    defineProperty: {
      mutates: 'first',
      invoke: (_, [target, key, descriptor]) =>
        Boolean(defineProperty(vm, target, key, descriptor)),
    },
    ...vm.metadata.functions(),
  });
  markUnmodelled(reflect, Reflect, 'Reflect');
  return reflect;
}
