import { isAmbient } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { NamedObject } from '../branching/escape.js';
import { defineClass } from '../classes/classes.js';
import { strictEquals } from '../operations/operators.js';
import type { Run } from '../run/run.js';
import { Paused, Thrown, type Completion } from '../run/signals.js';
import { truthOf, Unknown, type Value } from '../values/index.js';
import { makeClosure } from './calls.js';
import { executeTry } from './exceptions.js';
import { evaluate, evaluateNamed } from './expressions.js';
import { isConst, isVar } from './hoisting.js';
import { evaluateLazily } from './lazy.js';
import { executeLoop, isLoop } from './loops.js';
import { defineEnum, defineNamespace } from './namespaces.js';
import { bindName, type Declare } from './patterns.js';
import type { Scope } from './scope.js';
import { noteComparison } from '../operations/comparisons.js';

const Kind = ts.SyntaxKind;

export function executeAll(
  run: Run,
  statements: readonly ts.Statement[],
  scope: Scope,
): Completion {
  hoistFunctions(run, statements, scope);
  return executeFrom(run, statements, 0, scope);
}

function executeFrom(
  run: Run,
  statements: readonly ts.Statement[],
  start: number,
  scope: Scope,
): Completion {
  let index = start;
  try {
    for (; index < statements.length; index += 1) {
      const completion = execute(run, statements[index] as ts.Statement, scope);
      if (completion) return completion;
    }
    return undefined;
  } catch (signal) {
    if (signal instanceof Paused) {
      signal.resume = continuation(run, statements, index, scope, signal.resume);
    }
    throw signal;
  }
}

/**
 * What a block does after an `await` in the statement at `index`. `inner` finishes that statement if
 * the `await` is in a nested block. Otherwise the statement is run again, with the awaited value.
 */
function continuation(
  run: Run,
  statements: readonly ts.Statement[],
  index: number,
  scope: Scope,
  inner: (() => Completion) | undefined,
): () => Completion {
  if (!inner) return () => executeFrom(run, statements, index, scope);
  return () => {
    let completion: Completion;
    try {
      completion = inner();
    } catch (signal) {
      if (signal instanceof Paused) {
        signal.resume = continuation(run, statements, index, scope, signal.resume);
      }
      throw signal;
    }
    return completion ?? executeFrom(run, statements, index + 1, scope);
  };
}

export function hoistFunctions(run: Run, statements: readonly ts.Statement[], scope: Scope): void {
  for (const node of statements) {
    if (!ts.isFunctionDeclaration(node) || !node.body || !node.name) continue;
    scope.declare(node.name.text, makeClosure(run, node, scope, node.name.text));
  }
}

export function execute(run: Run, node: ts.Statement, scope: Scope): Completion {
  run.budget.tick();
  if (isLoop(node)) return executeLoop(run, node, scope, []);
  switch (node.kind) {
    case Kind.ExpressionStatement:
      return void evaluate(run, (node as ts.ExpressionStatement).expression, scope);
    case Kind.VariableStatement:
      if (isAmbient(node)) return undefined;
      return declareVariables(run, (node as ts.VariableStatement).declarationList, scope);
    case Kind.Block:
      return executeAll(run, (node as ts.Block).statements, scope.child());
    case Kind.IfStatement:
      return executeIf(run, node as ts.IfStatement, scope);
    case Kind.ReturnStatement:
      return executeReturn(run, node as ts.ReturnStatement, scope);
    case Kind.BreakStatement:
      return { type: 'break', label: (node as ts.BreakStatement).label?.text };
    case Kind.ContinueStatement:
      return { type: 'continue', label: (node as ts.ContinueStatement).label?.text };
    case Kind.ThrowStatement:
      return executeThrow(run, node as ts.ThrowStatement, scope);
    case Kind.TryStatement:
      return executeTry(run, node as ts.TryStatement, scope);
    case Kind.SwitchStatement:
      return executeSwitch(run, node as ts.SwitchStatement, scope);
    case Kind.LabeledStatement:
      return executeLabeled(run, node as ts.LabeledStatement, scope, []);
    case Kind.ClassDeclaration: {
      const declaration = node as ts.ClassDeclaration;
      if (isAmbient(node) || !declaration.name) return undefined;
      return void scope.declare(declaration.name.text, defineClass(run, declaration, scope, ''));
    }
    case Kind.EnumDeclaration:
      return defineEnum(run, node as ts.EnumDeclaration, scope);
    case Kind.ModuleDeclaration:
      return defineNamespace(run, node as ts.ModuleDeclaration, scope);
    case Kind.WithStatement:
      return run.budget.exceed('beanscope does not follow `with`');
    default:
      // Any other statement declares a type or has been hoisted.
      return undefined;
  }
}

/** Returns a function that assigns to a hoisted `var`, or declares a new `let` or `const`. */
export function declarerOf(list: ts.VariableDeclarationList, scope: Scope): Declare {
  return (name, value) => {
    const hoisted = isVar(list) ? scope.find(name) : undefined;
    if (hoisted) hoisted.value = value;
    else scope.declare(name, value, isConst(list));
  };
}

export function declareVariables(
  run: Run,
  list: ts.VariableDeclarationList,
  scope: Scope,
): undefined {
  for (const declaration of list.declarations) {
    if (!declaration.initializer && isVar(list)) continue;
    declareVariable(run, declaration, scope, declarerOf(list, scope));
  }
}

export function declareVariable(
  run: Run,
  { name, initializer }: ts.VariableDeclaration,
  scope: Scope,
  declare: Declare,
): void {
  const given = ts.isIdentifier(name) ? name.text : '';
  const value =
    initializer && (given ? evaluateLazily : evaluateNamed)(run, initializer, scope, given);
  if (value instanceof NamedObject && given && !scope.module.isLibrary) {
    if (initializer && ts.isCallOrNewExpression(initializer)) value.variableName ??= given;
  }
  bindName(run, name, value, scope, declare);
  if (given) run.earlyReads.noteStored(scope.bindings.get(given), initializer);
}

function executeReturn(run: Run, node: ts.ReturnStatement, scope: Scope): Completion {
  const { expression } = node;
  const isLazy = scope.lazyReturn === node && !run.paths.uncertainty;
  const value = expression && (isLazy ? evaluateLazily : evaluate)(run, expression, scope);
  if (value instanceof NamedObject && expression && ts.isNewExpression(expression)) {
    const name = ts.findAncestor(node, ts.isFunctionLike)?.name;
    if (name && ts.isIdentifier(name) && !scope.module.isLibrary) value.functionName ??= name.text;
  }
  return { type: 'return', value };
}

function executeThrow(run: Run, node: ts.ThrowStatement, scope: Scope): undefined {
  const thrown = new Thrown(evaluate(run, node.expression, scope), run.cursor.location(node));
  if (!run.errors.recoverFrom(thrown)) throw thrown;
}

function executeIf(run: Run, node: ts.IfStatement, scope: Scope): Completion {
  const test = truthOf(evaluate(run, node.expression, scope));
  const whenTrue = (): Completion => execute(run, node.thenStatement, scope);
  const whenFalse = (): Completion => node.elseStatement && execute(run, node.elseStatement, scope);
  if (!(test instanceof Unknown)) return test ? whenTrue() : whenFalse();
  return run.paths.fork(run.cursor.branch(test, node.expression), whenTrue, whenFalse);
}

/** Runs the target of a `break`: `break label` if `label` is given, or else a plain `break`. */
export function breakable(run: Run, perform: () => Completion, label?: string): Completion {
  return run.paths.settle(perform, (completion) =>
    completion?.type === 'break' && completion.label === label ? undefined : completion,
  );
}

function executeLabeled(
  run: Run,
  node: ts.LabeledStatement,
  scope: Scope,
  outer: string[],
): Completion {
  const { statement, label } = node;
  const labels = [...outer, label.text];
  const perform = (): Completion => {
    if (ts.isLabeledStatement(statement)) return executeLabeled(run, statement, scope, labels);
    if (isLoop(statement)) return executeLoop(run, statement, scope, labels);
    return execute(run, statement, scope);
  };
  return breakable(run, perform, label.text);
}

function executeSwitch(run: Run, node: ts.SwitchStatement, scope: Scope): Completion {
  const subject = evaluate(run, node.expression, scope);
  const { clauses } = node.caseBlock;
  const runFrom = (start: number): Completion => {
    const statements =
      start < 0 ? [] : clauses.slice(start).flatMap((each) => [...each.statements]);
    return executeAll(run, statements, scope.child());
  };
  const select = (value: Value, from: number): Completion => {
    for (const [index, clause] of clauses.entries()) {
      if (index < from || ts.isDefaultClause(clause)) continue;
      const label = evaluate(run, clause.expression, scope);
      if (!ts.isTypeOfExpression(node.expression)) noteComparison(run, value, [label]);
      const matches = strictEquals(value, label);
      if (matches === true) return runFrom(index);
      if (!(matches instanceof Unknown)) continue;
      return run.paths.fork(
        run.cursor.branch(matches, node.expression),
        () => runFrom(index),
        () => select(value, index + 1),
      );
    }
    return runFrom(clauses.findIndex(ts.isDefaultClause));
  };
  return breakable(run, () => select(subject, 0));
}
