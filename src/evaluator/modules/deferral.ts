// Decides what can wait in a file that does not run in order.
import { linksOf } from '../../source/links.js';
import { freeVariables } from '../../source/references.js';
import { calleeOf, rootOf, unwrap } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { ObjectValue } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';

/** Whether a top-level variable was deferred and has not been evaluated yet. */
export function isWaiting({ scope }: ModuleRecord, name: string): boolean {
  const binding = scope.bindings.get(name);
  return binding?.isDeferred === true && binding.initializer !== undefined;
}

/**
 * Whether a package's initialiser can be deferred until its variable is read. It must be a `require`,
 * or a use of another module that reads no reassignable variable of this one.
 */
export function canWait(record: ModuleRecord, initializer: ts.Expression | undefined): boolean {
  if (!initializer || !record.defersWork) return false;
  const node = unwrap(initializer);
  if (isRequire(node)) return true;
  const root = rootOf(node);
  const isFromOtherModule =
    ts.isIdentifier(root) &&
    (linksOf(record.tree).imports.has(root.text) || isWaiting(record, root.text));
  const isStable = (name: string): boolean => {
    const binding = record.scope.bindings.get(name);
    return !binding || binding.constant || binding.isDeferred || binding.isDeclaration;
  };
  return isFromOtherModule && [...freeVariables(node)].every(isStable);
}

/** The name in `exports.name` or `module.exports.name`, if that is the module's exports object. */
export function exportedName(
  { scope, exports }: ModuleRecord,
  target: ts.Node,
): string | undefined {
  const valueOf = (node: ts.Node): unknown => {
    if (ts.isIdentifier(node)) return scope.find(node.text)?.snapshot();
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const owner = valueOf(node.expression);
    return owner instanceof ObjectValue ? owner.getOwn(node.name.text)?.value : undefined;
  };
  const isExport = ts.isPropertyAccessExpression(target) && valueOf(target.expression) === exports;
  return isExport ? target.name.text : undefined;
}

/** `require('x')`, `require('x').name`, or either inside a call such as `__importDefault(…)`. */
function isRequire(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return isRequire(unwrap(node.expression));
  if (!ts.isCallExpression(node)) return false;
  const callee = calleeOf(node);
  const [first] = node.arguments;
  if (ts.isIdentifier(callee) && callee.text === 'require') return true;
  return first !== undefined && isRequire(unwrap(first));
}

/**
 * Whether a decorator runs when its class is defined, rather than when the class is first used. The
 * project's own class decorators always do, because they may register the class somewhere.
 */
export function runsAtLoad(record: ModuleRecord, { parent, expression }: ts.Decorator): boolean {
  if (record.runsInOrder) return true;
  const root = rootOf(expression);
  return ts.isClassLike(parent) && ts.isIdentifier(root) && !record.isForeign(root.text);
}

/** Whether defining a class does anything besides creating it. */
export function definingHasEffects(record: ModuleRecord, node: ts.ClassDeclaration): boolean {
  return (
    node.members.some(ts.isClassStaticBlockDeclaration) ||
    (ts.getDecorators(node) ?? []).some((decorator) => runsAtLoad(record, decorator))
  );
}
