// Decides which code can be deferred or skipped, because it cannot affect the bean graph.
import { linksOf, valueIdentifiers } from '../../source/links.js';
import { perNode, rootOf, unwrap, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import type { Scope } from '../syntax/scope.js';
import { ClassValue, Closure, isFullyUnknown, ObjectValue, Unknown } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';

/** Whether a package's name suggests that it fills in `process.env`, as `dotenv` does. */
export const mayLoadEnvironment = (specifier: string): boolean => /env(?!oy|elop)/i.test(specifier);

export const isFromPackage = (record: ModuleRecord, name: string): boolean =>
  linksOf(record.tree).imports.has(name) && record.isForeign(name);

/** Whether a top-level variable was deferred and has not been evaluated yet. */
export function isWaiting(record: ModuleRecord, name: string): boolean {
  const binding = record.declarationOf(name);
  return binding?.isDeferred === true && binding.initializer !== undefined;
}

/**
 * Whether an initialiser can be deferred until its variable is read. It must be a `require`, or a
 * use of a package (such as creating a schema or a logger) that reads no reassignable variable of
 * this module. The same goes for a use of a variable that is itself deferred.
 */
export function canWait(record: ModuleRecord, initializer: ts.Expression | undefined): boolean {
  if (!initializer) return false;
  const node = unwrap(initializer);
  const root = rootOf(node);
  if (isRequire(node)) return true;
  if (
    !ts.isIdentifier(root) ||
    !(isFromPackage(record, root.text) || isWaiting(record, root.text))
  ) {
    return false;
  }
  if (
    mayLoadEnvironment(linksOf(record.tree).imports.get(root.text)?.specifier ?? '') &&
    root !== node
  ) {
    return false;
  }
  const isStable = (name: string): boolean => {
    const binding = record.scope.bindings.get(name);
    return !binding || binding.constant || binding.isDeferred || binding.isDeclaration;
  };
  return namesUsedBy(node).every(isStable);
}

/**
 * Matches a chain of calls and property accesses that contains a `require`, such as
 * `require('x').name` or `__importDefault(require('x'))`. It does not match
 * `require('dotenv').config()`, which must run in order.
 */
const isRequire = perNode((node: ts.Expression): boolean => {
  let found = false;
  walk(node, (inner) => {
    const isCall = ts.isCallExpression(inner) && inner.expression.getText() === 'require';
    found ||= isCall && !(inner.parent !== node.parent && mayLoadEnvironment(inner.getText()));
    return ts.isCallExpression(inner) || ts.isPropertyAccessExpression(inner);
  });
  return found;
});

const namesUsedBy = perNode((node: ts.Node): string[] => [...valueIdentifiers(node)]);

/**
 * Whether a decorator must run when its file loads, rather than on first use of its class. A class
 * decorator may add the class to a registry. A decorator on an injection point may register a
 * token, for a module to provide later.
 */
export function runsAtLoad(run: Run, record: ModuleRecord, decorator: ts.Decorator): boolean {
  const { parent, expression } = decorator;
  const { eagerDecorators } = run.options;
  const root = rootOf(expression);
  if (record.isLibrary || !ts.isIdentifier(root)) return false;
  if (ts.isClassLike(parent)) {
    return !record.isForeign(root.text) || eagerDecorators?.includes(expression.getText()) === true;
  }
  const specifier = linksOf(record.tree).imports.get(root.text)?.specifier;
  if (!eagerDecorators || (specifier !== undefined && run.options.isModelled(specifier))) {
    return false;
  }
  if (ts.isParameter(parent)) return ts.isConstructorDeclaration(parent.parent);
  if (!ts.isPropertyDeclaration(parent)) return false;
  // Only the properties of beans count, which skips the many on entities and DTOs.
  return (ts.getDecorators(parent.parent) ?? []).some((each) =>
    eagerDecorators.marksBean(each.expression.getText()),
  );
}

export function isSkippedDecorator(run: Run, scope: Scope, { expression }: ts.Decorator): boolean {
  const root = rootOf(expression);
  const specifier = ts.isIdentifier(root) ? scope.find(root.text)?.link?.specifier : undefined;
  return specifier !== undefined && run.options.skipsDecoratorsOf?.(specifier) === true;
}

/** Whether defining a class has side effects: a static block, or a decorator that runs at load. */
export function definingHasEffects(
  run: Run,
  record: ModuleRecord,
  node: ts.ClassDeclaration,
): boolean {
  const parameters = node.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((each) => [...each.parameters]);
  const decorated = [node, ...parameters, ...node.members.filter(ts.isPropertyDeclaration)];
  return (
    node.members.some(ts.isClassStaticBlockDeclaration) ||
    decorated.some((each) => ts.getDecorators(each)?.some((one) => runsAtLoad(run, record, one)))
  );
}

const namesInCall = perNode(
  ({ expression }: ts.ExpressionStatement): [string, ...string[]] | undefined => {
    const root = rootOf(ts.isAwaitExpression(expression) ? expression.expression : expression);
    return ts.isIdentifier(root) ? [root.text, ...valueIdentifiers(expression)] : undefined;
  },
);

/** Whether a statement only calls a package and uses no project values, as in `tracer.init()`. */
export function onlySetsUpPackage(statement: ts.ExpressionStatement, scope: Scope): boolean {
  const { module } = scope;
  const names = module.isLibrary ? undefined : namesInCall(statement);
  const specifier = names && scope.find(names[0])?.link?.specifier;
  if (!names || specifier === undefined || mayLoadEnvironment(specifier)) return false;
  return names.every(
    (name) => !scope.find(name) || (scope.find(name)?.link && isFromPackage(module, name)),
  );
}

const namesIn = perNode((node: ts.Node): string[] => {
  const usesOuterState = /\b(this|super|globalThis|global|process)\b/.test(node.getText());
  return usesOuterState ? ['this'] : namesUsedBy(node);
});

/** Whether a function can reach mutable state outside itself. A typical validator cannot. */
export function mayHaveEffects(callback: Closure): boolean {
  const reached = new Set([callback]);
  for (const { node, scope } of reached) {
    for (const name of namesIn(node)) {
      const binding = scope.find(name);
      if (name === 'this') return true;
      if (!binding || binding.isDeclaration || isWaiting(scope.module, name)) continue;
      if (binding.link && isFromPackage(scope.module, name)) continue;
      const { value } = binding;
      if (value instanceof Closure) reached.add(value);
      else if (!binding.constant || (value instanceof Unknown && !isFullyUnknown(value))) {
        return true;
      } else if (value instanceof ObjectValue && !(value instanceof ClassValue)) return true;
    }
  }
  return false;
}
