import type { Report } from '../model/index.js';
import type { View } from '../output/layout.js';

/** The settings entered in `beans step`. They take precedence over the command line. */
export interface Overrides {
  profiles?: readonly string[];
  properties: Record<string, string>;
  variables: Record<string, string>;
}

/** A report whose text is safe to print, and a function that reads its source files. */
export interface Loaded {
  report: Report;
  linesOf: View['linesOf'];
}

export type Load = (overrides: Overrides, onProgress: (files: number) => void) => Promise<Loaded>;
