// Fits text to the terminal. Everything here returns lines, and prints nothing.
import chalk from 'chalk';
import Table from 'cli-table3';
import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import type { Location } from '../model/index.js';

export interface View {
  width: number;
  verbose: boolean;
  /** The lines of a file of the project, for a code frame. */
  linesOf(file: string): string[] | undefined;
}

/** A line of text, with the source location that it refers to. */
export interface Row {
  /** Tree lines or a sign, printed before the text. Wrapped text is indented past it. */
  prefix?: string;
  /** Replaces `prefix` on wrapped lines. The default is spaces of the same width. */
  hanging?: string;
  text: string;
  location?: Location;
}

const GAP = 2;
const MIN_TEXT_WIDTH = 24;

export const place = ({ file, line }: Location): string => `${file}:${line}`;
export const exactPlace = (location: Location): string => `${place(location)}:${location.column}`;

const spaces = (count: number): string => ' '.repeat(Math.max(0, count));

/** `first` is the width available on the first line, and `further` the width on later lines. */
function wrapLines(text: string, first: number, further: number): string[] {
  if (stringWidth(text) <= first) return [text];
  // Long words are not broken: they are usually paths, which must stay whole to be usable.
  return wrapAnsi(text, Math.max(Math.min(first, further), MIN_TEXT_WIDTH)).split('\n');
}

export function wrap(
  text: string,
  { width }: View,
  prefix = '',
  hanging = spaces(stringWidth(prefix)),
): string[] {
  return wrapLines(text, width - stringWidth(prefix), width - stringWidth(hanging)).map(
    (line, index) => (index === 0 ? prefix : hanging) + line,
  );
}

/**
 * Lays out rows with their locations in one column. A location that does not fit gets its own line.
 */
export function rows(entries: Row[], view: View, indent = '  '): string[] {
  const laid = entries.map(
    ({ prefix = '', hanging = spaces(stringWidth(prefix)), text, location }) => {
      const lines = wrap(text, view, indent + prefix, indent + hanging);
      return {
        lines,
        end: stringWidth(lines.at(-1) ?? ''),
        at: location ? place(location) : '',
        under: indent + hanging,
      };
    },
  );
  const fitting = laid.filter(({ end, at }) => at && end + GAP + stringWidth(at) <= view.width);
  const furthest = fitting.reduce((most, { end }) => Math.max(most, end + GAP), 0);
  const longest = fitting.reduce((most, { at }) => Math.max(most, stringWidth(at)), 0);
  const column = Math.min(furthest, view.width - longest);
  return laid.flatMap(({ lines, end, at, under }) => {
    if (!at) return lines;
    const start = Math.max(column, end + GAP);
    if (start + stringWidth(at) <= view.width) {
      return [...lines.slice(0, -1), `${lines.at(-1)}${spaces(start - end)}${chalk.dim(at)}`];
    }
    const short = view.verbose ? at : shortened(at, view.width - stringWidth(under) - GAP);
    const own = Math.min(
      Math.max(column, stringWidth(under) + GAP),
      view.width - stringWidth(short),
    );
    return [...lines, under + spaces(own - stringWidth(under)) + chalk.dim(short)];
  });
}

/** Drops folders from the middle of a path until it fits. */
function shortened(path: string, room: number): string {
  const parts = path.split('/');
  for (let kept = parts.length - 2; stringWidth(path) > room && kept >= 1; kept -= 1) {
    const head = Math.min(2, kept - 1);
    const candidate = [...parts.slice(0, head), '…', ...parts.slice(head - kept)].join('/');
    if (stringWidth(candidate) <= room || kept === 1) return candidate;
  }
  return path;
}

/** Deeper levels of a tree or chain are not indented any further. */
const MAX_INDENT_LEVELS = 10;

/** Draws a chain as a tree, with each link nested under the previous one. */
export function chainRows(links: { label: string; location?: Location }[]): Row[] {
  return treeRows(links.map(({ label, location }, depth) => ({ depth, text: label, location })));
}

export interface TreeLine extends Pick<Row, 'text' | 'location'> {
  depth: number;
  /** Set if this line continues the previous node instead of starting a new one. */
  continues?: boolean;
}

/** Adds branch lines to a tree whose nodes are in depth-first order. */
export function treeRows(lines: TreeLine[]): Row[] {
  // The lines are processed bottom-up. `follows[depth]` is true if a later sibling exists there.
  const follows: boolean[] = [];
  const drawn = lines.toReversed().map(({ depth, continues, text, location }): Row => {
    const first = Math.max(1, depth - MAX_INDENT_LEVELS);
    const rails = Array.from({ length: Math.max(0, depth - first + 1) }, (_, index) =>
      follows[first + index] ? '│  ' : '   ',
    );
    const hanging = rails.join('');
    if (continues) return { prefix: hanging, hanging, text, location };
    const branch = follows[depth] ? '├─ ' : '└─ ';
    follows.length = depth;
    follows[depth] = true;
    return {
      prefix: depth === 0 ? '' : rails.slice(0, -1).join('') + branch,
      hanging,
      text,
      location,
    };
  });
  return drawn.reverse();
}

export const omissionNote = (omitted: number): string =>
  chalk.dim(`… and ${omitted} more, which --verbose shows`);

/** The line that follows a shortened list, if anything was left out. */
export const omissionLines = (omitted: number): string[] =>
  omitted > 0 ? [`  ${omissionNote(omitted)}`] : [];

const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid middle'
    .split(' ')
    .map((part) => [part, '']),
);
/**
 * Tables are rendered in batches, because cli-table3 takes quadratic time in the number of rows.
 */
const ROWS_AT_ONCE = 50;

export function table(head: string[], body: string[][], view: View): string[] {
  const all = [head.map((title) => chalk.dim(title)), ...body];
  const widths = head.map((_, column) =>
    all.reduce((most, row) => Math.max(most, stringWidth(row[column] ?? '')), 0),
  );
  const room = view.width - GAP * head.length;
  while (widths.reduce((sum, width) => sum + width) > room && Math.max(...widths) > 8) {
    const widest = widths.indexOf(Math.max(...widths));
    widths[widest] = Math.min(room, (widths[widest] ?? 0) - 1);
  }
  const lines: string[] = [];
  for (let start = 0; start < all.length; start += ROWS_AT_ONCE) {
    const part = new Table({
      chars: NO_BORDERS,
      colWidths: widths.map((width) => width + GAP),
      style: { 'padding-left': GAP, 'padding-right': 0, head: [], border: [] },
    });
    for (const row of all.slice(start, start + ROWS_AT_ONCE)) {
      part.push(row.map((cell, column) => wrapAnsi(cell, widths[column] ?? 1, { hard: true })));
    }
    lines.push(
      ...part
        .toString()
        .split('\n')
        .map((line) => line.trimEnd()),
    );
  }
  return lines;
}

/** Joins the non-empty blocks of lines, with an empty line between them. */
export function paragraphs(blocks: string[][]): string[] {
  return blocks
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index === 0 ? block : ['', ...block]));
}
