import type { Location } from '../../model/index.js';

/**
 * A generator for work that may recurse as deep as the user's longest chain of imports or
 * dependencies, or may have to wait for a promise. It yields its subtasks, so they are kept on the
 * heap and cannot overflow the call stack.
 */
export type Task<T> = Generator<Task<unknown> | Wait, T, unknown>;

/** A request to wait for asynchronous work. In analysis, `outcome` is never a promise. */
export class Wait {
  constructor(
    readonly outcome: unknown,
    /** The call being awaited, such as `DataConfig.pool()`. */
    readonly label: string,
    readonly location?: Location,
  ) {}
}

/** Use as `yield* subtask(…)` wherever a task may recurse. */
export function* subtask<T>(task: Task<T>): Task<T> {
  return (yield task) as T;
}

export function* waitFor<T>(outcome: T | Promise<T>, label: string, location?: Location): Task<T> {
  return (yield new Wait(outcome, label, location)) as T;
}

/** Runs each step of a task inside `around`, so that `around` can set up a context for it. */
export function* wrapSteps<T>(task: Task<T>, around: <R>(step: () => R) => R): Task<T> {
  let input: Input = { value: undefined };
  for (;;) {
    const next = around(resume.bind(undefined, task, input)) as ReturnType<typeof task.next>;
    if (next.done) return next.value;
    try {
      input = { value: yield next.value };
    } catch (error) {
      input = { error };
    }
  }
}

type Input = { value: unknown } | { error: unknown };

function resume<T>(task: Task<T>, input: Input): IteratorResult<Task<unknown> | Wait, T> {
  return 'error' in input ? task.throw(input.error) : task.next(input.value);
}

/** One run of a task and its subtasks. */
export class Execution<T> {
  /** Set while the task is suspended at a wait. */
  wait: Wait | undefined;
  private readonly stack: Task<unknown>[];
  private returned: unknown;

  /** Runs the task to its end, or to its first wait. */
  constructor(root: Task<T>) {
    this.stack = [root];
    this.advance({ value: undefined });
  }

  get result(): T {
    return this.returned as T;
  }

  advance(first: Input): void {
    let input = first;
    this.wait = undefined;
    for (let task = this.stack.at(-1); task; task = this.stack.at(-1)) {
      try {
        const next = resume(task, input);
        input = { value: next.done ? next.value : undefined };
        if (next.done) this.stack.pop();
        else if (next.value instanceof Wait) return void (this.wait = next.value);
        else this.stack.push(next.value);
      } catch (error) {
        input = { error };
        this.stack.pop();
      }
    }
    if ('error' in input) throw input.error;
    this.returned = input.value;
  }

  /** The rest of the run, as a task. */
  *rest(): Task<T> {
    while (this.wait) {
      let input: Input;
      try {
        input = { value: yield this.wait };
      } catch (error) {
        input = { error };
      }
      this.advance(input);
    }
    return this.result;
  }

  async finish(): Promise<T> {
    while (this.wait) {
      const input = await Promise.resolve(this.wait.outcome).then(
        (value) => ({ value }),
        (error: unknown) => ({ error }),
      );
      this.advance(input);
    }
    return this.result;
  }
}

/**
 * Runs a task synchronously. `onWait` is called with each wait, and must throw if its outcome is a
 * real promise.
 */
export function runTask<T>(root: Task<T>, onWait?: (wait: Wait) => void): T {
  const execution = new Execution(root);
  for (let { wait } = execution; wait; { wait } = execution) {
    // The caller gets an error from `onWait`. Let the task finish in the background, so that
    // nothing is left half created.
    if (wait.outcome instanceof Promise) execution.finish().catch(() => undefined);
    onWait?.(wait);
    execution.advance({ value: wait.outcome });
  }
  return execution.result;
}

export async function runAsync<T>(root: Task<T>): Promise<T> {
  return new Execution(root).finish();
}
