// Selects the nodes and edges that `beans graph` draws, independently of the output format.
import {
  CannotAnalyzeError,
  count,
  groupBy,
  list,
  nearNames,
  stronglyConnectedComponents,
  type Report,
} from '../model/index.js';
import {
  beanGraph,
  moduleGraph,
  type Draft,
  type GraphEdge,
  type GraphNode,
} from './graph-drafts.js';
import { withoutImpliedEdges } from './implied-edges.js';

export type { GraphEdge, GraphNode } from './graph-drafts.js';

export interface Graph {
  title: string;
  nodes: GraphNode[];
  edges: GraphEdge[];
  /** A note that says how many edges are hidden. Absent if none are. */
  caption?: string;
}

export interface GraphOptions {
  of?: 'modules' | 'beans';
  focus?: string;
  /** The maximum distance in edges from the focus or, without a focus, from the root nodes. */
  depth?: number;
  /** Shows the internals of libraries. */
  libraries?: boolean;
  /** Keeps every edge. By default, a graph with 60 or more edges hides A→C when A→B→C exists. */
  allEdges?: boolean;
}

export function graphOf(report: Report, options: GraphOptions): Graph {
  const { focus, depth, libraries = false } = options;
  const drafts = { modules: () => moduleGraph(report), beans: () => beanGraph(report) };
  const has = ({ nodes }: Draft): boolean =>
    nodes.some(({ names }) => focus === undefined || names.includes(focus));
  let draft = drafts[options.of ?? 'modules']();
  // If the focus is not a module, try the bean graph.
  if (!options.of && !has(draft)) draft = drafts.beans();
  if (focus !== undefined && !has(draft)) {
    throw noSuchNode(focus, options.of ? [draft] : [draft, drafts.modules()]);
  }
  for (const node of draft.nodes) node.isFocus = focus !== undefined && node.names.includes(focus);
  for (const edge of stronglyConnectedComponents(draft.edges).flat()) edge.isOnCycle = true;
  const { nodes, edges } = withinDepth(
    normalise(libraries ? draft : collapseLibraries(draft)),
    depth ?? (focus === undefined ? Infinity : 2),
  );
  const focused = new Set(nodes.filter(({ isFocus }) => isFocus).map(({ id }) => id));
  const drawn = options.allEdges ? edges : withoutImpliedEdges(edges, focused);
  const left = edges.length - drawn.length;
  const caption = `${count(left, 'edge')} hidden, because a longer path connects the same nodes. --all-edges draws them.`;
  return {
    title: report.application.name,
    nodes,
    edges: drawn,
    caption: left > 0 ? caption : undefined,
  };
}

function noSuchNode(focus: string, drafts: Draft[]): CannotAnalyzeError {
  const near = nearNames(
    focus,
    drafts.flatMap(({ nodes }) => nodes.map(({ label }) => label)),
  );
  return new CannotAnalyzeError(
    `--focus names ${focus}, which is not in the graph.`,
    near.length > 0
      ? `Did you mean ${list(near, 'or')}?`
      : '"beans list" shows the beans and their modules.',
  );
}

/**
 * Keeps only the library nodes that are in focus, or adjacent to the project's own nodes or the
 * focus. Merges library nodes that have the same label and note.
 */
function collapseLibraries({ nodes, edges }: Draft): Draft {
  const isOpen = new Set(
    nodes.filter(({ isLibrary, isFocus }) => !isLibrary || isFocus).map(({ id }) => id),
  );
  const kept = edges.filter(({ from, to }) => isOpen.has(from) || isOpen.has(to));
  const touched = new Set([...isOpen, ...kept.flatMap(({ from, to }) => [from, to])]);
  const groups = groupBy(
    nodes.filter(({ id }) => touched.has(id)),
    ({ id, label, note, isLibrary }) => (isLibrary ? JSON.stringify([label, note]) : id),
  );
  const representatives = new Map(
    [...groups.values()].flatMap((group) => group.map(({ id }) => [id, group[0]?.id ?? id])),
  );
  return {
    nodes: [...groups.values()].flatMap((group) => group.slice(0, 1)),
    edges: kept.map((edge) => ({
      ...edge,
      from: representatives.get(edge.from) ?? edge.from,
      to: representatives.get(edge.to) ?? edge.to,
    })),
  };
}

/** Marks the nodes that are on a cycle, and drops duplicate and dangling edges. */
function normalise({ nodes, edges }: Draft): Draft {
  const ids = new Set(nodes.map(({ id }) => id));
  const marked = edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
  const members = new Set(marked.filter(({ isOnCycle }) => isOnCycle).map(({ from }) => from));
  const distinct = groupBy(marked, ({ from, to }) => JSON.stringify([from, to]));
  return {
    nodes: nodes.map((node) => ({ ...node, isOnCycle: members.has(node.id) })),
    edges: [...distinct.values()].flatMap((same) => same.slice(0, 1)),
  };
}

/**
 * The subgraph within `depth` edges of the focus, in either direction. Without a focus, the
 * subgraph within `depth` edges of the root nodes.
 */
function withinDepth({ nodes, edges }: Draft, depth: number): Draft {
  if (depth === Infinity) return { nodes, edges };
  const focus = nodes.filter(({ isFocus }) => isFocus);
  const targets = new Set(edges.map(({ to }) => to));
  const tops = nodes.filter(({ id }, index) => index === 0 || !targets.has(id));
  const starts = (focus.length > 0 ? focus : tops).map(({ id }) => id);
  const directions =
    focus.length > 0
      ? ([
          ['from', 'to'],
          ['to', 'from'],
        ] as const)
      : ([['from', 'to']] as const);
  const near = new Set<string>();
  for (const [source, target] of directions) {
    const next = groupBy(edges, (edge) => edge[source]);
    const distances = new Map(starts.map((id) => [id, 0]));
    for (const [id, distance] of distances) {
      near.add(id);
      for (const edge of distance < depth ? (next.get(id) ?? []) : []) {
        if (!distances.has(edge[target])) distances.set(edge[target], distance + 1);
      }
    }
  }
  return {
    nodes: nodes.filter(({ id }) => near.has(id)),
    edges: edges.filter(({ from, to }) => near.has(from) && near.has(to)),
  };
}
