import type { EntryKind, Listing, ReadOptions } from './disk.js';
import type { FileContent } from './encoding.js';

/** One thing that an analysis read or probed, with what it found. */
export type Input =
  | { kind: 'file'; path: string; options?: ReadOptions; content: FileContent }
  /** A check of what is at a path. `none` counts too: creating that file may change the result. */
  | { kind: 'probe'; path: string; found: EntryKind }
  | { kind: 'listing'; path: string; listing: Listing }
  | { kind: 'realpath'; path: string; target: string }
  /** `value` is `undefined` for a variable that was looked up and is not set. */
  | { kind: 'variable'; name: string; value: string | undefined }
  /** The names of all variables, as read by `Object.keys(process.env)`. */
  | { kind: 'variable-names'; names: string[] };
