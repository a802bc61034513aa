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
  const top = `${chalk.dim('─')}${name}${chalk.dim(rule + more)}`;
  // Not filled with spaces, since ink spends time on every character.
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
