import { perNode, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { awaitValue } from '../builtins/promise.js';
import type { Run } from '../run/run.js';
import { Paused } from '../run/signals.js';
import type { Value } from '../values/index.js';
import { evaluate } from './expressions.js';
import type { Scope } from './scope.js';

/**
 * Pauses the function, so that the code around its call runs first. When it continues, the statement
 * is run again and finds the operand here. Where that is not possible, it continues at once.
 */
export function evaluateAwait(run: Run, node: ts.AwaitExpression, scope: Scope): Value {
  if (scope.awaited?.has(node)) return awaitValue(run, scope.awaited.get(node), true);
  const operand = evaluate(run, node.expression, scope);
  if (!run.jobs.canSchedule || !canPauseAt(node)) return awaitValue(run, operand);
  scope.awaited ??= new Map();
  scope.awaited.set(node, operand);
  throw new Paused(operand);
}

/** Whether the statement can be run again, and every construct around it can be continued. */
const canPauseAt = perNode((node: ts.AwaitExpression): boolean => {
  const inner = ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isFunctionLike(each));
  if (!inner || !isRepeatable(inner) || !ts.isBlock(inner.parent) || hasEffectBefore(inner, node)) {
    return false;
  }
  for (let outer: ts.Node = inner.parent; !ts.isFunctionLike(outer); outer = outer.parent) {
    const isPlainTry = ts.isTryStatement(outer) && !outer.finallyBlock;
    if (!ts.isBlock(outer) && !ts.isIfStatement(outer) && !isPlainTry) return false;
  }
  return true;
});

const isRepeatable = (node: ts.Node): boolean =>
  ts.isExpressionStatement(node) ||
  ts.isVariableStatement(node) ||
  ts.isReturnStatement(node) ||
  ts.isIfStatement(node);

/** Whether running the statement again would repeat a call or an assignment. */
function hasEffectBefore(statement: ts.Node, pause: ts.AwaitExpression): boolean {
  let found = false;
  walk(statement, (node) => {
    if (node.pos >= pause.pos || ts.isFunctionLike(node)) return false;
    // An earlier `await` keeps its operand too, if it paused.
    if (node.end <= pause.pos && ts.isAwaitExpression(node) && canPauseAt(node)) return false;
    found ||= node.end <= pause.pos && hasEffect(node);
    return !found;
  });
  return found;
}

const hasEffect = (node: ts.Node): boolean =>
  ts.isCallLikeExpression(node) ||
  ts.isPrefixUnaryExpression(node) ||
  ts.isPostfixUnaryExpression(node) ||
  ts.isDeleteExpression(node) ||
  ts.isBinaryExpression(node);
