// Which variables of the enclosing scopes a piece of code uses.
import { declaredNames } from './links.js';
import { boundNames, isAmbient, perNode, walk } from './syntax.js';
import ts from './typescript.cjs';

/**
 * The names that `root` uses as values and does not declare below its own top level. So for a file
 * they include its imports, and for a function they do not include its parameters.
 */
export const freeVariables = perNode((root: ts.Node): ReadonlySet<string> => {
  const names = new Set<string>();
  walk(root, (node) => {
    if (!ts.isIdentifier(node)) return emitsCode(node);
    if (!names.has(node.text) && isReference(node) && !isShadowed(node, root)) names.add(node.text);
    return false;
  });
  return names;
});

function emitsCode(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ExtendsKeyword;
  if (ts.isExpressionWithTypeArguments(node)) return true;
  return (
    !ts.isTypeNode(node) &&
    !ts.isImportDeclaration(node) &&
    !ts.isExportDeclaration(node) &&
    !ts.isInterfaceDeclaration(node) &&
    !(ts.isExportAssignment(node) && ts.isIdentifier(node.expression)) &&
    !(isAmbient(node) && !ts.isPropertyDeclaration(node))
  );
}

/** False for the name of a declaration, a member or a label. */
function isReference(node: ts.Identifier): boolean {
  const parent = node.parent as ts.Node &
    Partial<Record<'name' | 'propertyName' | 'label', ts.Node>>;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

function isShadowed(identifier: ts.Identifier, root: ts.Node): boolean {
  for (let inner: ts.Node = identifier; inner !== root; inner = inner.parent) {
    // A decorator is evaluated outside the function that it is written on.
    const isOnParameter = ts.isDecorator(inner) && ts.isParameter(inner.parent);
    if (isOnParameter) inner = inner.parent.parent;
    if (inner === root) return false;
    const scope = inner.parent;
    if (!ts.isDecorator(inner) && namesDeclaredBy(scope)?.includes(identifier.text)) return true;
  }
  return false;
}

function namesDeclaredBy(node: ts.Node): string[] | undefined {
  if (ts.isBlock(node) || ts.isModuleBlock(node)) return namesInBlock(node);
  if (ts.isFunctionLike(node)) return node.parameters.flatMap(({ name }) => boundNames(name));
  if (ts.isCatchClause(node)) {
    return node.variableDeclaration && boundNames(node.variableDeclaration.name);
  }
  const isLoop = ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node);
  const list = isLoop ? node.initializer : undefined;
  return list && ts.isVariableDeclarationList(list)
    ? list.declarations.flatMap(({ name }) => boundNames(name))
    : undefined;
}

const namesInBlock = perNode(({ statements }: ts.Block | ts.ModuleBlock): string[] =>
  statements
    .filter((each) => !ts.isInterfaceDeclaration(each) && !ts.isTypeAliasDeclaration(each))
    .flatMap(declaredNames),
);

/** Whether code uses `this` or `super`. */
export const usesThis = perNode((root: ts.Node): boolean => {
  let found = false;
  walk(root, ({ kind }) => {
    found ||= kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;
    return !found;
  });
  return found;
});
