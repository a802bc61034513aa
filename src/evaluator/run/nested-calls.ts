import { callUnknown, withoutCallbacks } from '../branching/escape.js';
import { accountForUnfinished } from '../branching/unfinished.js';
import { ClassValue, Closure, Unknown, type Item, type Value } from '../values/index.js';
import { LIMITS } from './budget.js';
import { failureOf } from './outcome.js';
import type { Run } from './run.js';
import { BudgetExceeded, Thrown } from './signals.js';

/**
 * Runs `work`, which calls or constructs `callee` on behalf of a modelled function. It stays in the
 * current branch, but has its own budget. If it throws or is cut short, only its result is unknown.
 */
export function runNested(
  run: Run,
  callee: Value,
  args: readonly Item[],
  work: () => Value,
): Value {
  const { cursor, errors } = run;
  const { node, projectNode } = cursor;
  try {
    const result = run.contained(work, LIMITS.steps);
    if (!(result instanceof BudgetExceeded)) return result;
    if (callee instanceof Closure || callee instanceof ClassValue) {
      accountForUnfinished(run, callee.node, callee.scope, result.cause);
    }
    return callUnknown(run, result.cause, withoutCallbacks(args));
  } catch (thrown) {
    if (!(thrown instanceof Thrown) || errors.fatal.has(thrown.value)) throw thrown;
    const cause = errors.recoverFrom(thrown) ?? failureOf({ status: 'threw', thrown }, run.project);
    run.paths.noteMayThrow(cause);
    return new Unknown(cause);
  } finally {
    Object.assign(cursor, { node, projectNode });
  }
}
