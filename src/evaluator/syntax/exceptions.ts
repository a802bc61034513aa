// `try` statements, including those in which unknown code or one side of a branch may throw.
import type { UnknownCause } from '../../model/index.js';
import type ts from '../../source/typescript.cjs';
import type { History } from '../branching/journal.js';
import { attempt, rethrow } from '../branching/paths.js';
import type { Run } from '../run/run.js';
import { Paused, Thrown, type Completion } from '../run/signals.js';
import { Unknown, type Value } from '../values/index.js';
import { bindName } from './patterns.js';
import type { Scope } from './scope.js';
import { execute } from './statements.js';

export function executeTry(run: Run, node: ts.TryStatement, scope: Scope): Completion {
  const { tryBlock, catchClause, finallyBlock } = node;
  const perform = (): Completion =>
    catchClause ? executeCaught(run, tryBlock, catchClause, scope) : execute(run, tryBlock, scope);
  return finallyBlock
    ? executeFinally(run, perform, () => execute(run, finallyBlock, scope))
    : perform();
}

function executeFinally(run: Run, perform: () => Completion, finish: () => Completion): Completion {
  const { paths } = run;
  const waitingBefore = paths.waitingCount;
  const outer = paths.mayThrow;
  paths.mayThrow = undefined;
  const mark = run.heap.journal.open();
  const completion = attempt(perform);
  const cause = paths.mayThrow as UnknownCause | undefined;
  paths.mayThrow ??= outer;
  // Also run `finally` for the possible exception, but only if an outer `catch` can observe it.
  if (cause && paths.catchers > 0) {
    paths.maybe(cause, () => {
      mergeHistory(run, run.heap.journal.history(mark), cause);
      finish();
      return { type: 'throw', thrown: new Thrown(new Unknown(cause), undefined) };
    });
  }
  run.heap.journal.close();
  paths.finishWaiting(waitingBefore, finish);
  return finish() ?? rethrow(completion);
}

/** Merges in every logged state, since the exception may have come before or after any write. */
function mergeHistory(run: Run, history: History, cause: UnknownCause): void {
  for (const [cell, state] of history) {
    run.budget.tick(cell.size);
    cell.merge(state, { cause, widen: false });
  }
}

function executeCaught(
  run: Run,
  block: ts.Block,
  clause: ts.CatchClause,
  scope: Scope,
): Completion {
  const handle = (exception: Value): Completion => {
    const inner = scope.child();
    const name = clause.variableDeclaration?.name;
    if (name) bindName(run, name, exception, inner, (each, part) => void inner.declare(each, part));
    return run.errors.handling(exception, () => execute(run, clause.block, inner));
  };
  return catching(run, () => execute(run, block, scope), handle);
}

/**
 * Runs `perform`, and calls `handle` if it throws. If it only may throw, for example in unknown
 * code, `handle` runs as a second path and the two are joined.
 */
export function catching(
  run: Run,
  perform: () => Completion,
  handle: (exception: Value) => Completion,
): Completion {
  const { paths } = run;
  const outer = paths.mayThrow;
  paths.mayThrow = undefined;
  const mark = run.heap.journal.open();
  paths.catchers += 1;
  let completion: Completion;
  try {
    completion = attempt(perform);
  } catch (signal) {
    if (signal instanceof Paused) pauseCatching(run, signal, outer, handle);
    throw signal;
  } finally {
    paths.catchers -= 1;
  }
  const cause = paths.mayThrow as UnknownCause | undefined;
  paths.mayThrow = outer;
  if (!cause) {
    run.heap.journal.close();
    return completion?.type === 'throw' ? handle(completion.thrown.value) : completion;
  }
  const history = run.heap.journal.history(mark);
  if (completion?.type === 'throw') {
    mergeHistory(run, history, cause);
    run.heap.journal.close();
    return run.errors.handling(completion.thrown.value, () => handle(new Unknown(cause)));
  }
  const changes = run.heap.journal.rewind(mark);
  run.heap.journal.apply(changes);
  mergeHistory(run, history, cause);
  return paths.otherwise({ mark, changes, completion, cause }, () => handle(new Unknown(cause)));
}

/** Leaves a `try` at an `await`, so that it is entered again when the function continues. */
function pauseCatching(
  run: Run,
  signal: Paused,
  outer: UnknownCause | undefined,
  handle: (exception: Value) => Completion,
): void {
  const { resume } = signal;
  const { mayThrow } = run.paths;
  run.paths.mayThrow = outer;
  run.heap.journal.close();
  const rest = (): Completion => {
    if (mayThrow) run.paths.noteMayThrow(mayThrow);
    return resume?.();
  };
  signal.resume = () => catching(run, rest, handle);
}
