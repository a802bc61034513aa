// Collects the source lines that the page can show: those that a code frame would, and no others.
import { groupBy } from '../model/index.js';
import { framedLines } from '../output/code-frame.js';
import type { View } from '../output/layout.js';
import { maskedLine } from '../output/masked-line.js';
import { printable } from '../output/plain-text.js';
import type { Item, SourceFile } from './data.js';

/** A minified package may be a single line. */
const LONGEST_LINE = 240;

export function sourcesOf(items: Item[], linesOf: View['linesOf']): SourceFile[] {
  const locations = items
    .flatMap((item) => [item, ...item.sections.flatMap(({ rows }) => rows)])
    .flatMap(({ location }) => location ?? []);
  return [...groupBy(locations, ({ file }) => file)].map(([file, inFile]) => {
    const lines = linesOf(file) ?? [];
    const numbers = new Set(inFile.flatMap(({ line }) => framedLines(file, line, lines)));
    return {
      file,
      lines: [...numbers]
        .filter((number) => number <= lines.length)
        .map((number) => shownLine(file, lines, number)),
    };
  });
}

function shownLine(file: string, lines: string[], number: number): SourceFile['lines'][number] {
  // A tab becomes one space, so that columns still apply.
  const withoutTabs = (text = ''): string => text.replaceAll('\t', ' ');
  const masked = printable(withoutTabs(maskedLine(file, lines, number - 1)));
  const text = masked.length > LONGEST_LINE ? `${masked.slice(0, LONGEST_LINE)}…` : masked;
  return [number, text, text !== withoutTabs(lines[number - 1])];
}
