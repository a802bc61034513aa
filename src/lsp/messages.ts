// What the language server's main thread and its analysis thread say to each other.
import type {
  CodeAction,
  Diagnostic,
  Hover,
  Location,
  Position,
  Range,
} from 'vscode-languageserver';
import type { AnalyzeOptions } from '../session/options.js';

export interface Start {
  /** The workspace's folders. */
  folders: string[];
  options: AnalyzeOptions;
  /** One counter in shared memory: the number of edits so far. A running analysis watches it. */
  edits: Int32Array;
}

interface AtPosition {
  path: string;
  position: Position;
}

export interface Queries {
  hover: { asks: AtPosition; gets: Hover };
  definition: { asks: AtPosition; gets: Location[] };
  references: { asks: AtPosition; gets: Location[] };
  codeActions: { asks: { path: string; range: Range }; gets: CodeAction[] };
}

export type Query = {
  [Name in keyof Queries]: { name: Name } & Queries[Name]['asks'];
}[keyof Queries];

export type ToWorker =
  /** Without `text`, the document has been closed. `edit` is the counter's value for this edit. */
  | { type: 'buffer'; path: string; text?: string; edit: number }
  | { type: 'query'; id: number; query: Query };

export type FromWorker =
  | { type: 'diagnostics'; uri: string; diagnostics: Diagnostic[] }
  | { type: 'answer'; id: number; result: unknown }
  | { type: 'log'; message: string };
