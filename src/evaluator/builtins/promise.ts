// Promises. Where the run has a job queue, code continues after an `await` or in a `then` as it does
// in Node. Elsewhere it continues at once, and an `async` function that awaits a pending promise is
// undone, and rerun when its own result is awaited.
import { flatMapItems, itemsOf } from '../operations/iteration.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Paused, Suspended, Thrown } from '../run/signals.js';
import type { Completion } from '../run/signals.js';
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

  /** Set while a queued job has yet to settle it. */
  isQueued = false;

  constructor(prototype: ObjectValue, value: Value) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    this.result = new Binding(this.heap, value);
  }
}

const isUnresolved = ({ pending, result, rejection }: PromiseValue): boolean =>
  pending !== undefined && result.value === pending && !rejection;

const isWaiting = (value: Value): boolean =>
  value instanceof PromiseValue && (value.isQueued || isUnresolved(value));

/** `isFinal` means that there is nothing left to wait for, so a pending promise gives an unknown. */
export function awaitValue(run: Run, value: Value, isFinal = false): Value {
  if (value instanceof Unknown) {
    run.paths.noteMayThrow(value.cause);
    return lift(value, (each) => (each instanceof PromiseValue ? each.result.value : each));
  }
  if (!(value instanceof PromiseValue)) return value;
  const canSuspend = !isFinal && run.paths.suspendable > 0 && !run.paths.uncertainty;
  run.jobs.runUntil(() => !isWaiting(value), !canSuspend);
  const { retry } = value;
  if (retry) {
    value.retry = undefined;
    settle(run, value, retry);
  }
  if (canSuspend && (value.retry !== undefined || isWaiting(value))) throw new Suspended();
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

/** Like `promiseOf`, but `work` runs as a job, after the `awaited` promises have settled. */
export function promiseAfter(run: Run, awaited: Value[], work: () => Value): PromiseValue {
  if (!run.jobs.canSchedule) return promiseOf(run, work);
  const promise = new PromiseValue(run.realm.promise, undefined);
  settleLater(run, promise, awaited, work);
  return promise;
}

function settleLater(run: Run, promise: PromiseValue, awaited: Value[], work: () => Value): void {
  promise.isQueued = true;
  promise.result.value = neverSettled(run);
  run.jobs.schedule({
    isReady: () => !awaited.some(isWaiting),
    work: () => {
      promise.isQueued = false;
      // If nothing has settled them by now, nothing in the source will.
      for (const each of awaited) if (each instanceof PromiseValue) each.pending = undefined;
      settle(run, promise, work);
    },
    onFailure: (cause) => {
      promise.result.value = new Unknown(cause);
    },
  });
}

function settle(run: Run, promise: PromiseValue, work: () => Value): void {
  const { paths } = run;
  const outer = paths.mayThrow;
  const mark = run.heap.journal.open();
  paths.mayThrow = undefined;
  paths.suspendable += 1;
  try {
    const result = work();
    if (isWaiting(result) && run.jobs.canSchedule) {
      settleLater(run, promise, [result], () => result);
    } else promise.result.value = awaitValue(run, result);
  } catch (error) {
    if (error instanceof Thrown) {
      promise.rejection = error;
    } else if (error instanceof Paused && error.finish) {
      settleLater(run, promise, [error.awaited], error.finish);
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
  promise.mayReject ??= paths.mayThrow;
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
    return promiseAfter(run, [promise], () => pass(onFulfilled, awaitValue(run, promise)));
  }
  // An exception from `onFulfilled` rejects the new promise, and does not go to `onRejected`.
  const outcome = (handler: Value, value: Value): Completion => ({
    type: 'return',
    value: run.create.array([handler, value]),
  });
  const wait = (): Completion =>
    catching(
      run,
      () => outcome(onFulfilled, awaitValue(run, promise)),
      (exception) => outcome(onRejected, exception),
    );
  return promiseAfter(run, [promise], () => {
    const completion = wait();
    const pair = completion?.type === 'return' ? completion.value : undefined;
    const handle = (each: Value): Value =>
      run.errors.handling(promise.rejection?.value, () =>
        pass(get(run, each, '0'), get(run, each, '1')),
      );
    return pair instanceof Unknown ? run.paths.across(pair, handle) : handle(pair);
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
    all: (_, [promises]) => {
      const items = itemsOf(run, promises);
      const awaited = items.filter((item) => item instanceof PromiseValue);
      return promiseAfter(run, awaited, () =>
        run.create.array(flatMapItems(run, items, (each) => [awaitValue(run, each)])),
      );
    },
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
