import chalk from 'chalk';
import { Text } from 'ink';
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import { fit, type Size } from './geometry.js';

export interface PaneProps {
  title: string;
  lines: string[];
  size: Size;
  isActive?: boolean;
  /** Draws a rule down its right side. */
  hasRule?: boolean;
  /** The row, below the title, at which the title of another pane meets that rule. */
  junction?: number;
  /** For lines that may be more than fit: the first to show. */
  scroll?: number;
}

/** The room for a pane's lines. */
export const innerSize = ({ width, height }: Size, hasRule = false): Size => ({
  width: width - Number(hasRule),
  height: height - 1,
});

export function Pane({
  title,
  lines,
  size,
  isActive,
  hasRule,
  junction,
  scroll = 0,
}: PaneProps): ReactElement {
  const { width, height } = innerSize(size, hasRule);
  const hidden = lines.length - scroll - height;
  // Brackets as well as colour, so that it shows without.
  const name = isActive ? chalk.bold.cyan(`[${title}]`) : ` ${title} `;
  const more = hidden > 0 ? ` ${hidden} more ↓ ` : '';
  const rule = '─'.repeat(Math.max(0, width - 1 - stringWidth(name + more)));
  const top =
    fit(`${chalk.dim('─')}${name}${chalk.dim(rule + more)}`, width) + chalk.dim(hasRule ? '┬' : '');
  const edge = (row: number): string => chalk.dim(row === junction ? '├' : '│');
  const body = Array.from(
    { length: height },
    (_, row) => fit(lines[scroll + row] ?? '', width) + (hasRule ? edge(row) : ''),
  );
  return <Text>{[top, ...body].join('\n')}</Text>;
}
