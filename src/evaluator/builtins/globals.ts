import { callUnknown } from '../branching/escape.js';
import type { Interpreter } from '../run/run.js';
import { ObjectValue, Unknown, type Value } from '../values/index.js';
import { installArray } from './array.js';
import { installCollection } from './collections.js';
import { defineConstructor, defineMethods, pureFunctions } from './define.js';
import { installJson } from './json.js';
import { installObject } from './object.js';
import { installBigInt, installBoolean, installError, installMath } from './primitives.js';
import { installNumber, installSymbol } from './primitives.js';
import { installPromise } from './promise.js';
import { ERROR_NAMES } from './realm.js';
import { installFunction, installReflect } from './reflect.js';
import { installRegExp } from './regexp.js';
import { installString } from './string.js';

const PURE_FUNCTIONS =
  'parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent';

/** Node's other global functions and classes. All that is known of them is that they exist. */
const OUTSIDE_FUNCTIONS =
  'AbortController AbortSignal AggregateError ArrayBuffer Blob Buffer DataView Date Event ' +
  'EventTarget Float64Array FormData Headers Int32Array Proxy Request Response TextDecoder ' +
  'TextEncoder URL URLSearchParams Uint32Array Uint8Array WeakRef atob btoa clearImmediate ' +
  'clearInterval clearTimeout eval fetch queueMicrotask setImmediate setInterval setTimeout ' +
  'structuredClone';
const OUTSIDE_OBJECTS = 'Intl WebAssembly crypto performance';

/** What libraries probe for to find out that they are not in Node. */
const NOT_IN_NODE = 'Bun Deno define document self window';

const runTime = (name: string): Unknown['cause'] => ({
  reason: 'run-time',
  message: `${name} answers only at run time`,
});

function outsideObject(vm: Interpreter, name: string): ObjectValue {
  return Object.assign(vm.object(), {
    unknownProperties: runTime(name),
    safeFromUnknownCode: true,
  });
}

function outsideFunction(vm: Interpreter, name: string): Value {
  const prototype = outsideObject(vm, name);
  const created = defineConstructor(vm, name, prototype, {
    invokeWithItems: (_, args) => callUnknown(vm, runTime(name), args),
    construct: (args, wanted) => {
      const result = callUnknown(vm, runTime(name), args);
      return wanted === prototype ? result : new ObjectValue(wanted);
    },
  });
  created.unknownProperties = runTime(name);
  return created;
}

function installProcess(vm: Interpreter): Value {
  const process = outsideObject(vm, 'process');
  process.put('env', vm.environment);
  const folder = vm.model.load?.workingFolder;
  if (folder !== undefined) {
    defineMethods(vm, process, { cwd: () => folder });
    // Like a variable, an argument that is not given is not there.
    process.put(
      'argv',
      Object.assign(vm.array(['node', 'main.js']), { safeFromUnknownCode: true }),
    );
  }
  return process;
}

/** Logging cannot change the bean graph, so it does nothing. */
function installConsole(vm: Interpreter): Value {
  const console = outsideObject(vm, 'console');
  const nothing = { invokeWithItems: (): undefined => undefined };
  for (const name of 'debug dir error info log table time timeEnd trace warn'.split(' ')) {
    defineMethods(vm, console, { [name]: nothing });
  }
  return console;
}

export function installGlobals(vm: Interpreter): ObjectValue {
  const globals = vm.object();
  globals.safeFromUnknownCode = true;
  const modelled: Record<string, Value> = {
    globalThis: globals,
    global: globals,
    NaN,
    Infinity,
    Object: installObject(vm),
    Function: installFunction(vm),
    Array: installArray(vm),
    String: installString(vm),
    Number: installNumber(vm),
    BigInt: installBigInt(vm),
    Boolean: installBoolean(vm),
    Symbol: installSymbol(vm),
    RegExp: installRegExp(vm),
    Map: installCollection(vm, 'Map', false),
    Set: installCollection(vm, 'Set', false),
    WeakMap: installCollection(vm, 'Map', true),
    WeakSet: installCollection(vm, 'Set', true),
    Promise: installPromise(vm),
    Reflect: installReflect(vm),
    JSON: installJson(vm),
    Math: installMath(vm),
    console: installConsole(vm),
    process: installProcess(vm),
  };
  for (const [name, value] of Object.entries(modelled)) globals.put(name, value);
  for (const name of ERROR_NAMES) globals.put(name, installError(vm, name));
  for (const name of OUTSIDE_FUNCTIONS.split(' ')) globals.put(name, outsideFunction(vm, name));
  for (const name of OUTSIDE_OBJECTS.split(' ')) globals.put(name, outsideObject(vm, name));
  for (const name of NOT_IN_NODE.split(' ')) globals.put(name, undefined);
  defineMethods(vm, globals, pureFunctions(vm, globalThis, PURE_FUNCTIONS, 'none'));
  return globals;
}
