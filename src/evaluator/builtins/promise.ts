// Promises settle at once here: an `async` function runs to its end when it is called. One that
// has to wait for a pending promise is undone, and run again when its own result is awaited.
import { call } from '../syntax/calls.js';
import type { Interpreter } from '../run/run.js';
import { flatMapItems, itemsOf } from '../operations/iteration.js';
import { Binding } from '../syntax/scope.js';
import { Suspended, Thrown, type Completion } from '../run/signals.js';
import { catching } from '../syntax/exceptions.js';
import {
  either,
  FunctionValue,
  journal,
  lift,
  ObjectValue,
  Unknown,
  type Value,
} from '../values/index.js';
import { defineConstructor, defineMethods, markUnmodelled, receiverOf } from './define.js';

export class PromiseValue extends ObjectValue {
  readonly result: Binding;
  rejection: Thrown | undefined;
  /** What `result` holds until somebody resolves it. */
  pending: Unknown | undefined;
  /** The work of a function that had to wait. */
  retry: (() => Value) | undefined;
  /** Set when unknown code on the way to its result may have thrown. */
  mayReject: Unknown['cause'] | undefined;

  constructor(prototype: ObjectValue, value: Value) {
    super(prototype);
    this.safeFromUnknownCode = true;
    this.result = new Binding(value);
  }
}

export function awaitValue(vm: Interpreter, value: Value): Value {
  if (value instanceof Unknown) {
    vm.paths.noteMayThrow(value.cause);
    return lift(value, (each) => (each instanceof PromiseValue ? each.result.value : each));
  }
  if (!(value instanceof PromiseValue)) return value;
  const { retry } = value;
  if (retry) {
    value.retry = undefined;
    settle(vm, value, retry);
  }
  const isPending =
    value.retry !== undefined || (value.pending && value.result.value === value.pending);
  if (isPending && !value.rejection && vm.paths.suspendable > 0 && !vm.paths.uncertainty) {
    throw new Suspended();
  }
  if (value.rejection) throw value.rejection;
  if (value.mayReject) vm.paths.noteMayThrow(value.mayReject);
  return value.result.value;
}

/** The promise of what `work` gives or throws. */
export function promiseOf(vm: Interpreter, work: () => Value): PromiseValue {
  const promise = new PromiseValue(vm.realm.promise, undefined);
  settle(vm, promise, work);
  return promise;
}

function settle(vm: Interpreter, promise: PromiseValue, work: () => Value): void {
  const { paths } = vm;
  const outer = paths.mayThrow;
  const mark = journal.open();
  paths.mayThrow = undefined;
  paths.suspendable += 1;
  try {
    promise.result.value = awaitValue(vm, work());
  } catch (error) {
    if (error instanceof Thrown) {
      promise.rejection = error;
    } else if (error instanceof Suspended) {
      journal.rewind(mark);
      promise.retry = work;
      promise.result.value = neverSettled(vm);
    } else {
      throw error;
    }
  }
  journal.close();
  paths.suspendable -= 1;
  promise.mayReject = paths.mayThrow;
  paths.mayThrow = outer;
}

const neverSettled = (vm: Interpreter): Unknown =>
  new Unknown(vm.cause('run-time', 'this promise settles only at run time'));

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
  const pending = neverSettled(vm);
  const promise = new PromiseValue(prototype, pending);
  promise.pending = pending;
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
      if (vm.paths.uncertainty) promise.mayReject = vm.paths.uncertainty;
      else if (isPending()) promise.rejection = new Thrown(reason, vm.here());
      return undefined;
    },
  });
  const ran = promiseOf(vm, () => void call(vm, executor, undefined, [resolve, reject]));
  if (isPending()) promise.rejection = ran.rejection;
  promise.mayReject ??= ran.mayReject;
  // Unknown code has been handed the means to resolve it.
  if (ran.mayReject) promise.pending = undefined;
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
  markUnmodelled(constructor, Promise, 'Promise');
  return constructor;
}
