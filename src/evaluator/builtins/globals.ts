import { callUnknown } from '../branching/escape.js';
import { installUrl } from '../node/url.js';
import { unmodelledKindTest } from '../node/util.js';
import type { Run } from '../run/run.js';
import { ObjectValue, Unknown, type Value } from '../values/index.js';
import { installArray } from './array.js';
import { installCollection } from './collections.js';
import { defineConstructor, defineMethods, pureFunctions } from './define.js';
import { installJson } from './json.js';
import { installObject } from './object.js';
import {
  installBigInt,
  installBoolean,
  installError,
  installMath,
  installNumber,
  installSymbol,
} from './primitives.js';
import { installPromise } from './promise.js';
import { installProxy } from './proxy.js';
import { ERROR_NAMES } from './realm.js';
import { installFunction, installReflect } from './reflect.js';
import { installRegExp } from './regexp.js';
import { installString } from './string.js';

const PURE_FUNCTIONS =
  'parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent';

/** Node's other global functions and classes. They exist, but their behaviour is unknown. */
const UNMODELLED_FUNCTIONS =
  'AbortController AbortSignal AggregateError ArrayBuffer Blob Buffer DataView Date Event ' +
  'EventTarget FormData Headers Request Response SharedArrayBuffer TextDecoder ' +
  'TextEncoder URLSearchParams WeakRef atob btoa clearImmediate ' +
  'clearInterval clearTimeout eval fetch queueMicrotask setImmediate setInterval setTimeout ' +
  'structuredClone';
const TYPED_ARRAYS =
  'BigInt64Array BigUint64Array Float32Array Float64Array Int16Array Int32Array Int8Array ' +
  'Uint16Array Uint32Array Uint8Array Uint8ClampedArray';
const UNMODELLED_OBJECTS = 'Intl WebAssembly crypto performance';

/** Globals that libraries test to detect other runtimes. They are `undefined` in Node. */
const NOT_IN_NODE = 'Bun Deno define document self window';

const runTime = (name: string): Unknown['cause'] => ({
  reason: 'run-time',
  message: `${name} is available only at run time`,
});

const currentTime = (run: Run): Unknown =>
  new Unknown(run.cursor.cause('run-time', 'Date.now() differs on every run'));

function unmodelledObject(run: Run, name: string): ObjectValue {
  return Object.assign(run.create.object(), {
    unknownProperties: runTime(name),
    safeFromUnknownCode: true,
  });
}

function unmodelledFunction(run: Run, name: string): ObjectValue {
  const prototype = unmodelledObject(run, name);
  const created = defineConstructor(run, name, prototype, {
    invokeWithItems: (_, args) => callUnknown(run, runTime(name), args),
    construct: (args, wanted) => {
      const result = callUnknown(run, runTime(name), args);
      return wanted === prototype ? result : run.create.instance(wanted);
    },
  });
  created.unknownProperties = runTime(name);
  if (name === 'Buffer') defineMethods(run, created, { isBuffer: unmodelledKindTest(run) });
  if (name === 'Date') defineMethods(run, created, { now: () => currentTime(run) });
  return created;
}

function installProcess(run: Run): Value {
  const process = unmodelledObject(run, 'process');
  process.put('env', run.environment);
  if (run.options.node) run.node.extendProcess(process, run.options.node);
  return process;
}

/** Logging cannot affect the bean graph, so these methods do nothing. */
function installConsole(run: Run): Value {
  const console = unmodelledObject(run, 'console');
  const nothing = { invokeWithItems: (): undefined => undefined };
  for (const name of 'debug dir error info log table time timeEnd trace warn'.split(' ')) {
    defineMethods(run, console, { [name]: nothing });
  }
  return console;
}

class GlobalObject extends ObjectValue {
  /** A polyfill adds globals, or replaces them with ones that behave the same. */
  override invalidate(cause: Unknown['cause']): void {
    this.unknownProperties ??= cause;
  }
}

export function installGlobals(run: Run): ObjectValue {
  const globals = new GlobalObject(run.heap, run.realm.object);
  globals.safeFromUnknownCode = true;
  const modelled: Record<string, Value> = {
    globalThis: globals,
    global: globals,
    NaN,
    Infinity,
    Object: installObject(run),
    Function: installFunction(run),
    Array: installArray(run),
    String: installString(run),
    Number: installNumber(run),
    BigInt: installBigInt(run),
    Boolean: installBoolean(run),
    Symbol: installSymbol(run),
    RegExp: installRegExp(run),
    Map: installCollection(run, 'Map', false),
    Set: installCollection(run, 'Set', false),
    WeakMap: installCollection(run, 'Map', true),
    WeakSet: installCollection(run, 'Set', true),
    Promise: installPromise(run),
    Proxy: installProxy(run),
    Reflect: installReflect(run),
    JSON: installJson(run),
    Math: installMath(run),
    URL: installUrl(run),
    console: installConsole(run),
    process: installProcess(run),
  };
  for (const [name, value] of Object.entries(modelled)) globals.put(name, value);
  for (const name of ERROR_NAMES) globals.put(name, installError(run, name));
  for (const name of UNMODELLED_FUNCTIONS.split(' ')) {
    globals.put(name, unmodelledFunction(run, name));
  }
  const typedArray = unmodelledFunction(run, 'TypedArray');
  for (const name of TYPED_ARRAYS.split(' ')) {
    globals.put(name, Object.assign(unmodelledFunction(run, name), { prototype: typedArray }));
  }
  for (const name of UNMODELLED_OBJECTS.split(' ')) globals.put(name, unmodelledObject(run, name));
  for (const name of NOT_IN_NODE.split(' ')) globals.put(name, undefined);
  defineMethods(run, globals, pureFunctions(run, globalThis, PURE_FUNCTIONS, 'none'));
  return globals;
}
