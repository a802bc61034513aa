// Adds to and removes from comma-separated lists: elements, properties, arguments and import names.
import ts from '../typescript.cjs';
import type { FileText } from './text.js';

export type List = ts.NodeArray<ts.Node>;

export class ListEdit {
  readonly added: string[] = [];
  readonly removed = new Set<ts.Node>();

  constructor(
    private readonly file: FileText,
    private readonly list: List,
  ) {}

  apply(): void {
    const { file, list, added } = this;
    const removed = list.filter((element) => this.removed.has(element));
    const replaced = added.length > 0 ? removed.pop() : undefined;
    if (replaced) file.replace(replaced, added.join(', '));
    else if (added.length > 0) this.append();
    for (const element of removed) this.remove(element, new Set(removed));
  }

  private append(): void {
    const { file, list, added } = this;
    const last = list.at(-1);
    if (!last) {
      const padding = file.text[list.pos - 1] === '{' && file.text[list.pos] === '}' ? ' ' : '';
      return file.insert(list.pos, padding + added.join(', ') + padding);
    }
    const indentation = file.indentationAt(last.getStart());
    if (indentation === undefined) return file.insert(last.end, `, ${added.join(', ')}`);
    const lines = added.map((text) => file.newline + indentation + text).join(',');
    // A comment at the end of the line stays with the element that it describes.
    const after = ts.getTrailingCommentRanges(file.text, list.end)?.at(-1)?.end ?? list.end;
    if (list.hasTrailingComma) return file.insert(after, `${lines},`);
    file.splice(last.end, after, `,${file.text.slice(last.end, after)}${lines}`);
  }

  private remove(element: ts.Node, removed: Set<ts.Node>): void {
    const { file, list } = this;
    const index = list.indexOf(element);
    const start = element.getStart();
    const afterComma = list[index + 1]?.pos ?? list.end;
    const hasOwnLine = file.indentationAt(start) !== undefined;
    const isInTail = list.slice(index).every((each) => removed.has(each));
    if (hasOwnLine && file.endOfLine(afterComma) === afterComma) {
      return file.remove(start, afterComma);
    }
    const previous = list[index - 1];
    const separator = previous && file.text.slice(previous.end, start);
    // At the end of a list, the comma before the element goes instead of the one after it.
    if (isInTail && previous && separator?.trim() === ',') {
      return file.splice(previous.end, element.end, '');
    }
    const next = list[index + 1];
    if (isInTail && next) return file.splice(start, element.end, '');
    const spaces = /^[ \t]*/.exec(file.text.slice(afterComma, afterComma + 80))?.[0] ?? '';
    file.splice(start, afterComma + (next ? spaces.length : 0), '');
  }
}
