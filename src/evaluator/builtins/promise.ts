// Promises settle at once here: an `async` function runs to its end when it is called.
import { call } from '../calls.js';
import type { Interpreter } from '../interpreter.js';
import { flatMapItems, itemsOf } from '../iteration.js';
import { Binding } from '../scope.js';
import { Thrown, type Completion } from '../signals.js';
import { catching } from '../statements.js';
import { either, FunctionValue, lift, ObjectValue, Unknown, type Value } from '../values/index.js';
import { defineConstructor, defineMethods, fillGaps, receiverOf } from './define.js';

export class PromiseValue extends ObjectValue {
  readonly result: Binding;
  rejection: Thrown | undefined;
  /** Set when unknown code on the way to its result may have thrown. */
  mayReject: Unknown['cause'] | undefined;

  constructor(prototype: ObjectValue, value: Value) {
    super(prototype);
    this.shielded = true;
    this.result = new Binding(value);
  }
}

export function awaitValue(vm: Interpreter, value: Value): Value {
  if (value instanceof Unknown) {
    vm.paths.mayThrow = value.cause;
    return lift(value, (each) => (each instanceof PromiseValue ? each.result.value : each));
  }
  if (!(value instanceof PromiseValue)) return value;
  if (value.rejection) throw value.rejection;
  if (value.mayReject) vm.paths.mayThrow = value.mayReject;
  return value.result.value;
}

/** The promise of what `work` gives or throws. */
export function promiseOf(vm: Interpreter, work: () => Value): PromiseValue {
  const promise = new PromiseValue(vm.realm.promise, undefined);
  const outer = vm.paths.mayThrow;
  vm.paths.mayThrow = undefined;
  try {
    promise.result.value = awaitValue(vm, work());
  } catch (error) {
    if (!(error instanceof Thrown)) throw error;
    promise.rejection = error;
  }
  promise.mayReject = vm.paths.mayThrow;
  vm.paths.mayThrow = outer;
  return promise;
}

function then(vm: Interpreter, self: Value, onFulfilled: Value, onRejected: Value): Value {
  const promise = receiverOf(vm, self, PromiseValue);
  const pass = (handler: Value, value: Value): Value =>
    handler instanceof FunctionValue || handler instanceof Unknown
      ? call(vm, handler, undefined, [value])
      : value;
  if (!(onRejected instanceof FunctionValue)) {
    return promiseOf(vm, () => pass(onFulfilled, awaitValue(vm, promise)));
  }
  const run = (): Completion =>
    catching(
      vm,
      () => ({ type: 'return', value: pass(onFulfilled, awaitValue(vm, promise)) }),
      (exception) => ({ type: 'return', value: pass(onRejected, exception) }),
    );
  return promiseOf(vm, () => {
    const completion = run();
    return completion?.type === 'return' ? completion.value : undefined;
  });
}

function fromExecutor(vm: Interpreter, executor: Value, prototype: ObjectValue): Value {
  const pending = new Unknown(vm.cause('run-time', 'this promise settles only at run time'));
  const promise = new PromiseValue(prototype, pending);
  const isPending = (): boolean => promise.result.value === pending && !promise.rejection;
  const resolve = vm.native('resolve', {
    invoke: (_, [value]) => {
      if (isPending()) promise.result.value = awaitValue(vm, value);
      else if (promise.result.value instanceof Unknown) {
        promise.result.value = either([promise.result.value, value], pending.cause);
      }
      return undefined;
    },
  });
  const reject = vm.native('reject', {
    invoke: (_, [reason]) => {
      if (vm.paths.doubt) promise.mayReject = vm.paths.doubt;
      else if (isPending()) promise.rejection = new Thrown(reason, vm.here());
      return undefined;
    },
  });
  const ran = promiseOf(vm, () => void call(vm, executor, undefined, [resolve, reject]));
  if (isPending()) promise.rejection = ran.rejection;
  promise.mayReject ??= ran.mayReject;
  return promise;
}

export function installPromise(vm: Interpreter): Value {
  const { promise: prototype } = vm.realm;
  const constructor = defineConstructor(vm, 'Promise', prototype, {
    construct: ([executor], instancePrototype) => fromExecutor(vm, executor, instancePrototype),
  });
  defineMethods(vm, constructor, {
    resolve: (_, [value]) => (value instanceof PromiseValue ? value : promiseOf(vm, () => value)),
    reject: (_, [reason]) =>
      promiseOf(vm, () => {
        throw new Thrown(reason, vm.here());
      }),
    all: (_, [promises]) =>
      promiseOf(vm, () =>
        vm.array(flatMapItems(vm, itemsOf(vm, promises), (each) => [awaitValue(vm, each)])),
      ),
  });
  defineMethods(vm, prototype, {
    then: (self, [onFulfilled, onRejected]) => then(vm, self, onFulfilled, onRejected),
    catch: (self, [onRejected]) => then(vm, self, undefined, onRejected),
    finally: (self, [callback]) => {
      call(vm, callback, undefined, []);
      return self;
    },
  });
  prototype.put(Symbol.toStringTag, 'Promise', false);
  fillGaps(constructor, Promise, 'Promise');
  return constructor;
}
