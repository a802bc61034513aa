import type { Report } from '../model/index.js';
import type { View } from '../output/layout.js';

/** What the user has set from inside, over what the command line gave. */
export interface Overrides {
  profiles?: readonly string[];
  properties: Record<string, string>;
  variables: Record<string, string>;
}

/** A report whose text is safe to print, and the way to its sources. */
export interface Loaded {
  report: Report;
  linesOf: View['linesOf'];
}

export type Load = (overrides: Overrides, onProgress: (files: number) => void) => Promise<Loaded>;
