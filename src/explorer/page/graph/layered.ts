// The two layouts that dagre computes.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { groupBy } from '../../../model/cycles.js';
import type { Edge } from '../model.js';
import { GAP } from './columns.js';
import { centreOf, type Box, type Point } from './geometry.js';
import { pathBetween, roundedPath } from './paths.js';
import type { Draft, DrawnEdge, Layout } from './scene.js';
import { NODE, nodeWidth, textWidth } from './text.js';

const LABEL = { height: 18, margin: 16 };

interface Result {
  boxes: Map<string, Box>;
  routeOf(edge: Edge): EdgeLabel | undefined;
}

function runDagre({ items, edges }: Draft, options: GraphLabel): Result {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph(options);
  for (const item of items) {
    graph.setNode(item.key, { width: nodeWidth(item), height: NODE.height });
  }
  for (const { from, to, label } of edges.filter((edge) => edge.from !== edge.to)) {
    const width = label ? textWidth(label, 'note') + LABEL.margin : 0;
    graph.setEdge(from, to, label ? { width, height: LABEL.height, labelpos: 'c' } : {});
  }
  layout(graph);
  const boxes = items.map(({ key }): [string, Box] => {
    const { x = 0, y = 0, width, height } = graph.node(key);
    return [key, { x: x - width / 2, y: y - height / 2, width, height }];
  });
  return { boxes: new Map(boxes), routeOf: ({ from, to }) => graph.edge(from, to) };
}

/** From left to right, in layers whose nodes have one width. */
export function leftToRight(draft: Draft): Layout {
  const { boxes, routeOf } = runDagre(draft, {
    rankdir: 'LR',
    nodesep: GAP.row,
    edgesep: 4,
    ranksep: 56,
  });
  const layerOf = ({ x }: Point): number => Math.round(x);
  const halfWidths = new Map<number, number>();
  for (const [layer, members] of groupBy(boxes.values(), (box) => layerOf(centreOf(box)))) {
    const width = Math.max(...members.map((box) => box.width));
    halfWidths.set(layer, width / 2);
    for (const box of members) Object.assign(box, { x: layer - width / 2, width });
  }
  const edges = draft.edges.flatMap((edge): DrawnEdge[] => {
    const [from, to] = [boxes.get(edge.from), boxes.get(edge.to)];
    if (!from || !to) return [];
    // An edge crosses each layer in a straight line, in the gap that dagre has left for it.
    const direction = Math.sign(to.x - from.x);
    const via = (routeOf(edge)?.points ?? []).slice(1, -1).flatMap((point) => {
      const half = halfWidths.get(layerOf(point));
      if (half === undefined) return [];
      return [-half, half].map((offset) => ({ x: point.x + direction * offset, y: point.y }));
    });
    return [{ ...edge, path: pathBetween(from, to, via) }];
  });
  return { boxes, edges };
}

/** From top to bottom, with room for the edges' labels. */
export function topToBottom(draft: Draft): Layout {
  const { boxes, routeOf } = runDagre(draft, { nodesep: 40, edgesep: 30, ranksep: 56 });
  const edges = draft.edges.flatMap((edge): DrawnEdge[] => {
    const { points, x, y } = routeOf(edge) ?? {};
    const box = boxes.get(edge.from);
    if (!points) return box ? [{ ...edge, path: pathBetween(box, box) }] : [];
    const labelAt = x === undefined || y === undefined ? undefined : { x, y };
    return [{ ...edge, path: roundedPath(points), labelAt }];
  });
  return { boxes, edges };
}
