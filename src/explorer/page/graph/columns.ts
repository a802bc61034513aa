// Places nodes in columns, without regard to edges. It is instant for any number of nodes.
import type { Item } from '../../data.js';
import type { Box, Point } from './geometry.js';
import { NODE, nodeWidth } from './text.js';

export const GAP = { row: 16, column: 48 };
const ROW = NODE.height + GAP.row;

/** A block is about as wide as it is high if it has this many rows for each column. */
const ROWS_PER_COLUMN = 3.5;

/** How many rows give `amount` nodes the shape of a window, with at least `least` in a column. */
export function rowsFor(amount: number, least: number): number {
  const most = Math.max(least, Math.ceil(Math.sqrt(amount * ROWS_PER_COLUMN)));
  return Math.ceil(amount / Math.ceil(amount / most)) || 0;
}

export const heightOfRows = (rows: number): number => rows * ROW - GAP.row;

/** Fills columns of `rows` nodes from `origin`, rightwards or, if `direction` is -1, leftwards. */
export function inColumns(
  items: Item[],
  rows: number,
  origin: Point,
  direction: 1 | -1 = 1,
): [string, Box][] {
  const placed: [string, Box][] = [];
  let edge = origin.x;
  for (let start = 0; start < items.length; start += rows) {
    const column = items.slice(start, start + rows);
    const width = Math.max(...column.map(nodeWidth));
    const x = direction === 1 ? edge : edge - width;
    for (const [row, { key }] of column.entries()) {
      placed.push([key, { x, y: origin.y + row * ROW, width, height: NODE.height }]);
    }
    edge += direction * (width + GAP.column);
  }
  return placed;
}
