// What can be put off, or left out, because it cannot bear on the bean graph.
import { linksOf, valueIdentifiers } from '../../source/links.js';
import { perNode, rootOf, unwrap, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import type { Scope } from '../syntax/scope.js';
import { ClassValue, Closure, isFullyUnknown, ObjectValue, Unknown } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';

/** Such a package is called for its effect on `process.env`. */
export const mayLoadEnvironment = (specifier: string): boolean => /env(?!oy|elop)/i.test(specifier);

export const isFromPackage = (record: ModuleRecord, name: string): boolean =>
  linksOf(record.tree).imports.has(name) && record.isForeign(name);

/** Whether a top-level constant has not been worked out yet. */
export function isWaiting(record: ModuleRecord, name: string): boolean {
  const binding = record.declarationOf(name);
  return binding?.isDeferred === true && binding.initializer !== undefined;
}

/**
 * Whether an initializer can wait until it is read: it is a `require`, or a call into a package,
 * such as a schema or a logger, that no variable of this module can change.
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
  const isSteady = (name: string): boolean => {
    const binding = record.scope.bindings.get(name);
    return !binding || binding.constant || binding.isDeferred || binding.isDeclaration;
  };
  return namesUsedBy(node).every(isSteady);
}

/** `require('x')`, `require('x').name` or `__importDefault(require('x'))`. */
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
 * Whether a decorator has to run when its file loads, rather than when something looks at its
 * class. One on the class may enter it in a list. One on an injection point may do so with a token,
 * for a module to provide later.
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
  if (!eagerDecorators || (specifier !== undefined && run.options.isModelled(specifier)))
    return false;
  if (ts.isParameter(parent)) return ts.isConstructorDeclaration(parent.parent);
  if (!ts.isPropertyDeclaration(parent)) return false;
  // The many properties of entities and DTOs are left alone.
  return (ts.getDecorators(parent.parent) ?? []).some((each) =>
    eagerDecorators.marksBean(each.expression.getText()),
  );
}

export function isSkippedDecorator(run: Run, scope: Scope, { expression }: ts.Decorator): boolean {
  const root = rootOf(expression);
  const specifier = ts.isIdentifier(root) ? scope.find(root.text)?.link?.specifier : undefined;
  return specifier !== undefined && run.options.skipsDecoratorsOf?.(specifier) === true;
}

/** Whether defining a class does anything beyond making it. */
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

/** A call that sets up a package, such as a tracer, and is handed nothing of the project's. */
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
  const reachesOut = /\b(this|super|globalThis|global|process)\b/.test(node.getText());
  return reachesOut ? ['this'] : namesUsedBy(node);
});

/** Whether a function can reach anything that it could change. A validator mostly cannot. */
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
      else if (!binding.constant || (value instanceof Unknown && !isFullyUnknown(value)))
        return true;
      else if (value instanceof ObjectValue && !(value instanceof ClassValue)) return true;
    }
  }
  return false;
}
