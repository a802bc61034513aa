import chalk from 'chalk';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import stringWidth from 'string-width';
import { clip, type Size } from './geometry.js';

export interface PaneProps {
  title: string;
  lines: string[];
  size: Size;
  isActive?: boolean;
  /** Draws a vertical line down the pane's right side. */
  hasRule?: boolean;
  /** The row, counted from below the title, at which another pane's title joins that line. */
  junction?: number;
  /** The index of the first line to show. */
  scroll?: number;
}

/** The space for a pane's content, without its title and vertical line. */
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
  // Brackets mark the active pane even in a terminal without colour.
  const name = isActive ? chalk.bold.cyan(`[${title}]`) : ` ${title} `;
  const more = hidden > 0 ? ` ${hidden} more ↓ ` : '';
  const rule = '─'.repeat(Math.max(0, width - 1 - stringWidth(name + more)));
  const top = `${chalk.dim('─')}${name}${chalk.dim(rule + more)}`;
  // Rows are not padded, because ink's rendering time grows with every character.
  const rows = [top, ...lines.slice(scroll, scroll + height)].map((line) =>
    clip(line.trimEnd(), width),
  );
  const edge = Array.from({ length: height }, (_, row) => (row === junction ? '├' : '│'));
  return (
    <Box {...size} flexShrink={0}>
      <Box width={width}>
        <Text>{rows.join('\n')}</Text>
      </Box>
      {hasRule && <Text dimColor>{['┬', ...edge].join('\n')}</Text>}
    </Box>
  );
}
