/** Lines and columns count from 1. A column counts UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** A place in a file. The path is relative to the project root, and uses `/`. */
export interface Location extends Position {
  file: string;
}
