// Puts off calls into packages until their results are needed. An application may build hundreds of
// schemas and clients as it loads, of which its container needs a few. See "Deferred calls" in
// docs/architecture.md.
import { unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { construct } from '../classes/construction.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Deferred, valueAt, type Value } from '../values/index.js';
import { call } from './calls.js';
import { contained, evaluateChain } from './chains.js';
import { evaluateNamed } from './expressions.js';
import { LazyArguments } from './lazy-arguments.js';
import type { Scope } from './scope.js';

/** Like `evaluateNamed`, but the result may be a `Deferred`. */
export function evaluateLazily(run: Run, written: ts.Expression, scope: Scope, name = ''): Value {
  if (!scope.module.defersCalls) return evaluateNamed(run, written, scope, name);
  const node = unwrap(written);
  const root = chainRoot(node);
  const start = root && deferredVariable(run, root, scope);
  // Inside a `try`, it matters now whether a call throws.
  if (start && (root === node || !run.paths.isCaught)) return link(run, node, scope, start);
  return ts.isCallExpression(node)
    ? evaluateChain(run, node, scope, true)
    : evaluateNamed(run, node, scope, name);
}

/** The variable at the start of a plain chain, such as `z` in `z.string().min(1)`. */
function chainRoot(start: ts.Expression): ts.Identifier | undefined {
  let node = start;
  while (ts.isPropertyAccessExpression(node) || ts.isCallOrNewExpression(node)) {
    const isPrivate = ts.isPropertyAccessExpression(node) && ts.isPrivateIdentifier(node.name);
    if (ts.isOptionalChain(node) || isPrivate) return undefined;
    node = unwrap(node.expression);
  }
  return ts.isIdentifier(node) ? node : undefined;
}

function deferredVariable(run: Run, node: ts.Identifier, scope: Scope): Deferred | undefined {
  const { module } = scope;
  const binding = scope.find(node.text);
  if (!binding?.link) return binding?.deferred;
  if (run.modules.deferredPackages.includes(binding.link, module)) {
    return new Deferred(() => binding.value);
  }
  const deferred = run.modules.routeOf(binding.link, module)?.binding?.deferred;
  return deferred && !run.earlyReads.checkVariable(binding, node, scope) ? deferred : undefined;
}

/** Evaluates the chain up to `node`. Once a link cannot wait, the result is an ordinary value. */
function link(run: Run, node: ts.Expression, scope: Scope, start: Deferred): Value {
  if (ts.isCallOrNewExpression(node)) return linkCall(run, node, scope, start);
  if (!ts.isPropertyAccessExpression(node)) return start;
  const target = link(run, unwrap(node.expression), scope, start);
  const order = nextOrder(run, target);
  const read = (): Value => get(run, valueAt(target, order || Infinity), node.name.text);
  if (!(target instanceof Deferred)) return perform(run, node, scope, read);
  return defer(run, node, scope, read, order);
}

/** A part of a package has no position, as the package itself has none. */
function nextOrder(run: Run, target: Value): number {
  return target instanceof Deferred && target.order === 0
    ? 0
    : run.modules.deferredPackages.nextOrder();
}

function linkCall(
  run: Run,
  node: ts.CallExpression | ts.NewExpression,
  scope: Scope,
  start: Deferred,
): Value {
  const callee = unwrap(node.expression);
  const isMethod = ts.isCallExpression(node) && ts.isPropertyAccessExpression(callee);
  const target = link(run, isMethod ? unwrap(callee.expression) : callee, scope, start);
  const args = new LazyArguments(run, node.arguments ?? [], scope);
  const order = run.modules.deferredPackages.nextOrder();
  const invoke = (): Value => {
    const self = isMethod ? valueAt(target, order) : undefined;
    const method = isMethod ? get(run, self, callee.name.text) : valueAt(target, order);
    const items = args.items(order);
    run.cursor.node = node;
    run.cursor.projectNode = node;
    return run.earlyReads.calling(node, node.arguments ?? [], () =>
      ts.isNewExpression(node) ? construct(run, method, items) : call(run, method, self, items),
    );
  };
  // Evaluating the arguments may have used the target, and it may be changed after this call.
  if (!(target instanceof Deferred && !target.isExposed && args.canWait)) {
    return perform(run, node, scope, invoke);
  }
  const result = defer(run, node, scope, invoke, order);
  if (target.order > 0) target.methodCalls.push(result);
  for (const argument of args.deferred) argument.consumers.push(result);
  return result;
}

function perform(run: Run, node: ts.Expression, scope: Scope, work: () => Value): Value {
  run.cursor.node = node;
  return contained(run, node, scope, work);
}

/** The work runs as a statement of its own, with the environment variables as they are now. */
function defer(
  run: Run,
  node: ts.Expression,
  scope: Scope,
  work: () => Value,
  order: number,
): Deferred {
  const withVariables = run.environment.capture();
  const later = (): Value => withVariables(() => perform(run, node, scope, work));
  return new Deferred(() => run.valueOf(run.isolated(later)), order);
}
