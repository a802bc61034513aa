// Routes a module's imports through its loader.
import { walk } from '../syntax.js';
import ts from '../typescript.cjs';
import { bridgeMember, callBridge } from './bridge.js';

/** Runs before the compiler's transforms, and routes `import()` and `import.meta` to the bridge. */
export const routeDynamicImports: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      return bridgeMember('meta');
    }
    const visited = ts.visitEachChild(node, visit, context);
    if (!ts.isCallExpression(visited) || visited.expression.kind !== ts.SyntaxKind.ImportKeyword) {
      return visited;
    }
    return ts.setTextRange(callBridge('importLater', ...visited.arguments.slice(0, 1)), node);
  };
  return ts.visitEachChild(file, visit, context);
};

/**
 * Runs after the compiler's transforms. Replaces each `require` that was generated from an import
 * with a bridge call that the module awaits or yields.
 */
export function routeStaticImports(how: 'await' | 'yield'): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isFunctionLike(node) || ts.isClassLike(node)) return node;
      if (!ts.isCallExpression(node) || !isGeneratedRequire(node.expression)) {
        return ts.visitEachChild(node, visit, context);
      }
      const call = callBridge('import', ...node.arguments);
      return how === 'await'
        ? ts.factory.createAwaitExpression(call)
        : ts.factory.createYieldExpression(undefined, call);
    };
    return ts.visitEachChild(file, visit, context);
  };
}

const isGeneratedRequire = (node: ts.Node): boolean =>
  ts.isIdentifier(node) && node.text === 'require' && node.pos < 0;

export function hasTopLevelAwait(file: ts.SourceFile): boolean {
  let found = false;
  walk(file, (node) => {
    const isAwaitUsing =
      ts.isVariableDeclarationList(node) &&
      (node.flags & ts.NodeFlags.AwaitUsing) === ts.NodeFlags.AwaitUsing;
    const isForAwait = ts.isForOfStatement(node) && node.awaitModifier !== undefined;
    found ||= ts.isAwaitExpression(node) || isAwaitUsing || isForAwait;
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}
