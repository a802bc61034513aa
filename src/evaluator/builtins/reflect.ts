// `Function.prototype` and `Reflect`, with the metadata functions of the usual polyfill.
import { call } from '../calls.js';
import { construct } from '../construction.js';
import { known, knownKey, knownObject } from '../conversions.js';
import { applyDecorators } from '../decorators.js';
import { callOpaque } from '../escape.js';
import type { Interpreter } from '../interpreter.js';
import { itemsOf } from '../iteration.js';
import { get, has, isNullish, set } from '../properties.js';
import { ClassValue, CollectionValue, FunctionValue, itemAt, Unknown } from '../values/index.js';
import type { Entry, ObjectValue, Value } from '../values/index.js';
import { defineConstructor, defineMethods, fillGaps, type Methods } from './define.js';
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
  const refuse = (): Value => callOpaque(vm, vm.unsupported('code made from a string').cause, []);
  const constructor = defineConstructor(vm, 'Function', vm.realm.function, {
    invoke: refuse,
    construct: refuse,
  });
  vm.realm.function.put('length', vm.unsupported("this function's length"), false);
  vm.realm.function.put('name', '', false);
  fillGaps(vm.realm.function, Function.prototype, 'Function.prototype');
  return constructor;
}

export function installReflect(vm: Interpreter): Value {
  const reflect = vm.object();
  reflect.shielded = true;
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
    ...metadataFunctions(vm),
  });
  fillGaps(reflect, Reflect, 'Reflect');
  return reflect;
}

function metadataFunctions(vm: Interpreter): Methods {
  const tables = new WeakMap<ObjectValue, Map<Value, CollectionValue>>();
  const tableOf = (target: ObjectValue, member: Value): CollectionValue => {
    const members = tables.get(target) ?? new Map<Value, CollectionValue>();
    const table = members.get(member) ?? new CollectionValue(vm.realm.map, 'Map');
    tables.set(target, members.set(member, table));
    return table;
  };
  const tablesOf = (target: Value, member: Value, inherited: boolean): CollectionValue[] => {
    const found: CollectionValue[] = [];
    let link: ObjectValue | null = knownObject(vm, target);
    for (; link; link = inherited ? link.prototype : null) {
      const owner = link instanceof ClassValue ? link : link.getOwn('constructor')?.value;
      if (owner instanceof ClassValue) applyDecorators(vm, owner, 'all');
      found.push(tableOf(link, known(member)));
    }
    return found;
  };
  const lookUp = ([key, target, member]: Value[], inherited: boolean): Entry | undefined =>
    tablesOf(target, member, inherited)
      .map(({ entries }) => entries.get(known(key)))
      .find((entry) => entry !== undefined);
  const read = (entry: Entry | undefined): Value =>
    entry?.possible ? new Unknown(entry.possible) : entry?.value;
  const exists = (entry: Entry | undefined): Value =>
    entry?.possible ? new Unknown(entry.possible) : entry !== undefined;
  const keys = ([target, member]: Value[], inherited: boolean): Value => {
    const all = tablesOf(target, member, inherited).flatMap(({ entries }) => [...entries.keys()]);
    return vm.array([...new Set(all)]);
  };
  const define = ([key, value, target, member]: Value[]): undefined =>
    void tableOf(knownObject(vm, target), known(member)).set(key, value);
  return {
    defineMetadata: (_, args) => define(args),
    metadata: (_, [key, value]) =>
      vm.native('metadata', { invoke: (_self, args) => define([key, value, ...args]) }),
    getMetadata: (_, args) => read(lookUp(args, true)),
    getOwnMetadata: (_, args) => read(lookUp(args, false)),
    hasMetadata: (_, args) => exists(lookUp(args, true)),
    hasOwnMetadata: (_, args) => exists(lookUp(args, false)),
    getMetadataKeys: (_, args) => keys(args, true),
    getOwnMetadataKeys: (_, args) => keys(args, false),
  };
}
