// Turns a framework's remedies into text edits.
import { isInside } from '../../host/index.js';
import { distinctValues } from '../../model/index.js';
import type { Change, Fix, Remedy, TextEdit } from '../../model/index.js';
import { linksOf } from '../links.js';
import { memberAround, nodeAt, pathOf } from '../nodes.js';
import type { Project } from '../project.js';
import { plainName, unwrap } from '../syntax.js';
import ts from '../typescript.cjs';
import { write } from './code.js';
import {
  decorate,
  hideType,
  injectLazily,
  makeStatic,
  redecorate,
  typeNameOf,
  unwrapCall,
} from './decorators.js';
import { FileEditor } from './file-editor.js';
import { specifierFor } from './specifiers.js';
import { CannotEdit, required, type Splice } from './text.js';

/** Absent if the code has a shape that cannot be edited, or is not the project's own. */
export function fixOf(project: Project, { title, safe, changes }: Remedy): Fix | undefined {
  const editors = new Map<ts.SourceFile, FileEditor>();
  try {
    for (const change of distinctValues(changes)) {
      const path = pathOf(project, change.at.file);
      required(isInside(project.base, path) && !project.isLibrary(path));
      const node = required(nodeAt(project, change.at));
      const tree = node.getSourceFile();
      const editor = editors.get(tree) ?? new FileEditor(project, tree);
      editors.set(tree, editor);
      make(editor, node, change);
    }
    const edits = [...editors.values()].flatMap((editor) =>
      asEdits(project.relative(editor.tree.fileName), editor.finish()),
    );
    return edits.length > 0 ? { title, safe, edits } : undefined;
  } catch (error) {
    if (error instanceof CannotEdit) return undefined;
    throw error;
  }
}

function asEdits(file: string, splices: Splice[]): TextEdit[] {
  const sorted = distinctValues(splices).sort((a, b) => a.start - b.start || a.end - b.end);
  return sorted.map(({ start, end, newText }, index) => {
    required(start >= (sorted[index - 1]?.end ?? 0));
    return { range: { file, start, end }, newText };
  });
}

function make(editor: FileEditor, node: ts.Node, change: Change): void {
  switch (change.kind) {
    case 'add-entry':
      return addEntry(editor, node, change.list, write(editor, change.code));
    case 'remove-entry': {
      const { elements } = required(ts.isArrayLiteralExpression(node.parent) && node.parent);
      editor.list(elements).removed.add(node);
      return editor.release(node);
    }
    case 'replace':
      editor.file.replace(node, write(editor, change.code));
      return editor.release(node);
    case 'unwrap':
      return unwrapCall(editor, node, change);
    case 'decorate':
      return decorate(editor, node, change);
    case 'redecorate':
      return redecorate(editor, node, change);
    case 'inject-lazily':
      return injectLazily(editor, node, change);
    case 'hide-type':
      return hideType(editor, node);
    case 'import-as-value':
      return importAsValue(editor, node);
    case 'import-directly':
      return importDirectly(editor, node, change.name);
    case 'redirect-import': {
      const specifier = specifierFor(
        editor.project,
        editor.tree,
        pathOf(editor.project, change.file),
      );
      return editor.file.replace(node, editor.quoted(specifier));
    }
    case 'make-static':
      return makeStatic(editor, node);
  }
}

function addEntry(editor: FileEditor, call: ts.Node, list: string, text: string): void {
  const argument = required(ts.isCallExpression(call) && call.arguments[0]);
  const options = unwrap(argument);
  const { properties } = required(ts.isObjectLiteralExpression(options) && options);
  const property = properties.findLast(({ name }) => plainName(name) === list);
  if (!property) {
    // A spread may hold this list, which a new property would replace.
    required(!properties.some(ts.isSpreadAssignment));
    editor.list(properties).added.push(`${list}: [${text}]`);
  } else if (ts.isPropertyAssignment(property)) {
    const { initializer } = property;
    const value = unwrap(initializer);
    if (ts.isArrayLiteralExpression(value)) editor.list(value.elements).added.push(text);
    else editor.file.replace(initializer, `[...${initializer.getText()}, ${text}]`);
  } else {
    required(ts.isShorthandPropertyAssignment(property));
    editor.file.insert(property.end, `: [...${list}, ${text}]`);
  }
}

function importAsValue(editor: FileEditor, node: ts.Node): void {
  let name = typeNameOf(required(memberAround(node)));
  while (ts.isQualifiedName(name)) name = name.left;
  const link = required(linksOf(editor.tree).imports.get(name.text));
  // Otherwise a barrel re-exports it as a type.
  if (link.typeOnly) editor.importAsValue(name.text);
  else editor.importDirectly(name.text);
}

function importDirectly(editor: FileEditor, specifier: ts.Node, only: string | undefined): void {
  for (const [local, { node, name }] of linksOf(editor.tree).imports) {
    if (node === specifier && (only === undefined || name === only)) editor.importDirectly(local);
  }
}
