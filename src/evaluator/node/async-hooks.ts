import { defineConstructor, defineMethods } from '../builtins/define.js';
import { knownObject } from '../operations/conversions.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import { Unknown, type Value } from '../values/index.js';

/** `AsyncLocalStorage`. Its store is `undefined` until one is first set, and unknown from then on. */
export function asyncLocalStorage(run: Run): Value {
  const store = Symbol('store');
  const enter = (self: Value): undefined => {
    const cause = run.cursor.cause('run-time', 'the current store is known only at run time');
    return void knownObject(run, self).put(store, new Unknown(cause), false);
  };
  const prototype = run.create.object();
  defineMethods(run, prototype, {
    getStore: (self) => get(run, self, store),
    enterWith: enter,
    disable: () => undefined,
    exit: (self, [callback, ...args]) => call(run, callback, self, args),
    run: (self, [, callback, ...args]) => {
      enter(self);
      return call(run, callback, undefined, args);
    },
  });
  return defineConstructor(run, 'AsyncLocalStorage', prototype, {
    construct: (_, wanted) => run.create.instance(wanted),
  });
}
