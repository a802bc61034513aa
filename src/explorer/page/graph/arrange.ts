// Chooses a layout that suits a graph's size.
import { finishingOrder, groupBy, stronglyConnectedComponents } from '../../../model/cycles.js';
import { count } from '../../../model/words.js';
import { withoutImpliedEdges } from '../../../queries/implied-edges.js';
import type { Edge } from '../model.js';
import { GAP, inColumns, rowsFor } from './columns.js';
import { boundsOf } from './geometry.js';
import { leftToRight } from './layered.js';
import type { Draft, Layout } from './scene.js';

/**
 * dagre's time grows with the nodes, and with each layer that an edge crosses. Beyond these limits
 * it takes seconds, and the edges are too dense to follow.
 */
export const LAYERED_LIMITS = { nodes: 300, crossings: 900 };
const LEAST_COLUMNS = 3;

export function arrange(draft: Draft): Layout {
  const linked = new Set(draft.edges.flatMap(({ from, to }) => [from, to]));
  if (linked.size > LAYERED_LIMITS.nodes) return withoutEdges(draft);
  const onCycles = new Set(stronglyConnectedComponents(draft.edges).flat());
  const edges = withoutImpliedEdges(
    draft.edges.map((edge) => ({ ...edge, isOnCycle: onCycles.has(edge) })),
  );
  if (layersCrossed(edges) > LAYERED_LIMITS.crossings) return withoutEdges(draft);

  const layout = leftToRight({ items: draft.items.filter(({ key }) => linked.has(key)), edges });
  // Nodes without edges would all go in the first layer, so they get a block of their own.
  const loose = draft.items.filter(({ key }) => !linked.has(key));
  const { x, y, height } = boundsOf(layout.boxes.values());
  const below = { x, y: y + height + GAP.column };
  const rows = Math.min(rowsFor(loose.length, 1), Math.ceil(loose.length / LEAST_COLUMNS));
  const hidden = draft.edges.length - edges.length;
  const caption = `${count(hidden, 'edge')} hidden where a longer path connects the same nodes. Select a node to see all of its edges.`;
  return {
    boxes: new Map([...layout.boxes, ...inColumns(loose, rows, below)]),
    edges: layout.edges,
    caption: hidden > 0 ? caption : undefined,
  };
}

/** Columns in which a node comes before those that it needs. */
export function withoutEdges({ items, edges }: Draft): Layout {
  const layers = layersOf(edges);
  const layerOf = (key: string): number => layers.get(key) ?? layers.size;
  const sorted = items.toSorted((a, b) => layerOf(a.key) - layerOf(b.key));
  return {
    boxes: new Map(inColumns(sorted, rowsFor(items.length, 1), { x: 0, y: 0 })),
    edges: [],
    caption: `${count(edges.length, 'edge')}: too many to draw at once. Select a node to see its edges, or open it to see only its neighbours.`,
  };
}

/** The length of the longest path to each node, ignoring the edges that close cycles. */
function layersOf(edges: Edge[]): Map<string, number> {
  const outgoing = groupBy(edges, ({ from }) => from);
  const layers = new Map<string, number>();
  const placed = new Set<string>();
  for (const key of finishingOrder(outgoing).reverse()) {
    const layer = layers.get(key) ?? 0;
    layers.set(key, layer);
    placed.add(key);
    for (const { to } of outgoing.get(key) ?? []) {
      if (!placed.has(to)) layers.set(to, Math.max(layers.get(to) ?? 0, layer + 1));
    }
  }
  return layers;
}

function layersCrossed(edges: Edge[]): number {
  const layers = layersOf(edges);
  const span = ({ from, to }: Edge): number =>
    Math.abs((layers.get(to) ?? 0) - (layers.get(from) ?? 0));
  return edges.reduce((sum, edge) => sum + span(edge), 0);
}
