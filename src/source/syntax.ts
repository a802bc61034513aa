import { maskSource } from '../model/index.js';
import ts from './typescript.cjs';

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  const modifiers = ts.canHaveModifiers(node) ? node.modifiers : undefined;
  return modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export const isStatic = (node: ts.Node): boolean => hasModifier(node, ts.SyntaxKind.StaticKeyword);
export const isAmbient = (node: ts.Node): boolean =>
  hasModifier(node, ts.SyntaxKind.DeclareKeyword);

const WRAPPERS = new Set([
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.TypeAssertionExpression,
  ts.SyntaxKind.SatisfiesExpression,
  ts.SyntaxKind.NonNullExpression,
  ts.SyntaxKind.ExpressionWithTypeArguments,
]);

/** The expression inside parentheses and type assertions. */
export function unwrap(node: ts.Expression): ts.Expression {
  let inner = node;
  while (WRAPPERS.has(inner.kind)) inner = (inner as ts.ParenthesizedExpression).expression;
  return inner;
}

/** The callee of a call, unwrapping the `(0, module.name)` form of compiled code. */
export function calleeOf(call: ts.CallExpression | ts.NewExpression): ts.Expression {
  const callee = unwrap(call.expression);
  const isComma =
    ts.isBinaryExpression(callee) && callee.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return isComma ? unwrap(callee.right) : callee;
}

/** The start of a chain of calls and property accesses: `z` in `z.object({}).strict()`. */
export function rootOf(node: ts.Expression): ts.Expression {
  let root = unwrap(node);
  for (;;) {
    if (ts.isCallExpression(root) || ts.isNewExpression(root)) root = calleeOf(root);
    else if (ts.isPropertyAccessExpression(root)) root = unwrap(root.expression);
    else return root;
  }
}

/** The identifiers that a name or a destructuring pattern declares. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) =>
    ts.isBindingElement(element) ? boundNames(element.name) : [],
  );
}

/** A function's parameters, without one that only declares the type of `this`. */
export function parametersOf(node: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  const [first] = node.parameters;
  const declaresThis = first && ts.isIdentifier(first.name) && first.name.text === 'this';
  return declaresThis ? node.parameters.slice(1) : node.parameters;
}

/** A member's name, unless it is computed. */
export function plainName(name: ts.PropertyName | undefined): string | undefined {
  return name && !ts.isComputedPropertyName(name) ? name.text : undefined;
}

export function extendsClauseOf(
  node: ts.ClassLikeDeclaration,
): ts.ExpressionWithTypeArguments | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
}

/** Visits every node below `root`, without recursion. `visit` returns false to skip a subtree. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const stack = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

const EXCERPT_LENGTH = 60;

/** A node's source on one short line, for a message. */
export const excerpt = perNode((node: ts.Node): string => {
  const start = node.getText().slice(0, EXCERPT_LENGTH * 8);
  const text = maskSource(start.replace(/\r\n?/g, '\n').slice(0, EXCERPT_LENGTH * 4))
    .replace(/\s+(?=\.)/g, '')
    .replace(/\s+/g, ' ')
    .replace(/\(([^()]*(?:\(\))?) as \w+\)/g, '$1');
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH - 1)}…` : text;
});

const ARGUMENT_LENGTH = 30;

/** A method call without its receiver, and with long arguments left out: `forRoot(…)`. */
export function abbreviatedCall(call: ts.CallExpression): string {
  const callee = calleeOf(call);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : excerpt(callee);
  const parts = call.arguments.map((argument) => {
    const text = excerpt(argument).replace(/,? \]/g, ']').replaceAll('[ ', '[');
    return text.length > ARGUMENT_LENGTH ? '…' : text;
  });
  return `${name}(${parts.join(', ')})`;
}

/** Memoises `compute` for each node. */
export function perNode<N extends ts.Node, T>(compute: (node: N) => T): (node: N) => T {
  const results = new WeakMap<N, T>();
  return (node) => {
    let result = results.get(node);
    if (result === undefined && !results.has(node)) {
      result = compute(node);
      results.set(node, result);
    }
    return result as T;
  };
}

const { PropertyAccessExpression, ElementAccessExpression } = ts.SyntaxKind;

export const isAccess = (node: ts.Node): node is ts.AccessExpression =>
  node.kind === PropertyAccessExpression || node.kind === ElementAccessExpression;
