// Property access, calls and `new`: the links of a chain such as `a?.b[c](d)`.
import { isAccess, unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { promiseOf } from '../builtins/promise.js';
import { compilerHelperOf } from '../classes/compiler-helpers.js';
import { callSuper, construct } from '../classes/construction.js';
import { toKey } from '../operations/conversions.js';
import { itemsOf } from '../operations/iteration.js';
import { get, getComputed, isNullish } from '../operations/properties.js';
import type { Interpreter } from '../run/run.js';
import { ArrayValue, LazyProxy, lift, Unknown } from '../values/index.js';
import type { Item, Key, Value } from '../values/index.js';
import { call } from './calls.js';
import { accessedKey, evaluate } from './expressions.js';
import type { Scope } from './scope.js';

/** What the rest of an optional chain sees once a `?.` has met nothing. */
const SKIPPED = Symbol('skipped');

export function evaluateChain(vm: Interpreter, node: ts.Expression, scope: Scope): Value {
  const value = vm.withRecovery(() => evaluateLink(vm, node, scope));
  return value === SKIPPED ? undefined : value;
}

function evaluateLink(vm: Interpreter, node: ts.Expression, scope: Scope): Value {
  if (ts.isNonNullExpression(node)) return evaluateLink(vm, node.expression, scope);
  if (ts.isCallExpression(node)) return evaluateCall(vm, node, scope);
  if (!isAccess(node)) return evaluate(vm, node, scope);
  const target = evaluateTarget(vm, node, scope);
  return target === SKIPPED ? SKIPPED : readMember(vm, node, target, scope);
}

const isSuper = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.SuperKeyword;

function evaluateTarget(vm: Interpreter, node: ts.AccessExpression, scope: Scope): Value {
  if (isSuper(node.expression)) return scope.frame.self;
  const target = evaluateLink(vm, node.expression, scope);
  return node.questionDotToken && isNullish(target) ? SKIPPED : target;
}

function readMember(
  vm: Interpreter,
  node: ts.AccessExpression,
  target: Value,
  scope: Scope,
): Value {
  const key = accessedKey(vm, node, scope);
  vm.node = node;
  if (!isSuper(node.expression)) return getComputed(vm, target, key);
  const parent = scope.frame.home?.prototype;
  return lift(toKey(vm, key), (known) => get(vm, parent, known as Key, target));
}

function evaluateCall(vm: Interpreter, node: ts.CallExpression, scope: Scope): Value {
  const helper = compilerHelperOf(node);
  if (helper) return helper(vm, node, scope);
  const invoke = (callee: Value, self: Value): Value => {
    if (callee === SKIPPED || (node.questionDotToken && isNullish(callee))) return SKIPPED;
    const args = evaluateItems(vm, node.arguments, scope);
    vm.node = node;
    if (!scope.module.isLibrary) vm.projectNode = node;
    if (!(callee instanceof Unknown) || !node.questionDotToken) return call(vm, callee, self, args);
    return vm.paths.across(callee, (each) =>
      isNullish(each) ? undefined : call(vm, each, self, args),
    );
  };

  if (isSuper(node.expression)) {
    return callSuper(vm, scope.frame, evaluateItems(vm, node.arguments, scope));
  }
  if (node.expression.kind === ts.SyntaxKind.ImportKeyword) return evaluateImport(vm, node, scope);
  const callee = unwrap(node.expression);
  if (!isAccess(callee)) return invoke(evaluateLink(vm, node.expression, scope), undefined);

  const written = evaluateTarget(vm, callee, scope);
  if (written === SKIPPED) return SKIPPED;
  const target = written instanceof LazyProxy ? written.target() : written;
  const invokeOn = (self: Value): Value => invoke(readMember(vm, callee, self, scope), self);
  if (!(target instanceof Unknown)) return invokeOn(target);
  return vm.paths.across(target, (self) => {
    const result = ts.isOptionalChain(callee) && isNullish(self) ? undefined : invokeOn(self);
    return result === SKIPPED ? undefined : result;
  });
}

function evaluateImport(vm: Interpreter, node: ts.CallExpression, scope: Scope): Value {
  const [written] = node.arguments;
  const specifier = written && evaluate(vm, written, scope);
  vm.node = node;
  return promiseOf(vm, () =>
    lift(specifier, (known) => vm.modules.request(String(known), scope.module, 'import')),
  );
}

export function evaluateArray(
  vm: Interpreter,
  node: ts.ArrayLiteralExpression,
  scope: Scope,
): Value {
  const sites: ArrayValue['sites'] = [];
  const array = vm.array(evaluateItems(vm, node.elements, scope, sites));
  array.sites = sites;
  return array;
}

/** The elements of an array literal or the arguments of a call, with spreads spread. */
export function evaluateItems(
  vm: Interpreter,
  nodes: readonly ts.Expression[],
  scope: Scope,
  /** Is filled with where each item is written. */
  sites?: (ts.Node | undefined)[],
): Item[] {
  const items: Item[] = [];
  for (const node of nodes) {
    if (!ts.isSpreadElement(node)) {
      items.push(evaluate(vm, node, scope));
      sites?.push(node);
      continue;
    }
    const iterable = evaluate(vm, node.expression, scope);
    vm.node = node;
    for (const [index, item] of itemsOf(vm, iterable).entries()) {
      items.push(item);
      sites?.push((iterable instanceof ArrayValue && iterable.sites[index]) || node);
    }
  }
  return items;
}

export function evaluateNew(vm: Interpreter, node: ts.NewExpression, scope: Scope): Value {
  const type = evaluate(vm, node.expression, scope);
  const args = evaluateItems(vm, node.arguments ?? [], scope);
  vm.node = node;
  if (!scope.module.isLibrary) vm.projectNode = node;
  return vm.withRecovery(() => construct(vm, type, args));
}

export function evaluateTagged(
  vm: Interpreter,
  node: ts.TaggedTemplateExpression,
  scope: Scope,
): Value {
  const { template } = node;
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const head = ts.isTemplateExpression(template) ? template.head : template;
  const literals = [head, ...spans.map(({ literal }) => literal)];
  const strings = vm.array(literals.map(({ text }) => text));
  // JavaScript normalizes line breaks even in raw text.
  const raw = literals.map(({ rawText, text }) => (rawText ?? text).replace(/\r\n?/g, '\n'));
  strings.put('raw', vm.array(raw), false);
  const tag = unwrap(node.tag);
  const self = isAccess(tag) ? evaluate(vm, tag.expression, scope) : undefined;
  const callee = isAccess(tag) ? readMember(vm, tag, self, scope) : evaluate(vm, tag, scope);
  const values = spans.map(({ expression }) => evaluate(vm, expression, scope));
  vm.node = node;
  return call(vm, callee, self, [strings, ...values]);
}
