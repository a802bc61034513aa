// Collects the edits of one file, and knows the style that new text must follow.
import type ts from '../typescript.cjs';

export interface Splice {
  start: number;
  end: number;
  newText: string;
}

/** Thrown where the code has a shape that a change cannot handle. The fix is then not offered. */
export class CannotEdit extends Error {}

export function required<T>(value: T | undefined | false): T {
  if (value === undefined || value === false) throw new CannotEdit();
  return value;
}

export class FileText {
  readonly splices: Splice[] = [];
  readonly text: string;
  readonly newline: string;

  constructor(readonly tree: ts.SourceFile) {
    this.text = tree.text;
    this.newline = /\r\n?|\n/.exec(tree.text)?.[0] ?? '\n';
  }

  splice(start: number, end: number, newText: string): void {
    this.splices.push({ start, end, newText });
  }

  insert(at: number, newText: string): void {
    this.splice(at, at, newText);
  }

  replace(node: ts.Node, newText: string): void {
    this.splice(node.getStart(), node.end, newText);
  }

  /** Removes a range. If nothing else is on its lines, they go too. */
  remove(start: number, end: number): void {
    const indentation = this.indentationAt(start);
    const rest = /^[ \t]*(\r\n?|\n)/.exec(this.text.slice(end, this.endOfLine(end) + 2));
    if (indentation === undefined || !rest) this.splice(start, end, '');
    else this.splice(start - indentation.length, end + rest[0].length, '');
  }

  /** The whitespace before an offset, if nothing else comes before it on its line. */
  indentationAt(offset: number): string | undefined {
    const { character } = this.tree.getLineAndCharacterOfPosition(offset);
    const before = this.text.slice(offset - character, offset);
    return before.trim() === '' ? before : undefined;
  }

  endOfLine(offset: number): number {
    const length = this.text.slice(offset).search(/[\r\n]/);
    return length < 0 ? this.text.length : offset + length;
  }

  /** Whether a splice overwrites the node. */
  drops(node: ts.Node): boolean {
    return this.splices.some(({ start, end }) => start <= node.getStart() && node.end <= end);
  }
}
