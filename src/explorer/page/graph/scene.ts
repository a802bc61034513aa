// A scene is one view of the graph, laid out and ready to draw.
import type { Item } from '../../data.js';
import type { Edge } from '../model.js';
import type { Box, Point } from './geometry.js';

/** The nodes and edges of a view, before they have positions. */
export interface Draft {
  items: Item[];
  edges: Edge[];
}

export interface DrawnEdge extends Edge {
  /** SVG path data. */
  path: string;
  /** The centre of its label. */
  labelAt?: Point;
}

export interface Layout {
  boxes: Map<string, Box>;
  edges: DrawnEdge[];
  /** Says which edges are left out. */
  caption?: string;
}

export interface Scene extends Layout {
  title: string;
  /** The key of the node to keep in sight if the whole scene is too large to read. */
  anchor?: string;
  /** The key of the open module or library. Nodes from outside it are drawn differently. */
  container?: string;
  /** Set if it holds only the selection, its import chain and its neighbours. */
  isAllHighlight?: boolean;
}

export const edgeId = ({ from, to }: Edge): string => `${from}\n${to}`;

/** The first edge between each two nodes. */
export const distinctEdges = <E extends Edge>(edges: E[]): E[] =>
  [...new Map(edges.toReversed().map((edge) => [edgeId(edge), edge])).values()].reverse();
