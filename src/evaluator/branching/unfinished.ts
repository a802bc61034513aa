import type { UnknownCause } from '../../model/index.js';
import { freeVariables } from '../../source/references.js';
import type ts from '../../source/typescript.cjs';
import { declarationOf } from '../modules/routes.js';
import { LIMITS } from '../run/budget.js';
import type { Run } from '../run/run.js';
import type { Binding, Scope } from '../syntax/scope.js';
import { ClassValue, Closure, FunctionValue, type Value } from '../values/index.js';
import { escape } from './escape.js';

/** Like `invalidateMentioned`, with a budget of its own, since the current one may be spent. */
export function accountForUnfinished(
  run: Run,
  node: ts.Node,
  scope: Scope,
  cause: UnknownCause,
): void {
  const work = (): undefined => void invalidateMentioned(run, node, scope, cause);
  run.isolated(() => run.budget.withReserve(LIMITS.nestedLibrarySteps, work));
}

/**
 * Accounts for code that was cut short: it may have been about to change any variable that it
 * mentions, or that the functions and classes it mentions do. Other packages are left as they are.
 */
export function invalidateMentioned(
  run: Run,
  node: ts.Node,
  scope: Scope,
  cause: UnknownCause,
): void {
  const { packageFolder } = scope.module;
  const code = new Map([[node, scope]]);
  const seen = new Set<Binding>();
  const data: Value[] = [];
  const reach = (value: Value): void => {
    if (!(value instanceof FunctionValue)) data.push(value);
    const isWritten = value instanceof Closure || value instanceof ClassValue;
    if (!isWritten || value.scope.module.packageFolder !== packageFolder) return;
    code.set(value.node, value.scope);
    const statics = value.ownKeys().map((key) => value.getOwn(key));
    for (const each of statics) {
      if (each?.enumerable && !(each.value instanceof FunctionValue)) data.push(each.value);
    }
  };
  for (const [inner, innerScope] of code) {
    for (const name of freeVariables(inner)) {
      const binding = declarationOf(run, name, innerScope);
      // A variable whose declaration has not run has no value to change.
      if (!binding || binding.initializer || binding.pendingDeclaration || seen.has(binding)) {
        continue;
      }
      seen.add(binding);
      const { value } = binding;
      reach(value);
      // The variables of Node's wrapper, such as `exports`, are assumed to keep their objects.
      const isOfWrapper = innerScope.module.scope.parent?.bindings.get(name) === binding;
      if (!(value instanceof FunctionValue) && !isOfWrapper) {
        binding.invalidate({ cause, widen: true });
      }
    }
  }
  escape(run, data, cause);
}
