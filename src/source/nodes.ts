// Finds the syntax at a location of a report.
import { resolve } from 'node:path';
import { toPosix } from '../host/index.js';
import type { Location, Position, Span } from '../model/index.js';
import { spansIn } from './positions.js';
import type { Project } from './project.js';
import type { SourceCache } from './source-cache.js';
import { excerpt } from './syntax.js';
import ts from './typescript.cjs';

export const pathOf = (project: Project, file: string): string =>
  toPosix(resolve(project.base, file));

/** The innermost node that covers a range. */
function nodeIn(tree: ts.SourceFile, start: number, end: number): ts.Node {
  const covers = (child: ts.Node): ts.Node | undefined =>
    child.getStart(tree) <= start && end <= child.end ? child : undefined;
  let node: ts.Node = tree;
  for (let child = ts.forEachChild(node, covers); child; child = ts.forEachChild(node, covers)) {
    node = child;
  }
  return node;
}

export function nodeAt(project: Project, location: Location): ts.Node | undefined {
  const { tree } = project.files.parse(pathOf(project, location.file));
  const { start, end } = project.rangeOf(location);
  return tree && nodeIn(tree, start, end);
}

export type Member = ts.ParameterDeclaration | ts.PropertyDeclaration;

/** The parameter or property that a node is a part of, its decorators and type included. */
export function memberAround(node: ts.Node | undefined): Member | undefined {
  return ts.findAncestor(
    node,
    (each): each is Member => ts.isParameter(each) || ts.isPropertyDeclaration(each),
  );
}

export function memberSpanAt(
  files: SourceCache,
  path: string,
  { line, column }: Position,
): Span | undefined {
  const { tree } = files.parse(path);
  const offset = (tree?.getLineStarts()[line - 1] ?? NaN) + column - 1;
  const node = tree && nodeIn(tree, offset, offset);
  const member = memberAround(ts.findAncestor(node, ts.isDecorator) ?? node);
  return tree && member && spansIn(tree.text)(member.getStart(), member.end);
}

/** The source of the test that decides whether the expression at `location` is used, if there is one. */
export function conditionOn(project: Project, location: Location): string | undefined {
  for (let node = nodeAt(project, location); node?.parent; node = node.parent) {
    const test = testIn(node.parent, node);
    if (test && test !== node) return excerpt(ts.isArrowFunction(test) ? test.body : test);
  }
  return undefined;
}

function testIn(parent: ts.Node, child: ts.Node): ts.Node | undefined {
  if (ts.isConditionalExpression(parent)) return parent.condition;
  if (ts.isIfStatement(parent)) return parent.expression;
  if (ts.isBinaryExpression(parent)) {
    const isAnd = parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
    return isAnd ? parent.left : undefined;
  }
  // A helper such as `when(Module, condition)` takes the test beside the value.
  const isArgument = ts.isCallExpression(parent) && parent.expression !== child;
  return isArgument ? parent.arguments.find((each) => each !== child) : undefined;
}

export function isInDecorator(project: Project, location: Location): boolean {
  return ts.findAncestor(nodeAt(project, location), ts.isDecorator) !== undefined;
}

/** The nearest `if` or conditional expression that the code at `location` is on one side of. */
export function branchAround(
  project: Project,
  location: Location,
): { test: string; side: boolean; location: Location } | undefined {
  for (let node = nodeAt(project, location); node?.parent; node = node.parent) {
    const { parent } = node;
    const isBranch = ts.isIfStatement(parent) || ts.isConditionalExpression(parent);
    const test = isBranch ? testIn(parent, node) : undefined;
    if (!isBranch || !test || test === node) continue;
    const side = node === (ts.isIfStatement(parent) ? parent.thenStatement : parent.whenTrue);
    return { test: excerpt(test), side, location: project.locate(test) };
  }
  return undefined;
}

/** The method and arguments of the call at `location`, shortened, such as `when(isMocked('mail'))`. */
export function callAt(project: Project, location: Location): string | undefined {
  const node = nodeAt(project, location);
  if (!node || !ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) {
    return undefined;
  }
  return `${node.expression.name.text}(${node.arguments.map((each) => excerpt(each)).join(', ')})`;
}
