// Converts between offsets in a text and lines and columns.
import type { Position, Span } from '../model/index.js';

export const LINE_BREAK = /\r\n?|\n/g;

/** The offset at which each line starts. */
export function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(LINE_BREAK)].map((match) => match.index + match[0].length)];
}

/** Turns offsets in `text` into lines and columns. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = lineStarts(text);
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}

/** Turns two offsets in `text` into a span. */
export function spansIn(text: string): (start: number, end: number) => Span {
  const positionAt = positionsIn(text);
  return (start, end) => {
    const { line: endLine, column: endColumn } = positionAt(end);
    return { ...positionAt(start), endLine, endColumn };
  };
}

/** For a parser that takes no lone CR as a line break. Every offset stays the same. */
export const withoutLoneReturns = (text: string): string => text.replace(/\r(?!\n)/g, '\n');
