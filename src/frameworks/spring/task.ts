import type { Location } from '../../model/index.js';

/**
 * Work that may go as deep as the user's longest chain of imports or dependencies, or may have to
 * wait. It yields its subtasks, which are then kept on the heap rather than on the call stack.
 */
export type Task<T> = Generator<Task<unknown> | Wait, T, unknown>;

/** Asynchronous work. In analysis its outcome is there already, and is no promise. */
export class Wait {
  constructor(
    readonly outcome: unknown,
    /** What is waited for, such as `DataConfig.pool()`. */
    readonly label: string,
    readonly location?: Location,
  ) {}
}

/** Use as `yield* subtask(…)` wherever a task may lead back to itself. */
export function* subtask<T>(task: Task<T>): Task<T> {
  return (yield task) as T;
}

export function* waitFor<T>(outcome: T | Promise<T>, label: string, location?: Location): Task<T> {
  return (yield new Wait(outcome, label, location)) as T;
}

/** Takes each step of a task inside `around`, which can so set up a context for it. */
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
  /** What it is waiting for right now. */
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

/** Runs a task without waiting. `onWait` hears of each wait, and has to throw at a real one. */
export function runTask<T>(root: Task<T>, onWait?: (wait: Wait) => void): T {
  const execution = new Execution(root);
  for (let { wait } = execution; wait; { wait } = execution) {
    // What has begun goes on, so that nothing is left half made. Its caller has had an error.
    if (wait.outcome instanceof Promise) execution.finish().catch(() => undefined);
    onWait?.(wait);
    execution.advance({ value: wait.outcome });
  }
  return execution.result;
}

export async function runAsync<T>(root: Task<T>): Promise<T> {
  return new Execution(root).finish();
}
