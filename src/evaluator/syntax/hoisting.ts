import { boundNames, isAmbient, perNode, walk } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import type { Scope } from './scope.js';

export const isVar = (list: ts.VariableDeclarationList): boolean =>
  (list.flags & ts.NodeFlags.BlockScoped) === 0;

export const isConst = (list: ts.VariableDeclarationList): boolean =>
  (list.flags & ts.NodeFlags.Const) !== 0;

const varNamesIn = perNode((body: ts.Node): string[] => {
  const names: string[] = [];
  walk(body, (node) => {
    if (ts.isVariableDeclarationList(node) && isVar(node)) {
      names.push(...node.declarations.flatMap(({ name }) => boundNames(name)));
    }
    if (node === body) return true;
    const hasOwnScope = ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isModuleBlock(node);
    return !hasOwnScope && !ts.isExpression(node) && !isAmbient(node);
  });
  return names;
});

/** Declares the `var`s of a function, module or namespace, including those in nested blocks. */
export function hoistVariables(body: ts.Node, scope: Scope): void {
  for (const name of varNamesIn(body)) {
    if (!scope.bindings.has(name)) scope.declare(name, undefined);
  }
}
