// Property access, calls and `new`: the links of a chain such as `a?.b[c](d)`.
import { isAccess, unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { accountForUnfinished } from '../branching/unfinished.js';
import { promiseAfter } from '../builtins/promise.js';
import { compilerHelperOf } from '../classes/compiler-helpers.js';
import { callSuper, construct } from '../classes/construction.js';
import { ExportsObject } from '../modules/exports-object.js';
import { toKey } from '../operations/conversions.js';
import { itemsOf } from '../operations/iteration.js';
import { get, getComputed, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import {
  ArrayValue,
  ClassValue,
  Closure,
  ObjectValue,
  LazyProxy,
  lift,
  Unknown,
} from '../values/index.js';
import type { Item, Key, Value } from '../values/index.js';
import { call } from './calls.js';
import { accessedKey, evaluate } from './expressions.js';
import { evaluateLazily } from './lazy.js';
import type { Scope } from './scope.js';
import { isHoistedCall } from '../modules/hoisted-calls.js';
import { noteLookUp, noteSearch } from '../operations/comparisons.js';

/** Passed along the rest of an optional chain after a `?.` has short-circuited. */
const SKIPPED = Symbol('skipped');

/** With `isLazy`, a call of one of the project's functions may give a `Deferred`. */
export function evaluateChain(run: Run, node: ts.Expression, scope: Scope, isLazy = false): Value {
  const value = contained(run, node, scope, () => evaluateLink(run, node, scope, isLazy));
  return value === SKIPPED ? undefined : value;
}

/** An exception that is recovered from, or an exhausted budget, makes only this value unknown. */
export function contained(run: Run, node: ts.Expression, scope: Scope, work: () => Value): Value {
  if (!scope.module.runsInOrder || isAccess(node)) return run.errors.withRecovery(work);
  return run.errors.withRecovery(() =>
    run.absorbing(work, (cause) => accountForUnfinished(run, node, scope, cause)),
  );
}

function evaluateLink(run: Run, node: ts.Expression, scope: Scope, isLazy = false): Value {
  if (ts.isNonNullExpression(node)) return evaluateLink(run, node.expression, scope);
  if (ts.isCallExpression(node)) return evaluateCall(run, node, scope, isLazy);
  if (!isAccess(node)) return evaluate(run, node, scope);
  const target = evaluateTarget(run, node, scope);
  return target === SKIPPED ? SKIPPED : readMember(run, node, target, scope);
}

const isSuper = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.SuperKeyword;

function evaluateTarget(run: Run, node: ts.AccessExpression, scope: Scope): Value {
  if (isSuper(node.expression)) return scope.frame.self;
  const target = evaluateLink(run, node.expression, scope);
  return node.questionDotToken && isNullish(target) ? SKIPPED : target;
}

function readMember(run: Run, node: ts.AccessExpression, target: Value, scope: Scope): Value {
  const key = accessedKey(run, node, scope);
  run.cursor.node = node;
  const isNamespace = target instanceof ExportsObject && typeof key === 'string';
  if (isNamespace && run.earlyReads.checkMember(node.expression, key, node, scope)) {
    return undefined;
  }
  if (key instanceof Unknown) noteLookUp(run, target, key);
  if (!isSuper(node.expression)) return getComputed(run, target, key);
  const parent = scope.frame.home?.prototype;
  return lift(toKey(run, key), (known) => get(run, parent, known as Key, target));
}

function evaluateCall(run: Run, node: ts.CallExpression, scope: Scope, isLazy: boolean): Value {
  const helper = compilerHelperOf(node);
  if (helper) return helper(run, node, scope);
  const invoke = (callee: Value, self: Value): Value => {
    if (callee === SKIPPED || (node.questionDotToken && isNullish(callee))) return SKIPPED;
    const args = evaluateArguments(run, callee, node.arguments, scope);
    run.cursor.node = node;
    if (!scope.module.isLibrary) run.cursor.projectNode = node;
    noteSearch(run, node, self, args);
    if (!(callee instanceof Unknown) || !node.questionDotToken) {
      const result = run.earlyReads.calling(node, node.arguments, () =>
        call(run, callee, self, args, isLazy && !run.paths.uncertainty),
      );
      if (self instanceof ClassValue && result instanceof ObjectValue) {
        run.staticCalls.set(result, { owner: self, node });
      }
      return result;
    }
    return run.paths.across(callee, (each) =>
      isNullish(each) ? undefined : call(run, each, self, args),
    );
  };

  if (isSuper(node.expression)) {
    return callSuper(run, scope.frame, evaluateItems(run, node.arguments, scope));
  }
  if (node.expression.kind === ts.SyntaxKind.ImportKeyword) return evaluateImport(run, node, scope);
  const callee = unwrap(node.expression);
  if (!isAccess(callee)) return invoke(evaluateLink(run, node.expression, scope), undefined);

  const written = evaluateTarget(run, callee, scope);
  if (written === SKIPPED) return SKIPPED;
  const target = written instanceof LazyProxy ? written.target() : written;
  const invokeOn = (self: Value): Value => invoke(readMember(run, callee, self, scope), self);
  if (!(target instanceof Unknown)) return invokeOn(target);
  return run.paths.across(target, (self) => {
    const result = ts.isOptionalChain(callee) && isNullish(self) ? undefined : invokeOn(self);
    return result === SKIPPED ? undefined : result;
  });
}

function evaluateImport(run: Run, node: ts.CallExpression, scope: Scope): Value {
  const [written] = node.arguments;
  const specifier = written && evaluate(run, written, scope);
  // In `vi.mock(import('./file'))`, the compiler leaves only the specifier.
  if (isHoistedCall(run, node.parent)) return specifier;
  run.cursor.node = node;
  // The file is loaded only after the code that is running now has finished.
  return promiseAfter(run, [], () => {
    run.cursor.node = node;
    return run.modules.requestComputed(specifier, scope.module, 'import');
  });
}

export function evaluateArray(run: Run, node: ts.ArrayLiteralExpression, scope: Scope): Value {
  const sites: ArrayValue['sites'] = [];
  const items = evaluateItems(run, node.elements, scope, sites);
  for (const [index, site] of node.elements.some(ts.isOmittedExpression) ? sites.entries() : []) {
    if (site?.parent === node && ts.isOmittedExpression(site)) Reflect.deleteProperty(items, index);
  }
  const array = run.create.array(items);
  array.sites = sites;
  return array;
}

/** A function that is written in source may be given a `Deferred`, since its parameters hide that. */
function evaluateArguments(
  run: Run,
  callee: Value,
  nodes: readonly ts.Expression[],
  scope: Scope,
): Item[] {
  const isWritten = callee instanceof Closure || callee instanceof ClassValue;
  if (!isWritten || !scope.module.defersCalls || nodes.some(ts.isSpreadElement)) {
    return evaluateItems(run, nodes, scope);
  }
  return nodes.map((node) => evaluateLazily(run, node, scope));
}

/** Evaluates the elements of an array literal or the arguments of a call, expanding spreads. */
export function evaluateItems(
  run: Run,
  nodes: readonly ts.Expression[],
  scope: Scope,
  /** If given, receives the source node of each item. */
  sites?: (ts.Node | undefined)[],
): Item[] {
  const items: Item[] = [];
  for (const node of nodes) {
    if (!ts.isSpreadElement(node)) {
      items.push(evaluate(run, node, scope));
      sites?.push(node);
      continue;
    }
    const iterable = evaluate(run, node.expression, scope);
    run.cursor.node = node;
    for (const [index, item] of itemsOf(run, iterable).entries()) {
      items.push(item);
      sites?.push((iterable instanceof ArrayValue && iterable.sites[index]) || node);
    }
  }
  return items;
}

export function evaluateNew(run: Run, node: ts.NewExpression, scope: Scope): Value {
  const type = evaluate(run, node.expression, scope);
  const args = evaluateArguments(run, type, node.arguments ?? [], scope);
  run.cursor.node = node;
  if (!scope.module.isLibrary) run.cursor.projectNode = node;
  return run.earlyReads.calling(node, node.arguments ?? [], () =>
    contained(run, node, scope, () => construct(run, type, args)),
  );
}

export function evaluateTagged(run: Run, node: ts.TaggedTemplateExpression, scope: Scope): Value {
  const { template } = node;
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const head = ts.isTemplateExpression(template) ? template.head : template;
  const literals = [head, ...spans.map(({ literal }) => literal)];
  const strings = run.create.array(literals.map(({ text }) => text));
  // JavaScript normalises line breaks even in raw text.
  const raw = literals.map(({ rawText, text }) => (rawText ?? text).replace(/\r\n?/g, '\n'));
  strings.put('raw', run.create.array(raw), false);
  const tag = unwrap(node.tag);
  const self = isAccess(tag) ? evaluate(run, tag.expression, scope) : undefined;
  const callee = isAccess(tag) ? readMember(run, tag, self, scope) : evaluate(run, tag, scope);
  const values = spans.map(({ expression }) => evaluate(run, expression, scope));
  run.cursor.node = node;
  return call(run, callee, self, [strings, ...values]);
}
