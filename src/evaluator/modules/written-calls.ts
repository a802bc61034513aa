// Reads calls of methods without running the functions that they are in.
import type { Location } from '../../model/index.js';
import { freeVariables } from '../../source/references.js';
import { calleeOf, rootOf, unwrap, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import { evaluate } from '../syntax/expressions.js';
import type { Scope } from '../syntax/scope.js';
import type { Value } from '../values/index.js';

export interface WrittenCall {
  method: string;
  location: Location;
  /** The object that it is called on. It is unknown unless a top-level name holds it. */
  receiver(): Value;
  /** An argument is unknown unless it is a string or a top-level name, such as `TYPES.Mailer`. */
  arguments(): Value[];
  /** Whether its function may skip it, or catch what it throws. */
  isGuarded: boolean;
}

/** The calls of these methods in a file. The file is loaded when a value is asked for. */
export function findWrittenCalls(
  run: Run,
  file: string,
  methods: readonly string[],
): WrittenCall[] {
  const calls: WrittenCall[] = [];
  const { tree } = run.project.files.parse(file);
  const valueOf = (node: ts.Expression): Value => {
    const scope = isConstant(unwrap(node)) ? run.modules.load(file)?.scope : undefined;
    return scope ? evaluateAlone(run, node, scope) : run.cursor.unsupported('this value', node);
  };
  if (!tree) return calls;
  walk(tree, (node) => {
    if (!ts.isCallExpression(node)) return;
    const callee = calleeOf(node);
    if (!ts.isPropertyAccessExpression(callee) || !methods.includes(callee.name.text)) return;
    calls.push({
      method: callee.name.text,
      location: run.project.locate(node),
      receiver: () => valueOf(callee.expression),
      arguments: () => node.arguments.map(valueOf),
      isGuarded: isGuarded(node),
    });
  });
  return calls;
}

const evaluateAlone = (run: Run, node: ts.Expression, scope: Scope): Value =>
  run.valueOf(run.isolated(() => evaluate(run, node, scope)));

/** Whether an expression means the same at the top level of its file as where it is written. */
function isConstant(node: ts.Expression): boolean {
  if (ts.isStringLiteralLike(node)) return true;
  if (!isName(node)) return false;
  const name = rootOf(node).getText();
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    const declaresNames = ts.isFunctionLike(outer) || ts.isSourceFile(outer.parent);
    if (declaresNames && !freeVariables(outer).has(name)) return false;
  }
  return true;
}

export const isName = (node: ts.Expression): boolean =>
  ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isName(node.expression));

function isGuarded(call: ts.Node): boolean {
  for (let node = call; node.parent && !ts.isFunctionLike(node); node = node.parent) {
    const { parent } = node;
    const isBranch =
      ts.isIfStatement(parent) ||
      ts.isConditionalExpression(parent) ||
      ts.isCaseOrDefaultClause(parent) ||
      ts.isTryStatement(parent) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken);
    const earlier = ts.isBlock(parent) ? parent.statements.filter(({ pos }) => pos < node.pos) : [];
    if (isBranch || earlier.some(ts.isIfStatement)) return true;
  }
  return false;
}
