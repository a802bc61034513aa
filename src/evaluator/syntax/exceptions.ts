// `try`, where unknown code or one side of an unknown branch may throw.
import type { UnknownCause } from '../../model/index.js';
import type ts from '../../source/typescript.cjs';
import type { Interpreter } from '../run/run.js';
import { attempt, rethrow } from '../branching/paths.js';
import { bindName } from './patterns.js';
import type { Scope } from './scope.js';
import { Thrown, type Completion } from '../run/signals.js';
import { execute } from './statements.js';
import { journal, Unknown, type History, type Value } from '../values/index.js';

export function executeTry(vm: Interpreter, node: ts.TryStatement, scope: Scope): Completion {
  const { tryBlock, catchClause, finallyBlock } = node;
  const run = (): Completion =>
    catchClause ? executeCaught(vm, tryBlock, catchClause, scope) : execute(vm, tryBlock, scope);
  return finallyBlock ? executeFinally(vm, run, () => execute(vm, finallyBlock, scope)) : run();
}

function executeFinally(
  vm: Interpreter,
  run: () => Completion,
  finish: () => Completion,
): Completion {
  const { paths } = vm;
  const waitingBefore = paths.waitingCount;
  const outer = paths.mayThrow;
  paths.mayThrow = undefined;
  const mark = journal.open();
  const completion = attempt(run);
  const cause = paths.mayThrow as UnknownCause | undefined;
  paths.mayThrow ??= outer;
  // What the block does on the way out of an exception shows only to a `catch` further out.
  if (cause && paths.catchers > 0) {
    paths.maybe(cause, () => {
      goBackAnywhere(vm, journal.history(mark), cause);
      finish();
      return { type: 'throw', thrown: new Thrown(new Unknown(cause), undefined) };
    });
  }
  journal.close();
  paths.finishWaiting(waitingBefore, finish);
  return finish() ?? rethrow(completion);
}

/** An exception may have come before, between or after any of these writes. */
function goBackAnywhere(vm: Interpreter, history: History, cause: UnknownCause): void {
  for (const [cell, state] of history) {
    vm.tick(cell.size);
    cell.merge(state, { cause, widen: false });
  }
}

function executeCaught(
  vm: Interpreter,
  block: ts.Block,
  clause: ts.CatchClause,
  scope: Scope,
): Completion {
  const handle = (exception: Value): Completion => {
    const inner = scope.child();
    const name = clause.variableDeclaration?.name;
    if (name) bindName(vm, name, exception, inner, (each, part) => void inner.declare(each, part));
    return execute(vm, clause.block, inner);
  };
  return catching(vm, () => execute(vm, block, scope), handle);
}

/** Runs `handle` where `run` throws, and as a second path where unknown code in it may throw. */
export function catching(
  vm: Interpreter,
  run: () => Completion,
  handle: (exception: Value) => Completion,
): Completion {
  const { paths } = vm;
  const outer = paths.mayThrow;
  paths.mayThrow = undefined;
  const mark = journal.open();
  paths.catchers += 1;
  let completion: Completion;
  try {
    completion = attempt(run);
  } finally {
    paths.catchers -= 1;
  }
  const cause = paths.mayThrow as UnknownCause | undefined;
  paths.mayThrow = outer;
  if (!cause) {
    journal.close();
    return completion?.type === 'throw' ? handle(completion.thrown.value) : completion;
  }
  const history = journal.history(mark);
  if (completion?.type === 'throw') {
    goBackAnywhere(vm, history, cause);
    journal.close();
    return handle(new Unknown(cause));
  }
  const changes = journal.rewind(mark);
  journal.apply(changes);
  goBackAnywhere(vm, history, cause);
  return paths.otherwise({ mark, changes, completion, cause }, () => handle(new Unknown(cause)));
}
