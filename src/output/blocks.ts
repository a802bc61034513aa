// Lays out the blocks of a section for a terminal.
import chalk from 'chalk';
import stringWidth from 'string-width';
import type { Block, Line, Omission, Text, Tone } from '../model/index.js';
import { omissionLines, omissionNote, paragraphs, rows, table, treeRows } from './layout.js';
import type { Row, View } from './layout.js';

const INDENT = '  ';
const BAR_WIDTH = 40;
/** The maximum width of one item in a funnel bar, in columns. */
const WIDEST_UNIT = 3;

const COLOURS: Record<Tone, (text: string) => string> = {
  strong: chalk.bold,
  muted: chalk.dim,
  good: chalk.green,
  bad: chalk.red,
  caution: chalk.yellow,
};

export function styled(text: Text): string {
  if (typeof text === 'string') return text;
  return Array.isArray(text) ? text.map(styled).join('') : COLOURS[text.tone](text.text);
}

export function renderBlocks(blocks: Block[], view: View, margin = INDENT): string[] {
  return paragraphs(blocks.map((block) => renderBlock(block, view, margin)));
}

function renderBlock(block: Block, view: View, margin: string): string[] {
  switch (block.kind) {
    case 'lines':
      return rows(block.lines.flatMap(rowsOf), view, margin);
    case 'table': {
      const body = block.body.map((cells) => cells.map(styled));
      return [...table(block.head, body, view), ...omissionLines(block.omitted)];
    }
    case 'tree': {
      const nodes = block.nodes.map((node) => ({ ...node, text: styled(node.text) }));
      const shown = treeRows(nodes).slice(0, nodes.length - block.omitted);
      return [...rows(shown, view, margin), ...omissionLines(block.omitted)];
    }
    case 'funnel': {
      const scale = Math.min(WIDEST_UNIT, BAR_WIDTH / (block.stages[0]?.left ?? 1));
      return block.stages.map(({ title, amount, left }) => {
        const bar = chalk.cyan('█'.repeat(Math.ceil(left * scale)));
        return `${margin}${title.padEnd(10)} ${amount.padStart(4)}  ${bar}`.trimEnd();
      });
    }
  }
}

function rowsOf(line: Line | Omission): Row[] {
  const indent = INDENT.repeat(line.indent ?? 0);
  if ('omitted' in line) {
    return line.omitted > 0 ? [{ prefix: indent, text: omissionNote(line.omitted) }] : [];
  }
  const { marker, text, hangs, location } = line;
  const prefix = marker === undefined ? indent : `${indent}${styled(marker)} `;
  const hanging = ' '.repeat(stringWidth(prefix)) + (hangs ? INDENT : '');
  return [{ prefix, hanging, text: styled(text), location }];
}
