import chalk from 'chalk';
import stringWidth from 'string-width';
import type { Location } from '../model/index.js';
import type { View } from './layout.js';
import { maskedLine } from './masked-line.js';
import { printable } from './plain-text.js';

const isCode = (file: string): boolean => /\.[cm]?[jt]sx?$/.test(file);

/** The numbers of the lines to show for `line`. In a settings file, its neighbours are unrelated. */
export const framedLines = (file: string, line: number, lines: string[]): number[] =>
  (isCode(file) ? [line - 1, line, line + 1] : [line]).filter(
    (number) => number === line || lines[number - 1]?.trim(),
  );

/**
 * Shows the source line of a location, with its neighbouring lines if the file is code. The
 * location is underlined or, if `underlines` is false, its line is marked in the margin.
 */
export function codeFrame(
  { file, line, column, endLine = line, endColumn = column }: Location,
  view: View,
  underlines = true,
): string[] {
  const lines = view.linesOf(file) ?? [];
  const own = lines[line - 1];
  if (own === undefined) return [];
  const numbers = framedLines(file, line, lines);
  // Masking a secret changes the length of the line, so columns are measured on the masked text.
  const maskedUpTo = (end: number): string =>
    maskedLine(file, [...lines.slice(0, line - 1), own.slice(0, end - 1)], line - 1);
  const before = maskedUpTo(column);
  // If the location spans several lines, only the first is underlined.
  const through = maskedUpTo(endLine > line ? own.trimEnd().length + 1 : endColumn);
  const gutter = String(numbers.at(-1)).length;
  const room = view.width - gutter - '   │ '.length;
  const skipped = before.length >= room * 0.75 ? before.length + 1 - Math.floor(room / 3) : 0;
  const show = (text: string): string =>
    printable(
      (skipped > 0 ? `…${text.slice(skipped + 1)}` : text)
        .slice(0, room * 2)
        .replaceAll('\t', '  '),
    );

  return numbers.flatMap((number) => {
    const shown = clip(show(maskedLine(file, lines, number - 1)), room);
    const pointer = number === line && !underlines ? '›' : ' ';
    const row = `${pointer} ${chalk.dim(`${String(number).padStart(gutter)} │`)} ${shown}`;
    if (number !== line || !underlines) return [row];
    const offset = stringWidth(show(before));
    const end = Math.min(stringWidth(show(through)), stringWidth(shown));
    const marks = '^'.repeat(Math.max(1, end - offset));
    return [
      row,
      `  ${chalk.dim(`${' '.repeat(gutter)} │`)} ${' '.repeat(offset)}${chalk.red(marks)}`,
    ];
  });
}

function clip(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  const characters = [...text].slice(0, width);
  while (stringWidth(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}
