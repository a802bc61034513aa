// SVG path data for edges.
import { centreOf, type Box, type Point } from './geometry.js';

const LOOP = 36;

const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
const leftOf = (box: Box): Point => ({ x: box.x, y: centreOf(box).y });
const rightOf = (box: Box): Point => ({ x: box.x + box.width, y: centreOf(box).y });

/** A curve through the points, which is horizontal at each of them. */
function horizontalCurve([start, ...rest]: [Point, ...Point[]]): string {
  let previous = start;
  const segments = rest.map((point) => {
    const x = (previous.x + point.x) / 2;
    const segment = `C${at({ x, y: previous.y })} ${at({ x, y: point.y })} ${at(point)}`;
    previous = point;
    return segment;
  });
  return `M${at(start)}${segments.join('')}`;
}

/** An edge between the facing sides of two nodes, through the points `via`. */
export function pathBetween(from: Box, to: Box, via: Point[] = []): string {
  if (from.x + from.width < to.x) return horizontalCurve([rightOf(from), ...via, leftOf(to)]);
  if (to.x + to.width < from.x) {
    // It runs below the centres, so that it does not cover an edge in the other direction.
    const lowered = ({ x, y }: Point): Point => ({ x, y: y + from.height / 4 });
    return horizontalCurve([lowered(leftOf(from)), ...via, lowered(rightOf(to))]);
  }
  return sideLoop(from, to);
}

/** An edge within one column. It leaves and returns on the right. */
function sideLoop(from: Box, to: Box): string {
  const spread = from === to ? from.height / 4 : 0;
  const start = { ...rightOf(from), y: rightOf(from).y - spread };
  const end = { ...rightOf(to), y: rightOf(to).y + spread };
  const x = Math.max(start.x, end.x) + LOOP;
  return `M${at(start)}C${at({ x, y: start.y })} ${at({ x, y: end.y })} ${at(end)}`;
}

/** It runs near the left side, clear of the tags. */
export const pathDown = (from: Box, to: Box): string =>
  `M${at({ x: from.x + from.height / 2, y: from.y + from.height })}V${to.y}`;

/** A line through the points, with rounded corners. */
export function roundedPath(points: Point[]): string {
  return points
    .map((point, index) => {
      const next = points[index + 1];
      if (index === 0) return `M${at(point)}`;
      if (!next) return `L${at(point)}`;
      return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
    })
    .join('');
}
