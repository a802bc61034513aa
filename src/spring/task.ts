/**
 * Work that may go as deep as the user's longest chain of imports or dependencies. It yields its
 * subtasks to `runTask`, which keeps them on the heap rather than on the call stack.
 */
export type Task<T> = Generator<Task<unknown>, T, unknown>;

/** Use as `yield* subtask(…)` wherever a task may lead back to itself. */
export function* subtask<T>(task: Task<T>): Task<T> {
  return (yield task) as T;
}

export function runTask<T>(root: Task<T>): T {
  const stack: Task<unknown>[] = [root];
  let result: unknown;
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    const next = task.next(result);
    result = next.done ? next.value : undefined;
    if (next.done) stack.pop();
    else stack.push(next.value);
  }
  return result as T;
}
