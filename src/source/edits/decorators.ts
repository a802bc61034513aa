// Changes to the decorators and modifiers of classes and their members.
import type { Change, PackageExport } from '../../model/index.js';
import { memberAround, type Member } from '../nodes.js';
import { usesThis } from '../references.js';
import { plainName, walk } from '../syntax.js';
import ts from '../typescript.cjs';
import { isCallOf, write } from './code.js';
import type { FileEditor } from './file-editor.js';
import { required } from './text.js';

type Of<Kind> = Extract<Change, { kind: Kind }>;

function decoratorCall(
  editor: FileEditor,
  owner: ts.HasDecorators,
  wanted: PackageExport[],
): ts.CallExpression | undefined {
  return (ts.getDecorators(owner) ?? [])
    .map(({ expression }) => expression)
    .find((node): node is ts.CallExpression => wanted.some((each) => isCallOf(editor, node, each)));
}

function addDecorator({ file }: FileEditor, owner: ts.Node, text: string): void {
  const start = owner.getStart();
  const indentation = ts.isParameter(owner) ? undefined : file.indentationAt(start);
  file.insert(start, `@${text}${indentation === undefined ? ' ' : file.newline + indentation}`);
}

export function decorate(editor: FileEditor, node: ts.Node, change: Of<'decorate'>): void {
  const owner = required(ts.findAncestor(node, ts.isClassDeclaration));
  const argument = write(editor, change.argument ?? []);
  const existing = decoratorCall(editor, owner, [change.decorator]);
  if (existing) editor.list(existing.arguments).added.push(required(argument !== '' && argument));
  else addDecorator(editor, owner, write(editor, [change.decorator, `(${argument})`]));
}

export function redecorate(editor: FileEditor, node: ts.Node, change: Of<'redecorate'>): void {
  const owner = required(ts.findAncestor(node, ts.isClassDeclaration));
  const call = decoratorCall(editor, owner, change.old);
  if (!call) return addDecorator(editor, owner, write(editor, [change.decorator, '()']));
  if (!isCallOf(editor, call, change.decorator)) {
    const { expression } = call as ts.CallExpression;
    editor.file.replace(expression, write(editor, [change.decorator]));
    return editor.release(expression);
  }
  const options = required(call.arguments.find(ts.isObjectLiteralExpression));
  const option = options.properties.find(({ name }) => plainName(name) === change.without);
  if (options.properties.length === 1 && option) editor.list(call.arguments).removed.add(options);
  else editor.list(options.properties).removed.add(required(option));
}

export function injectLazily(editor: FileEditor, node: ts.Node, change: Of<'inject-lazily'>): void {
  const member = required(memberAround(ts.findAncestor(node, ts.isDecorator) ?? node));
  const lazily = (token: ts.Node): string =>
    write(editor, [change.wrapper, `(() => ${token.getText()})`]);
  const call = decoratorCall(editor, member, [change.inject]);
  const token = call?.arguments[0];
  if (!call) {
    addDecorator(editor, member, write(editor, [change.inject, `(${lazily(typeNameOf(member))})`]));
  } else if (!token) {
    editor.list(call.arguments).added.push(lazily(typeNameOf(member)));
  } else if (!isCallOf(editor, token, change.wrapper)) {
    editor.file.replace(token, lazily(token));
  }
  if (change.hidesType && member.type && ts.isTypeReferenceNode(member.type)) {
    hideType(editor, member.type.typeName);
  }
}

/** The name in a member's type, also in `Name | null`. */
export function typeNameOf({ type }: Member): ts.EntityName {
  const parts = type && ts.isUnionTypeNode(type) ? [...type.types] : [required(type)];
  return required(parts.find(ts.isTypeReferenceNode)).typeName;
}

/** Writes a class type in a form that means the same, but that decorator metadata does not read. */
export function hideType({ file }: FileEditor, name: ts.Node): void {
  const type = required(ts.findAncestor(name, ts.isTypeReferenceNode));
  file.replace(type, `InstanceType<typeof ${type.getText()}>`);
}

export function unwrapCall(editor: FileEditor, node: ts.Node, { wrapper }: Of<'unwrap'>): void {
  const calls: ts.CallExpression[] = [];
  const area = ts.isIdentifier(node) ? (memberAround(node) ?? node) : node;
  walk(area, (each) => void (isCallOf(editor, each, wrapper) && calls.push(each)));
  const call = required(calls.length === 1 && calls[0]);
  const thunk = required(call.arguments.find(ts.isArrowFunction));
  required(ts.isExpression(thunk.body));
  editor.file.splice(call.getStart(), thunk.body.getStart(), '');
  editor.file.splice(thunk.body.end, call.end, '');
  editor.release(call.expression);
}

export function makeStatic({ file }: FileEditor, node: ts.Node): void {
  const method = required(ts.findAncestor(node, ts.isMethodDeclaration));
  required(!usesThis(method));
  const after = method.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  file.insert((after ?? method.asteriskToken ?? method.name).getStart(), 'static ');
}
