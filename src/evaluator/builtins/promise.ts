// Promises are evaluated synchronously: an `async` function runs to its end when it is called. If
// it awaits a pending promise, its writes are undone, and it is rerun when its result is awaited.
import { flatMapItems, itemsOf } from '../operations/iteration.js';
import type { Run } from '../run/run.js';
import { Suspended, Thrown, type Completion } from '../run/signals.js';
import { call } from '../syntax/calls.js';
import { catching } from '../syntax/exceptions.js';
import { Binding } from '../syntax/scope.js';
import { either, FunctionValue, lift, ObjectValue, Unknown, type Value } from '../values/index.js';
import { defineConstructor, defineMethods, markUnmodelled, receiverOf } from './define.js';

export class PromiseValue extends ObjectValue {
  readonly result: Binding;
  rejection: Thrown | undefined;
  /** The placeholder that `result` holds until the promise is resolved. */
  pending: Unknown | undefined;
  /** Reruns the `async` function, if it was suspended on a pending promise. */
  retry: (() => Value) | undefined;
  /** Set when the promise may be rejected, for example because unknown code may have thrown. */
  mayReject: Unknown['cause'] | undefined;

  constructor(prototype: ObjectValue, value: Value) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    this.result = new Binding(this.heap, value);
  }
}

export function awaitValue(run: Run, value: Value): Value {
  if (value instanceof Unknown) {
    run.paths.noteMayThrow(value.cause);
    return lift(value, (each) => (each instanceof PromiseValue ? each.result.value : each));
  }
  if (!(value instanceof PromiseValue)) return value;
  const { retry } = value;
  if (retry) {
    value.retry = undefined;
    settle(run, value, retry);
  }
  const isPending =
    value.retry !== undefined || (value.pending && value.result.value === value.pending);
  if (isPending && !value.rejection && run.paths.suspendable > 0 && !run.paths.uncertainty) {
    throw new Suspended();
  }
  if (value.rejection) throw value.rejection;
  if (value.mayReject) run.paths.noteMayThrow(value.mayReject);
  return value.result.value;
}

/** Runs `work`, and returns a promise that is settled with its result or exception. */
export function promiseOf(run: Run, work: () => Value): PromiseValue {
  const promise = new PromiseValue(run.realm.promise, undefined);
  settle(run, promise, work);
  return promise;
}

function settle(run: Run, promise: PromiseValue, work: () => Value): void {
  const { paths } = run;
  const outer = paths.mayThrow;
  const mark = run.heap.journal.open();
  paths.mayThrow = undefined;
  paths.suspendable += 1;
  try {
    promise.result.value = awaitValue(run, work());
  } catch (error) {
    if (error instanceof Thrown) {
      promise.rejection = error;
    } else if (error instanceof Suspended) {
      run.heap.journal.rewind(mark);
      promise.retry = work;
      promise.result.value = neverSettled(run);
    } else {
      throw error;
    }
  }
  run.heap.journal.close();
  paths.suspendable -= 1;
  promise.mayReject = paths.mayThrow;
  paths.mayThrow = outer;
}

const neverSettled = (run: Run): Unknown =>
  new Unknown(run.cursor.cause('run-time', 'this promise settles only at run time'));

function then(run: Run, self: Value, onFulfilled: Value, onRejected: Value): Value {
  const promise = receiverOf(run, self, PromiseValue);
  const pass = (handler: Value, value: Value): Value =>
    handler instanceof FunctionValue || handler instanceof Unknown
      ? call(run, handler, undefined, [value])
      : value;
  if (!(onRejected instanceof FunctionValue)) {
    return promiseOf(run, () => pass(onFulfilled, awaitValue(run, promise)));
  }
  const perform = (): Completion =>
    catching(
      run,
      () => ({ type: 'return', value: pass(onFulfilled, awaitValue(run, promise)) }),
      (exception) => ({ type: 'return', value: pass(onRejected, exception) }),
    );
  return promiseOf(run, () => {
    const completion = perform();
    return completion?.type === 'return' ? completion.value : undefined;
  });
}

function fromExecutor(run: Run, executor: Value, prototype: ObjectValue): Value {
  const pending = neverSettled(run);
  const promise = new PromiseValue(prototype, pending);
  promise.pending = pending;
  const isPending = (): boolean => promise.result.value === pending && !promise.rejection;
  const resolve = run.create.native('resolve', {
    invoke: (_, [value]) => {
      if (isPending()) promise.result.value = awaitValue(run, value);
      else if (promise.result.value instanceof Unknown) {
        promise.result.value = either([promise.result.value, value], pending.cause);
      }
      return undefined;
    },
  });
  const reject = run.create.native('reject', {
    invoke: (_, [reason]) => {
      if (run.paths.uncertainty) promise.mayReject = run.paths.uncertainty;
      else if (isPending()) promise.rejection = new Thrown(reason, run.cursor.location());
      return undefined;
    },
  });
  const ran = promiseOf(run, () => void call(run, executor, undefined, [resolve, reject]));
  if (isPending()) promise.rejection = ran.rejection;
  promise.mayReject ??= ran.mayReject;
  // Unknown code may have received `resolve`, so an `await` must not suspend on this promise.
  if (ran.mayReject) promise.pending = undefined;
  return promise;
}

export function installPromise(run: Run): Value {
  const { promise: prototype } = run.realm;
  const constructor = defineConstructor(run, 'Promise', prototype, {
    construct: ([executor], instancePrototype) => fromExecutor(run, executor, instancePrototype),
  });
  defineMethods(run, constructor, {
    resolve: (_, [value]) => (value instanceof PromiseValue ? value : promiseOf(run, () => value)),
    reject: (_, [reason]) =>
      promiseOf(run, () => {
        throw new Thrown(reason, run.cursor.location());
      }),
    all: (_, [promises]) =>
      promiseOf(run, () =>
        run.create.array(
          flatMapItems(run, itemsOf(run, promises), (each) => [awaitValue(run, each)]),
        ),
      ),
  });
  defineMethods(run, prototype, {
    then: (self, [onFulfilled, onRejected]) => then(run, self, onFulfilled, onRejected),
    catch: (self, [onRejected]) => then(run, self, undefined, onRejected),
    finally: (self, [callback]) => {
      call(run, callback, undefined, []);
      return self;
    },
  });
  prototype.put(Symbol.toStringTag, 'Promise', false);
  markUnmodelled(constructor, Promise, 'Promise');
  return constructor;
}
