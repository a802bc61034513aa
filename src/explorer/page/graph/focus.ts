// The views that are drawn around the selection.
import { count } from '../../../model/words.js';
import type { Item } from '../../data.js';
import type { Edge, Model } from '../model.js';
import { LAYERED_LIMITS, withoutEdges } from './arrange.js';
import { GAP, heightOfRows, inColumns, rowsFor } from './columns.js';
import type { Box, Point } from './geometry.js';
import { topToBottom } from './layered.js';
import { pathBetween, pathDown } from './paths.js';
import { distinctEdges, type DrawnEdge, type Scene } from './scene.js';
import { NODE, nodeWidth } from './text.js';

const SIDE_GAP = 64;
const CHAIN_STEP = NODE.height + 32;
const LEAST_ROWS = 14;
const MOST_ON_A_SIDE = 3 * LEAST_ROWS;
/** How far below a row of nodes an edge runs, between the nodes and the next row's tags. */
const LANE = 4;

export const edgesAlong = (chain: Item[]): Edge[] =>
  chain.slice(1).map(({ key }, index) => ({ from: chain[index]?.key ?? key, to: key }));

/** The item in the middle, its import chain above, what needs it left, and what it needs right. */
export function neighbourScene(model: Model, item: Item): Scene {
  const chain = model.chainTo(item);
  const width = Math.max(...chain.map(nodeWidth));
  const boxes = new Map<string, Box>(
    chain.map(({ key }, index) => {
      const y = (index + 1 - chain.length) * CHAIN_STEP;
      return [key, { x: 0, y, width, height: NODE.height }];
    }),
  );
  let omitted = 0;
  const placeSide = (keys: string[], x: number, direction: 1 | -1): void => {
    const all = [...new Set(keys)].filter((key) => !boxes.has(key));
    const items = all.slice(0, MOST_ON_A_SIDE).flatMap((key) => model.get(key) ?? []);
    const rows = rowsFor(items.length, LEAST_ROWS);
    const origin = { x, y: (NODE.height - heightOfRows(rows)) / 2 };
    for (const [key, box] of inColumns(items, rows, origin, direction)) boxes.set(key, box);
    omitted += all.length - items.length;
  };
  const [outgoing, incoming] = [model.edgesFrom(item.key), model.edgesTo(item.key)];
  const [needs, neededBy] = [outgoing.map(({ to }) => to), incoming.map(({ from }) => from)];
  placeSide(needs, width + SIDE_GAP, 1);
  placeSide(neededBy, -SIDE_GAP, -1);

  const drawn = (edges: Edge[], pathOf: (from: Box, to: Box) => string): DrawnEdge[] =>
    edges.flatMap((edge) => {
      const [from, to] = [boxes.get(edge.from), boxes.get(edge.to)];
      return from && to ? [{ ...edge, path: pathOf(from, to) }] : [];
    });
  const edges = [
    ...drawn(edgesAlong(chain), pathDown),
    ...drawn([...outgoing, ...incoming], (from, to) =>
      pathBetween(from, to, lane(from, to, width)),
    ),
  ];
  const caption = `${count(omitted, 'more neighbour')} not drawn. The panel lists them all.`;
  return {
    boxes,
    edges: distinctEdges(edges),
    title: `Around ${item.name}`,
    anchor: item.key,
    isAllHighlight: true,
    caption: omitted > 0 ? caption : undefined,
  };
}

/** The points that lead an edge of an outer column between the rows of the columns further in. */
function lane(from: Box, to: Box, middleWidth: number): Point[] {
  const side = from.x === 0 ? to : from;
  const isLeft = side.x < 0;
  const inner = isLeft ? -SIDE_GAP : middleWidth + SIDE_GAP;
  const outer = isLeft ? side.x + side.width + GAP.column : side.x - GAP.column;
  const isOuterColumn = isLeft ? outer < inner : outer > inner;
  if (!isOuterColumn) return [];
  const points = [inner, outer].map((x) => ({ x, y: side.y + side.height + LANE }));
  return side === to ? points : points.reverse();
}

/** A problem's cycle or missing links. For anything else, the import chains to its subjects. */
export function diagramScene(model: Model, item: Item): Scene {
  const { edges: own = [], subjects = [] } = item;
  const named = subjects.flatMap((key) => model.get(key) ?? []);
  const chains = own.length > 0 ? [] : named.map((subject) => model.chainTo(subject));
  const draft = {
    items: [...new Set([...named, ...chains.flat()])],
    edges: distinctEdges([...own, ...chains.flatMap(edgesAlong)]),
  };
  const layout =
    draft.items.length > LAYERED_LIMITS.nodes ? withoutEdges(draft) : topToBottom(draft);
  return { ...layout, title: item.name, anchor: subjects[0] };
}
