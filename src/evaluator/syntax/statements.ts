import { isAmbient } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { makeClosure } from './calls.js';
import { defineClass } from '../classes/classes.js';
import { executeTry } from './exceptions.js';
import { evaluate, evaluateNamed } from './expressions.js';
import { isConst, isVar } from './hoisting.js';
import type { Interpreter } from '../run/run.js';
import { executeLoop, isLoop } from './loops.js';
import { defineEnum, defineNamespace } from './namespaces.js';
import { strictEquals } from '../operations/operators.js';
import { bindName, type Declare } from './patterns.js';
import { onlySetsUpPackage } from '../modules/relevance.js';
import type { Scope } from './scope.js';
import { Thrown, type Completion } from '../run/signals.js';
import { truthOf, Unknown, type Value } from '../values/index.js';

const Kind = ts.SyntaxKind;

export function executeAll(
  vm: Interpreter,
  statements: readonly ts.Statement[],
  scope: Scope,
): Completion {
  hoistFunctions(vm, statements, scope);
  for (const statement of statements) {
    const completion = execute(vm, statement, scope);
    if (completion) return completion;
  }
  return undefined;
}

export function hoistFunctions(
  vm: Interpreter,
  statements: readonly ts.Statement[],
  scope: Scope,
): void {
  for (const node of statements) {
    if (!ts.isFunctionDeclaration(node) || !node.body || !node.name) continue;
    scope.declare(node.name.text, makeClosure(vm, node, scope, node.name.text));
  }
}

export function execute(vm: Interpreter, node: ts.Statement, scope: Scope): Completion {
  vm.tick();
  if (isLoop(node)) return executeLoop(vm, node, scope, []);
  switch (node.kind) {
    case Kind.ExpressionStatement:
      return executeExpression(vm, node as ts.ExpressionStatement, scope);
    case Kind.VariableStatement:
      if (isAmbient(node)) return undefined;
      return declareVariables(vm, (node as ts.VariableStatement).declarationList, scope);
    case Kind.Block:
      return executeAll(vm, (node as ts.Block).statements, scope.child());
    case Kind.IfStatement:
      return executeIf(vm, node as ts.IfStatement, scope);
    case Kind.ReturnStatement: {
      const { expression } = node as ts.ReturnStatement;
      return { type: 'return', value: expression && evaluate(vm, expression, scope) };
    }
    case Kind.BreakStatement:
      return { type: 'break', label: (node as ts.BreakStatement).label?.text };
    case Kind.ContinueStatement:
      return { type: 'continue', label: (node as ts.ContinueStatement).label?.text };
    case Kind.ThrowStatement:
      return executeThrow(vm, node as ts.ThrowStatement, scope);
    case Kind.TryStatement:
      return executeTry(vm, node as ts.TryStatement, scope);
    case Kind.SwitchStatement:
      return executeSwitch(vm, node as ts.SwitchStatement, scope);
    case Kind.LabeledStatement:
      return executeLabeled(vm, node as ts.LabeledStatement, scope, []);
    case Kind.ClassDeclaration: {
      const declaration = node as ts.ClassDeclaration;
      if (isAmbient(node) || !declaration.name) return undefined;
      return void scope.declare(declaration.name.text, defineClass(vm, declaration, scope, ''));
    }
    case Kind.EnumDeclaration:
      return defineEnum(vm, node as ts.EnumDeclaration, scope);
    case Kind.ModuleDeclaration:
      return defineNamespace(vm, node as ts.ModuleDeclaration, scope);
    case Kind.WithStatement:
      return vm.exceed('beanscope does not follow `with`');
    default:
      // The rest declares types, or has been hoisted.
      return undefined;
  }
}

/** How the variables of a list get their values: a `var` is there already, the others are new. */
export function declarerOf(list: ts.VariableDeclarationList, scope: Scope): Declare {
  return (name, value) => {
    const hoisted = isVar(list) ? scope.find(name) : undefined;
    if (hoisted) hoisted.value = value;
    else scope.declare(name, value, isConst(list));
  };
}

export function declareVariables(
  vm: Interpreter,
  list: ts.VariableDeclarationList,
  scope: Scope,
): undefined {
  for (const declaration of list.declarations) {
    if (!declaration.initializer && isVar(list)) continue;
    declareVariable(vm, declaration, scope, declarerOf(list, scope));
  }
}

export function declareVariable(
  vm: Interpreter,
  { name, initializer }: ts.VariableDeclaration,
  scope: Scope,
  declare: Declare,
): void {
  const given = ts.isIdentifier(name) ? name.text : '';
  bindName(vm, name, initializer && evaluateNamed(vm, initializer, scope, given), scope, declare);
}

function executeExpression(vm: Interpreter, node: ts.ExpressionStatement, scope: Scope): undefined {
  // Inside a `try`, it matters whether even such a call throws.
  if (vm.paths.catchers === 0 && onlySetsUpPackage(node, scope)) return;
  evaluate(vm, node.expression, scope);
}

function executeThrow(vm: Interpreter, node: ts.ThrowStatement, scope: Scope): undefined {
  const thrown = new Thrown(evaluate(vm, node.expression, scope), vm.here(node));
  if (!vm.recoverFrom(thrown)) throw thrown;
}

function executeIf(vm: Interpreter, node: ts.IfStatement, scope: Scope): Completion {
  const test = truthOf(evaluate(vm, node.expression, scope));
  const whenTrue = (): Completion => execute(vm, node.thenStatement, scope);
  const whenFalse = (): Completion => node.elseStatement && execute(vm, node.elseStatement, scope);
  if (!(test instanceof Unknown)) return test ? whenTrue() : whenFalse();
  return vm.paths.fork(vm.branch(test, node.expression), whenTrue, whenFalse);
}

/** Runs a statement that `break`, with this label or with none, leaves. */
export function breakable(vm: Interpreter, run: () => Completion, label?: string): Completion {
  return vm.paths.settle(run, (completion) =>
    completion?.type === 'break' && completion.label === label ? undefined : completion,
  );
}

function executeLabeled(
  vm: Interpreter,
  node: ts.LabeledStatement,
  scope: Scope,
  outer: string[],
): Completion {
  const { statement, label } = node;
  const labels = [...outer, label.text];
  const run = (): Completion => {
    if (ts.isLabeledStatement(statement)) return executeLabeled(vm, statement, scope, labels);
    if (isLoop(statement)) return executeLoop(vm, statement, scope, labels);
    return execute(vm, statement, scope);
  };
  return breakable(vm, run, label.text);
}

function executeSwitch(vm: Interpreter, node: ts.SwitchStatement, scope: Scope): Completion {
  const subject = evaluate(vm, node.expression, scope);
  const { clauses } = node.caseBlock;
  const runFrom = (start: number): Completion => {
    const statements =
      start < 0 ? [] : clauses.slice(start).flatMap((each) => [...each.statements]);
    return executeAll(vm, statements, scope.child());
  };
  const select = (value: Value, from: number): Completion => {
    for (const [index, clause] of clauses.entries()) {
      if (index < from || ts.isDefaultClause(clause)) continue;
      const matches = strictEquals(value, evaluate(vm, clause.expression, scope));
      if (matches === true) return runFrom(index);
      if (!(matches instanceof Unknown)) continue;
      return vm.paths.fork(
        vm.branch(matches, node.expression),
        () => runFrom(index),
        () => select(value, index + 1),
      );
    }
    return runFrom(clauses.findIndex(ts.isDefaultClause));
  };
  return breakable(vm, () => select(subject, 0));
}
