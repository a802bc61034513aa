/** A place in a file. The path is relative to the project root, with `/`; numbers start at 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}
