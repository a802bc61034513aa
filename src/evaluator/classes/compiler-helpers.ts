// Helper calls that TypeScript, esbuild and swc emit. Recognising them by name lets decorators and
// re-exports be evaluated lazily in compiled JavaScript, as they are in source.
import { isJavaScript } from '../../source/file-kinds.js';
import { calleeOf, perNode } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { ExportsObject } from '../modules/exports-object.js';
import { itemsOf } from '../operations/iteration.js';
import { copyProperties, get, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { callAsAsync } from '../syntax/calls.js';
import { evaluateItems } from '../syntax/chains.js';
import { evaluate } from '../syntax/expressions.js';
import type { Scope } from '../syntax/scope.js';
import { ClassValue, Closure, itemAt, Marker, ObjectValue, type Value } from '../values/index.js';
import { applyDecorators, decoratorUse, type DecoratorTarget } from './decorators.js';

type Helper = (run: Run, node: ts.CallExpression, scope: Scope) => Value;

const HELPERS = new Map<string, Helper>([
  ['__decorate', decorate],
  ['__decorateClass', decorate],
  ['_ts_decorate', decorate],
  ['__esDecorate', esDecorate],
  ['__decorateElement', decorateElement],
  ['__exportStar', exportStar],
  ['__awaiter', awaiter],
  ['__async', awaiter],
]);
const PARAMETER_HELPERS = new Set(['__param', '__decorateParam', '_ts_param']);
const METADATA_HELPERS = new Set(['__metadata', '_ts_metadata']);

/** A bundler numbers the copies of a helper, as in `__decorate$1`. */
function calleeName(node: ts.Node): string {
  if (!ts.isCallExpression(node)) return '';
  const callee = calleeOf(node);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return ts.isIdentifier(name) ? name.text.replace(/\$?\d+$/, '') : '';
}

export const compilerHelperOf = perNode((node: ts.CallExpression): Helper | undefined => {
  const helper = HELPERS.get(calleeName(node));
  return helper && isJavaScript(node.getSourceFile().fileName) ? helper : undefined;
});

/** `__decorate([decorators], ClassOrPrototype, key?)`. */
function decorate(run: Run, node: ts.CallExpression, scope: Scope): Value {
  const [list, ...rest] = node.arguments;
  const args = evaluateItems(run, rest, scope);
  const [target, key] = [itemAt(args, 0), itemAt(args, 1)];
  const isStatic = target instanceof ClassValue;
  const owner =
    target instanceof ObjectValue && !isStatic ? get(run, target, 'constructor') : target;
  if (!(owner instanceof ClassValue) || !list || !ts.isArrayLiteralExpression(list)) return target;
  const member: DecoratorTarget = typeof key === 'string' ? { key, isStatic } : {};
  for (const element of list.elements) {
    const name = calleeName(element);
    if (METADATA_HELPERS.has(name)) {
      const [kind, value] = (element as ts.CallExpression).arguments;
      const id = [kind?.getText().slice(1, -1), member.key].filter(Boolean).join(' ');
      if (value) owner.compiledMetadata.set(id, value);
      continue;
    }
    const [index, decorator] = PARAMETER_HELPERS.has(name)
      ? (element as ts.CallExpression).arguments
      : [undefined, element];
    if (!decorator) continue;
    const parameterIndex = index && Number(evaluate(run, index, scope));
    owner.decorators.push(decoratorUse(run, decorator, { ...member, parameterIndex }, scope));
  }
  if (scope.module.isLibrary && !scope.module.defersWork) applyDecorators(run, owner, 'all');
  return target;
}

/** `__esDecorate(ctor, descriptor, decorators, context, …)`, in the class's static block. */
function esDecorate(run: Run, node: ts.CallExpression, scope: Scope): Value {
  const args = evaluateItems(run, node.arguments, scope);
  const read = (key: string): Value => get(run, itemAt(args, 3), key);
  const member = { key: String(read('name')), isStatic: read('static') === true };
  const target = read('kind') === 'class' ? {} : member;
  // Below ES2022 there is no static block, and the class is in a variable.
  const owner = [scope.frame.self, scope.find('_classThis')?.value, itemAt(args, 0)].find(
    (candidate) => candidate instanceof ClassValue,
  );
  recordEvaluated(run, owner ?? scope.find('_a')?.value, itemAt(args, 2), target, node);
  return undefined;
}

const ELEMENT_KIND = 0b111;
const ELEMENT_IS_STATIC = 0b1000;

/** esbuild's `__decorateElement(state, flags, name, decorators, Class)`. */
function decorateElement(run: Run, node: ts.CallExpression, scope: Scope): Value {
  const args = evaluateItems(run, node.arguments, scope);
  const flags = Number(itemAt(args, 1));
  const member = { key: String(itemAt(args, 2)), isStatic: (flags & ELEMENT_IS_STATIC) !== 0 };
  recordEvaluated(run, itemAt(args, 4), itemAt(args, 3), flags & ELEMENT_KIND ? member : {}, node);
  return itemAt(args, 4);
}

function recordEvaluated(
  run: Run,
  owner: Value,
  decorators: Value,
  target: DecoratorTarget,
  node: ts.Node,
): void {
  if (!(owner instanceof ClassValue)) return;
  const items = itemsOf(run, decorators);
  items.forEach((_, index) => {
    const decorator = itemAt(items, index);
    owner.decorators.push({
      isStatic: false,
      ...target,
      location: (decorator instanceof Marker && decorator.location) || run.project.locate(node),
      standard: true,
      canWait: true,
      applied: false,
      value: () => decorator,
    });
  });
}

/** `__exportStar(require('./file'), exports)`. */
function exportStar(run: Run, node: ts.CallExpression, scope: Scope): Value {
  const [source, written] = node.arguments;
  const target = written && evaluate(run, written, scope);
  if (!source || !(target instanceof ObjectValue)) return undefined;
  const [specifier] =
    calleeName(source) === 'require' ? (source as ts.CallExpression).arguments : [];
  if (target instanceof ExportsObject && specifier && ts.isStringLiteralLike(specifier)) {
    target.stars.push({ specifier: specifier.text, style: 'require' });
    if (!scope.module.defersWork) evaluate(run, source, scope);
  } else {
    copyProperties(run, target, evaluate(run, source, scope));
  }
  return undefined;
}

/** `__awaiter(this, arguments, Promise?, function* () {…})`. */
function awaiter(run: Run, node: ts.CallExpression, scope: Scope): Value {
  const args = evaluateItems(run, node.arguments, scope);
  const body = args.at(-1);
  if (!(body instanceof Closure) || !body.node.asteriskToken) {
    return run.cursor.unsupported('async code that is compiled to ES5', node);
  }
  const given = itemAt(args, 1);
  return callAsAsync(run, body, itemAt(args, 0), isNullish(given) ? [] : itemsOf(run, given));
}
