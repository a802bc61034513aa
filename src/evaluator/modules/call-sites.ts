import type { Location } from '../../model/index.js';
import { linksOf } from '../../source/links.js';
import { calleeOf, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { call, makeClosure } from '../syntax/calls.js';
import { evaluate } from '../syntax/expressions.js';
import type { Interpreter } from '../run/run.js';
import { Unknown, unknownItems, type Value } from '../values/index.js';

export interface CallSite {
  location: Location;
  /** Calls the function around it, with unknown arguments. */
  runEnclosingFunction(): void;
}

/** The calls in a file of methods of an imported object, such as `NestFactory.create()`. */
export function findCallSites(
  vm: Interpreter,
  file: string,
  object: string,
  methods: string[],
): CallSite[] {
  const tree = vm.project.parse(file);
  const sites: CallSite[] = [];
  if (!tree) return sites;
  walk(tree, (node) => {
    const callee = ts.isCallExpression(node) ? calleeOf(node) : node;
    if (callee === node || !ts.isPropertyAccessExpression(callee)) return;
    const receiver = callee.expression.getText();
    const imported = linksOf(tree).imports.get(receiver)?.name ?? receiver.split('.').at(-1);
    if (imported !== object || !methods.includes(callee.name.text)) return;
    sites.push({
      location: vm.project.locate(node),
      runEnclosingFunction: () => runAround(vm, node),
    });
  });
  return sites;
}

function runAround(vm: Interpreter, node: ts.Node): void {
  const around = ts.findAncestor(node, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
  const record = vm.modules.load(node.getSourceFile().fileName);
  if (!around || !record) return;
  const cause = vm.cause('run-time', 'it depends on who calls this function', around);
  vm.isolated(() =>
    call(vm, makeClosure(vm, around, record.scope, ''), new Unknown(cause), [unknownItems(cause)]),
  );
}

/** The value of an expression that the user gives, as if it stood at the end of a file. */
export function evaluateInFile(vm: Interpreter, file: string, text: string): Value {
  const record = vm.modules.load(file);
  const [statement] = ts.createSourceFile(
    file,
    `(${text})`,
    ts.ScriptTarget.Latest,
    true,
  ).statements;
  if (!record || !statement || !ts.isExpressionStatement(statement)) return undefined;
  const scope = record.scope.child();
  // A class may be exported under another name than its own.
  for (const name of linksOf(record.tree).exports.keys()) {
    if (!scope.find(name)) {
      scope.declare(name, undefined).reader = () => vm.modules.exported(record, name);
    }
  }
  return vm.valueOf(vm.isolated(() => evaluate(vm, statement.expression, scope)));
}
