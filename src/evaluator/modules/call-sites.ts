import type { Location } from '../../model/index.js';
import { linksOf } from '../../source/links.js';
import { calleeOf, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import { call, makeClosure } from '../syntax/calls.js';
import { evaluate } from '../syntax/expressions.js';
import { Unknown, unknownItems, type ObjectValue, type Value } from '../values/index.js';
import { isName } from './written-calls.js';

export interface CallSite {
  location: Location;
  /** Calls the enclosing function with unknown arguments. */
  runEnclosingFunction(): void;
}

/** Finds a file's calls to methods of `object`, under whatever top-level name the file has for it. */
export function findCallSites(
  run: Run,
  file: string,
  object: ObjectValue,
  methods: string[],
): CallSite[] {
  const record = run.modules.load(file);
  const sites: CallSite[] = [];
  if (!record) return sites;
  const valueOf = (node: ts.Expression): Value =>
    isName(node) ? run.valueOf(run.isolated(() => evaluate(run, node, record.scope))) : undefined;
  walk(record.tree, (node) => {
    const callee = ts.isCallExpression(node) ? calleeOf(node) : node;
    if (callee === node || !ts.isPropertyAccessExpression(callee)) return;
    if (!methods.includes(callee.name.text) || valueOf(callee.expression) !== object) return;
    sites.push({
      location: run.project.locate(node),
      runEnclosingFunction: () => runEnclosingFunction(run, node),
    });
  });
  return sites;
}

function runEnclosingFunction(run: Run, node: ts.Node): void {
  const enclosing = ts.findAncestor(node, ts.isFunctionLike) as
    ts.FunctionLikeDeclaration | undefined;
  const record = run.modules.load(node.getSourceFile().fileName);
  if (!enclosing || !record) return;
  const cause = run.cursor.cause('run-time', 'it depends on who calls this function', enclosing);
  run.isolated(() =>
    call(run, makeClosure(run, enclosing, record.scope, ''), new Unknown(cause), [
      unknownItems(cause),
    ]),
  );
}

/** Evaluates an expression from the user as if it were written at the end of a file. */
export function evaluateInFile(run: Run, file: string, text: string): Value {
  const record = run.modules.load(file);
  const [statement] = ts.createSourceFile(
    file,
    `(${text})`,
    ts.ScriptTarget.Latest,
    true,
  ).statements;
  if (!record || !statement || !ts.isExpressionStatement(statement)) return undefined;
  const scope = record.scope.child();
  // Also declare the exported names, because a class may be exported under an alias.
  for (const name of linksOf(record.tree).exports.keys()) {
    if (!scope.find(name)) {
      scope.declare(name, undefined).reader = () => run.modules.exported(record, name);
    }
  }
  return run.valueOf(run.isolated(() => evaluate(run, statement.expression, scope)));
}
