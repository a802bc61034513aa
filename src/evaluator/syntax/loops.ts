import type { UnknownCause } from '../../model/index.js';
import ts from '../../source/typescript.cjs';
import { awaitValue } from '../builtins/promise.js';
import { iterate, visitItem } from '../operations/iteration.js';
import { enumerableKeys } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import type { Completion } from '../run/signals.js';
import { ObjectValue, truthOf, Unknown, unknownItems } from '../values/index.js';
import type { Item, Value } from '../values/index.js';
import { evaluate } from './expressions.js';
import { assign, bindName } from './patterns.js';
import type { Scope } from './scope.js';
import { breakable, declarerOf, declareVariables, execute } from './statements.js';

type CountedLoop = ts.ForStatement | ts.WhileStatement | ts.DoStatement;
type Loop = CountedLoop | ts.ForInOrOfStatement;
type RunBody = (scope: Scope) => Completion;

/**
 * The number of uncertain exits, such as `if (unknown) break`, after which a loop is no longer
 * unrolled, and is treated as running any number of times.
 */
const MAX_UNCERTAIN_EXITS = 16;

export const isLoop = (node: ts.Node): node is Loop => ts.isIterationStatement(node, false);

export function executeLoop(run: Run, node: Loop, scope: Scope, labels: string[]): Completion {
  const continues = (completion: Completion): boolean =>
    completion?.type === 'continue' && (!completion.label || labels.includes(completion.label));
  const runBody: RunBody = (inner) =>
    run.paths.settle(
      () => execute(run, node.statement, inner),
      (completion) => (continues(completion) ? undefined : completion),
    );
  const isEach = ts.isForOfStatement(node) || ts.isForInStatement(node);
  return breakable(run, () =>
    isEach ? executeEach(run, node, scope, runBody) : executeCounted(run, node, scope, runBody),
  );
}

function executeCounted(run: Run, node: CountedLoop, outer: Scope, runBody: RunBody): Completion {
  const header = outer.child();
  const { initializer, incrementor } = ts.isForStatement(node) ? node : ({} as ts.ForStatement);
  const condition = ts.isForStatement(node) ? node.condition : node.expression;
  if (initializer && ts.isVariableDeclarationList(initializer)) {
    declareVariables(run, initializer, header);
  } else if (initializer) {
    evaluate(run, initializer, header);
  }
  const test = (): boolean | Unknown => !condition || truthOf(evaluate(run, condition, header));
  const pass = (): Completion => {
    const completion = withOwnBindings(header, outer, runBody);
    if (!completion && incrementor) evaluate(run, incrementor, header);
    return completion;
  };
  const anyNumberOfPasses = (cause: UnknownCause): Completion =>
    run.paths.repeat(cause, () => pass() ?? void test());

  const waitingBefore = run.paths.waitingCount;
  let verdict = ts.isDoStatement(node) ? true : test();
  while (verdict) {
    run.budget.tick();
    if (verdict instanceof Unknown) {
      return anyNumberOfPasses(run.cursor.branch(verdict, condition ?? node));
    }
    const completion = pass();
    if (completion) return completion;
    verdict = test();
    const { uncertainty, waitingCount } = run.paths;
    if (verdict && uncertainty && waitingCount - waitingBefore > MAX_UNCERTAIN_EXITS) {
      return anyNumberOfPasses(uncertainty);
    }
  }
  return undefined;
}

/** Gives an iteration its own copy of the header's `let` variables, which closures may capture. */
function withOwnBindings(header: Scope, outer: Scope, runBody: RunBody): Completion {
  if (header.bindings.size === 0) return runBody(header);
  const own = outer.child();
  for (const [name, { value, constant }] of header.bindings) own.declare(name, value, constant);
  const completion = runBody(own);
  for (const [name, binding] of header.bindings) binding.value = own.find(name)?.value;
  return completion;
}

function executeEach(
  run: Run,
  node: ts.ForInOrOfStatement,
  scope: Scope,
  runBody: RunBody,
): Completion {
  const subject = evaluate(run, node.expression, scope);
  run.cursor.node = node.expression;
  const isAwaited = ts.isForOfStatement(node) && node.awaitModifier;
  const visit = (element: Value): Completion => {
    const value = isAwaited ? awaitValue(run, element) : element;
    const inner = scope.child();
    const target = node.initializer;
    if (!ts.isVariableDeclarationList(target)) {
      assign(run, target, value, inner);
      return runBody(inner);
    }
    for (const { name } of target.declarations) {
      bindName(run, name, value, inner, declarerOf(target, inner));
    }
    return runBody(inner);
  };
  for (const item of ts.isForOfStatement(node) ? iterate(run, subject) : keysIn(subject)) {
    run.budget.tick();
    const completion = visitItem(run, item, visit);
    if (completion) return completion;
  }
  return undefined;
}

function keysIn(subject: Value): Item[] {
  if (subject instanceof Unknown) return [unknownItems(subject.cause)];
  if (typeof subject === 'string') return Object.keys(subject);
  const keys: Item[] = [];
  for (let link: Value = subject; link instanceof ObjectValue; link = link.prototype) {
    keys.push(...enumerableKeys(link));
  }
  return [...new Set(keys)];
}
