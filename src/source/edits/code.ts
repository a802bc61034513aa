// Writes `Code` for one file.
import type { Code, Location, PackageExport, Reference } from '../../model/index.js';
import { linksOf } from '../links.js';
import { nodeAt } from '../nodes.js';
import { freeVariables } from '../references.js';
import { plainName, unwrap } from '../syntax.js';
import ts from '../typescript.cjs';
import type { FileEditor } from './file-editor.js';
import { declares, originOf } from './origins.js';
import { required } from './text.js';

export const write = (editor: FileEditor, code: Code): string =>
  code.map((part) => (typeof part === 'string' ? part : refer(editor, part))).join('');

function refer(editor: FileEditor, reference: Reference): string {
  if ('literal' in reference) return editor.quoted(reference.literal);
  if ('from' in reference) {
    const { name, from } = reference;
    return editor.nameFor({ name, module: from, isPackage: true }, name);
  }
  if ('argumentOf' in reference) {
    const node = nodeAt(editor.project, reference.argumentOf);
    const [argument] = node && ts.isCallExpression(node) ? node.arguments : [];
    return argument ? copy(editor, argument) : editor.quoted(required(reference.fallback));
  }
  const property = 'property' in reference ? reference.property : undefined;
  return copy(editor, expressionAt(editor, reference.writtenAt, property));
}

function expressionAt({ project }: FileEditor, at: Location, property?: string): ts.Node {
  const node = required(nodeAt(project, at));
  const inner = ts.isExpression(node) ? unwrap(node) : node;
  if (property === undefined || !ts.isObjectLiteralExpression(inner)) return node;
  const found = inner.properties.find(({ name }) => plainName(name) === property);
  return required(found && ts.isPropertyAssignment(found) && found.initializer);
}

/** The text of an expression from any file, with the names in it imported into the edited one. */
function copy(editor: FileEditor, node: ts.Node): string {
  const source = node.getSourceFile();
  const isName = ts.isIdentifier(node);
  required(ts.isExpression(node) || isName);
  for (const name of isName ? [node.text] : freeVariables(node)) {
    if (source === editor.tree) {
      editor.keep(name);
    } else if (isName || declares(source, name)) {
      const local = editor.nameFor(required(originOf(editor.project, source, name)), name);
      if (isName) return local;
      required(local === name);
    }
  }
  return ts.isStringLiteral(node) ? editor.quoted(node.text) : node.getText();
}

/** Whether an expression is a call of a package's export, under any local name. */
export function isCallOf(
  editor: FileEditor,
  node: ts.Node,
  { name, from }: PackageExport,
): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false;
  const { expression: callee } = node;
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === name) {
    return linksOf(editor.tree).imports.get(callee.expression.getText())?.specifier === from;
  }
  const origin = ts.isIdentifier(callee) && originOf(editor.project, editor.tree, callee.text);
  // A deep import, such as `@nestjs/common/utils`, counts too.
  return Boolean(origin && origin.name === name && `${origin.module}/`.startsWith(`${from}/`));
}
