// Questions about a file's syntax. They report no problems, since start-up may not need the file.
import { isDecorated } from './metadata-types.js';
import type { Project } from './project.js';
import { walk } from './syntax.js';
import ts from './typescript.cjs';

/** The identifiers in a file's code, without those in its comments and strings. */
export function namesUsedIn({ files }: Project, path: string): Set<string> {
  const { tree } = files.parse(path);
  const names = new Set<string>();
  if (tree) walk(tree, (node) => void (ts.isIdentifier(node) && names.add(node.text)));
  return names;
}

export function hasDecoratedClass({ files }: Project, path: string): boolean {
  const statements = files.parse(path).tree?.statements ?? [];
  return statements.some((node) => ts.isClassDeclaration(node) && isDecorated(node));
}

/** Whether a file makes a call that is written like `call`, apart from white space. */
export function hasCall({ files }: Project, path: string, call: string): boolean {
  const { tree } = files.parse(path);
  const compact = (text: string): string => text.replace(/\s/g, '');
  let found = false;
  if (!tree) return false;
  walk(tree, (node) => {
    found ||= ts.isCallExpression(node) && compact(node.getText()) === compact(call);
  });
  return found;
}
