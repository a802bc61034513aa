import type { UnknownCause } from '../../model/index.js';
import { isTypeDeclaration } from '../../source/loaded-modules.js';
import { isAmbient, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { accountForUnfinished } from '../branching/unfinished.js';
import { failureOf } from '../run/outcome.js';
import type { Run } from '../run/run.js';
import type { Binding } from '../syntax/scope.js';
import { ObjectValue, Unknown } from '../values/index.js';
import { exportedName } from './deferral.js';
import type { ModuleRecord } from './module-record.js';

export type Action = () => void;

/**
 * Runs a top-level statement with its own budget. If it does not finish, the `names` that it declares
 * are unknown, and the file goes on.
 */
export function runStatement(
  run: Run,
  record: ModuleRecord,
  node: ts.Node,
  names: string[],
  work: Action,
): void {
  const outcome = run.packageCalls.load(record, () => void run.budget.nested(work));
  if (outcome.status === 'returned') return;
  const cause = failureOf(outcome, run.project);
  if (names.length === 0 || outcome.status === 'abandoned') {
    accountForUnfinished(run, node, record.scope, cause);
  }
  if (record.isCommonJs && outcome.status === 'abandoned') record.namespace.cutShort ??= cause;
  if (record.isCommonJs) loseExports(record, node, cause);
  if (record.isLibrary && !record.defersWork && outcome.status === 'abandoned') {
    // The file runs eagerly because it may set a variable, and now nobody knows whether it does.
    run.environment.invalidate(cause);
  }
  for (const name of names) topLevelBinding(record, name).value = new Unknown(cause);
}

/** Compiled code sets each export to `undefined` first, which must not pass for its final value. */
function loseExports(record: ModuleRecord, statement: ts.Node, cause: UnknownCause): void {
  walk(statement, (node) => {
    const isAssignment =
      ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const name = isAssignment ? exportedName(record, node.left) : undefined;
    const { exports } = record;
    if (name && exports instanceof ObjectValue && exports.getOwn(name)?.value === undefined) {
      exports.put(name, new Unknown(cause));
    }
  });
}

export const topLevelBinding = ({ scope }: ModuleRecord, name: string): Binding =>
  scope.bindings.get(name) ?? scope.declare(name, undefined);

/** Whether a statement does nothing when its file reaches it. Imports are steps of their own. */
export const runsNoCode = (node: ts.Statement): boolean =>
  (isAmbient(node) && !ts.isEnumDeclaration(node)) ||
  ts.isImportDeclaration(node) ||
  ts.isImportEqualsDeclaration(node) ||
  ts.isExportDeclaration(node) ||
  ts.isFunctionDeclaration(node) ||
  (ts.isExportAssignment(node) && ts.isIdentifier(node.expression)) ||
  isTypeDeclaration(node);
