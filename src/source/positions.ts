// Converts between offsets in a text and lines and columns.
import type { Position, Span } from '../model/index.js';

export const LINE_BREAK = /\r\n?|\n/g;

/** The offset at which each line starts. */
export function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(LINE_BREAK)].map((match) => match.index + match[0].length)];
}

/** Returns a function that converts an offset in `text` to a line and column. */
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

/** Returns a function that converts two offsets in `text` to a span. */
export function spansIn(text: string): (start: number, end: number) => Span {
  const positionAt = positionsIn(text);
  return (start, end) => {
    const { line: endLine, column: endColumn } = positionAt(end);
    return { ...positionAt(start), endLine, endColumn };
  };
}

/**
 * Replaces each lone CR with LF, for parsers that do not treat it as a line break. Offsets are
 * kept.
 */
export const withoutLoneReturns = (text: string): string => text.replace(/\r(?!\n)/g, '\n');
