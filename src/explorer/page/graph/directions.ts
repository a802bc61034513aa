// Moves between nodes with the arrow keys.
import { centreOf, type Box, type Point } from './geometry.js';

export const DIRECTIONS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);

/** A node to the side counts as this many times further away than one straight ahead. */
const SIDEWAYS_COST = 4;

/** The key of the nearest node in a direction. */
export function nextNode(
  boxes: Iterable<[string, Box]>,
  start: Box,
  direction: Point,
): string | undefined {
  const origin = centreOf(start);
  let best: { key?: string; cost: number } = { cost: Infinity };
  for (const [key, box] of boxes) {
    const centre = centreOf(box);
    const [dx, dy] = [centre.x - origin.x, centre.y - origin.y];
    const ahead = dx * direction.x + dy * direction.y;
    const cost = ahead + SIDEWAYS_COST * Math.abs(dx * direction.y + dy * direction.x);
    if (ahead > 1 && cost < best.cost) best = { key, cost };
  }
  return best.key;
}
