// Instruments a file to register its classes and composed annotations with the loader, whether or
// not they are exported.
import { isDecorated } from '../metadata-types.js';
import { boundNames, calleeOf, isAmbient, unwrap, walk } from '../syntax.js';
import ts from '../typescript.cjs';
import { callBridge } from './bridge.js';

const { factory } = ts;

type FunctionNode = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction;

export const announceDeclarations: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const annotations = new Map(file.statements.flatMap(possibleAnnotations));

  const visit = (node: ts.Node): ts.VisitResult<ts.Node> => {
    if (isAmbient(node)) return node;
    const visited = ts.visitEachChild(node, visit, context);
    if (ts.isClassLike(visited)) return announceClass(visited, node.pos);
    if (ts.isDecorator(visited) && !ts.isCallExpression(unwrap(visited.expression))) {
      return factory.updateDecorator(
        visited,
        callBridge('bare', visited.expression) as ts.CallExpression,
      );
    }
    const returning = ts.isReturnStatement(node) ? ts.findAncestor(node, ts.isFunctionLike) : node;
    const name = annotations.get(returning as FunctionNode);
    const announced = name ? announceResult(visited, returning as FunctionNode, name) : visited;
    const names = node.parent === file ? possibleAnnotations(node as ts.Statement) : [];
    return names.length > 0
      ? [announced, ...names.map(([, each]) => announceFunction(each))]
      : announced;
  };
  return ts.visitEachChild(file, visit, context);
};

function announceClass(node: ts.ClassLikeDeclaration, position: number): ts.VisitResult<ts.Node> {
  const announce = (how: 'defined' | 'bound', value: ts.Expression): ts.Statement =>
    factory.createExpressionStatement(
      callBridge(how, value, factory.createNumericLiteral(position)),
    );
  const block = factory.createBlock([announce('defined', factory.createThis())]);
  const members = [...node.members, factory.createClassStaticBlockDeclaration(block)];
  const parts = [
    node.modifiers,
    node.name,
    node.typeParameters,
    node.heritageClauses,
    members,
  ] as const;
  if (ts.isClassExpression(node)) return factory.updateClassExpression(node, ...parts);
  const updated = factory.updateClassDeclaration(node, ...parts);
  if (!node.name || !isDecorated(node)) return updated;
  return [updated, announce('bound', factory.createIdentifier(node.name.text))];
}

function announceFunction(name: string): ts.Statement {
  return factory.createExpressionStatement(
    callBridge('declared', factory.createIdentifier(name), factory.createStringLiteral(name)),
  );
}

/** `node` is a `return` statement of `owner`, or `owner` itself. */
function announceResult(node: ts.Node, owner: FunctionNode, name: string): ts.Node {
  const parameters = owner.parameters
    .flatMap((parameter) => boundNames(parameter.name))
    .filter((each) => each !== 'this')
    .map((each) => factory.createShorthandPropertyAssignment(each));
  const call = factory.createArrayLiteralExpression([
    factory.createIdentifier(name),
    factory.createObjectLiteralExpression(parameters),
  ]);
  const describe = factory.createArrowFunction(
    undefined,
    undefined,
    [],
    undefined,
    undefined,
    call,
  );
  if (ts.isReturnStatement(node) && node.expression) {
    return factory.updateReturnStatement(node, callBridge('returned', node.expression, describe));
  }
  if (!ts.isArrowFunction(node) || ts.isBlock(node.body)) return node;
  const { modifiers, typeParameters, type, equalsGreaterThanToken: arrow } = node;
  const body = callBridge('returned', node.body, describe);
  return factory.updateArrowFunction(
    node,
    modifiers,
    typeParameters,
    node.parameters,
    type,
    arrow,
    body,
  );
}

/**
 * The functions that a statement declares and that may be composed annotations: each has an
 * annotation-like name (see `isAnnotationName`), or calls a function that has one.
 */
function possibleAnnotations(statement: ts.Statement): [FunctionNode, string][] {
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement].filter(ts.isFunctionDeclaration);
  return declarations.flatMap((declaration): [FunctionNode, string][] => {
    const { name } = declaration;
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
    const node = value && ts.isExpression(value) ? unwrap(value) : value;
    if (!name || !ts.isIdentifier(name) || !node || !isFunction(node) || !node.body) return [];
    return isAnnotationName(name.text) || callsAnnotation(node) ? [[node, name.text]] : [];
  });
}

const isFunction = (node: ts.Node): node is FunctionNode =>
  ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node) || ts.isArrowFunction(node);

const isAnnotationName = (name: string): boolean =>
  name === 'compose' || (/^\p{Lu}/u.test(name) && !(name in globalThis));

function callsAnnotation(root: ts.Node): boolean {
  let found = false;
  walk(root, (node) => {
    const callee = ts.isCallExpression(node) ? calleeOf(node) : undefined;
    const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name : callee;
    found ||= name !== undefined && ts.isIdentifier(name) && isAnnotationName(name.text);
    return !found;
  });
  return found;
}
