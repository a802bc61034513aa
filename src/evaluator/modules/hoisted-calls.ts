// Calls such as `jest.mock()`, which a test runner's compiler moves above a file's imports. The
// compilers recognise them by their syntax, so that is done here too.
import { rootOf, unwrap, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import { evaluate } from '../syntax/expressions.js';
import type { ModuleRecord } from './module-record.js';
import { runStatement, type Action } from './run-statement.js';

export function isHoistedCall({ options }: Run, node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const root = rootOf(node.expression);
  const name = ts.isIdentifier(root) ? `${root.text}.${node.expression.name.text}` : '';
  return options.mocking?.hoistedCalls.includes(name) === true;
}

export function isHoistedStatement(run: Run, node: ts.Statement): boolean {
  const [declaration] = ts.isVariableStatement(node) ? node.declarationList.declarations : [];
  const written = ts.isExpressionStatement(node) ? node.expression : declaration?.initializer;
  if (!written) return false;
  const value = unwrap(written);
  return isHoistedCall(run, ts.isAwaitExpression(value) ? value.expression : value);
}

/** Runs the hoisted calls that are written inside functions, as if they were at the top level. */
export function nestedHoistedCalls(run: Run, record: ModuleRecord): Action[] {
  const { tree, scope } = record;
  const actions: Action[] = [];
  walk(tree, (node) => {
    const isNested = ts.isExpressionStatement(node) && node.parent !== tree;
    if (!isNested || !isHoistedCall(run, node.expression)) return !ts.isTypeNode(node);
    const perform = (): void => void evaluate(run, node.expression, scope);
    actions.push(() => runStatement(run, record, node, [], perform));
    return false;
  });
  return actions;
}
