/** Lines and columns count from 1. A column counts UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** A range of lines and columns, or a single position if the end is absent. */
export interface Span extends Position {
  endLine?: number;
  /** The column just after the last character. */
  endColumn?: number;
}

/** A place in a file. The path is relative to the project root, and uses `/`. */
export interface Location extends Span {
  file: string;
}

/** A location as offsets, for tools that edit text. */
export interface Range {
  file: string;
  /** In UTF-16 code units from the start of the file's text, not counting a byte-order mark. */
  start: number;
  /** Exclusive. It equals `start` if only a position is known. */
  end: number;
}

const isBefore = (line: number, column: number, other: Position): boolean =>
  line < other.line || (line === other.line && column <= other.column);

/** Whether `inner` starts inside `outer`. */
export function contains(outer: Location, inner: Location): boolean {
  const { line, column, endLine = line, endColumn = column } = outer;
  return (
    outer.file === inner.file &&
    isBefore(line, column, inner) &&
    isBefore(inner.line, inner.column, { line: endLine, column: endColumn })
  );
}
