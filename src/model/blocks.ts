// The content of an `explain` section, as data. `output/` adds colours, wrapping and alignment.
import type { ConditionOutcome } from './condition.js';
import type { Location } from './location.js';
import type { RegistryEffect } from './step.js';

export type Tone = 'strong' | 'muted' | 'good' | 'bad' | 'caution';

/** Styled text. The elements of an array are concatenated without a separator. */
export type Text = string | { tone: Tone; text: string } | Text[];

export const strong = (text: string): Text => ({ tone: 'strong', text });
export const muted = (text: string): Text => ({ tone: 'muted', text });

/** A space and a muted remark in parentheses. Empty if there are no parts. */
export const remark = (...parts: string[]): Text =>
  parts.length > 0 ? [' ', muted(`(${parts.join(', ')})`)] : '';

export const OUTCOME_SIGNS: Record<ConditionOutcome['outcome'], Text> = {
  match: { tone: 'good', text: '✓' },
  'no-match': { tone: 'bad', text: '✗' },
  unknown: { tone: 'caution', text: '?' },
};

export const EFFECT_SIGNS: Record<RegistryEffect['change'], Text> = {
  added: { tone: 'good', text: '+' },
  replaced: { tone: 'caution', text: '=' },
  changed: { tone: 'caution', text: '~' },
  removed: { tone: 'bad', text: '-' },
};

export interface Line {
  /** The indent, in levels. The default is 0. */
  indent?: number;
  /** A sign or number before the text. Wrapped text stays to the right of it. */
  marker?: Text;
  text: Text;
  /** Indents wrapped text one level more than its first line. */
  hangs?: boolean;
  location?: Location;
}

/** A placeholder for items that only `--verbose` shows. Prints nothing if there are none. */
export interface Omission {
  omitted: number;
  indent?: number;
}

export interface TreeNode {
  depth: number;
  text: Text;
  location?: Location;
}

/** An empty line separates two blocks. */
export type Block =
  | { kind: 'lines'; lines: (Line | Omission)[] }
  | { kind: 'table'; head: string[]; body: Text[][]; omitted: number }
  /**
   * The nodes are in depth-first order. The last `omitted` nodes are not printed, but still affect
   * how the branch lines are drawn.
   */
  | { kind: 'tree'; nodes: TreeNode[]; omitted: number }
  /** A bar chart of how many items are `left` after each stage. */
  | { kind: 'funnel'; stages: { title: string; amount: string; left: number }[] };

export const linesBlock = (lines: (Line | Omission)[]): Block => ({ kind: 'lines', lines });

export interface Verbosity {
  verbose: boolean;
}

const DEFAULT_LIMIT = 15;

/**
 * Shortens a long list unless `verbose` is set. Prefers the items for which `matters` is true, and
 * preserves their order.
 */
export function limited<T>(
  items: T[],
  { verbose }: Verbosity,
  matters: (item: T) => boolean = () => true,
  most = DEFAULT_LIMIT,
): { shown: T[]; omitted: number } {
  if (verbose || items.length <= most + 1) return { shown: items, omitted: 0 };
  const kept = new Set(
    [...items.filter(matters), ...items.filter((item) => !matters(item))].slice(0, most),
  );
  return { shown: items.filter((item) => kept.has(item)), omitted: items.length - most };
}
