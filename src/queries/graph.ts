// What a picture of a report shows, before any format.
import {
  CannotAnalyzeError,
  count,
  groupBy,
  list,
  nearNames,
  shortestPath,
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

export type { GraphEdge, GraphNode } from './graph-drafts.js';

export interface Graph {
  title: string;
  nodes: GraphNode[];
  edges: GraphEdge[];
  /** What a reader has to know of what is not drawn. */
  caption?: string;
}

export interface GraphOptions {
  of?: 'modules' | 'beans';
  focus?: string;
  /** How many edges away from the focus, or else from the top. */
  depth?: number;
  /** Unfolds the libraries. */
  libraries?: boolean;
  /** Keeps the edges that a crowded graph would lose. */
  allEdges?: boolean;
}

export function graphOf(report: Report, options: GraphOptions): Graph {
  const { focus, depth, libraries = false } = options;
  const drafts = { modules: () => moduleGraph(report), beans: () => beanGraph(report) };
  const has = ({ nodes }: Draft): boolean =>
    nodes.some(({ names }) => focus === undefined || names.includes(focus));
  let draft = drafts[options.of ?? 'modules']();
  // A focus that names no module asks for beans.
  if (!options.of && !has(draft)) draft = drafts.beans();
  if (focus !== undefined && !has(draft)) {
    throw noSuchNode(focus, options.of ? [draft] : [draft, drafts.modules()]);
  }
  for (const node of draft.nodes) node.isFocus = focus !== undefined && node.names.includes(focus);
  for (const edge of stronglyConnectedComponents(draft.edges).flat()) edge.isOnCycle = true;
  const { nodes, edges } = around(
    tidy(libraries ? draft : fold(draft)),
    depth ?? (focus === undefined ? Infinity : 2),
  );
  const drawn = options.allEdges ? edges : thinned({ nodes, edges });
  const left = edges.length - drawn.length;
  const caption = `${count(left, 'edge')} left out, where a longer path leads the same way. --all-edges draws them.`;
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

/** Keeps of a library only what the project's own code touches, and each such name once. */
function fold({ nodes, edges }: Draft): Draft {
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

/** Marks the nodes of rings, and keeps one edge between any two that are there. */
function tidy({ nodes, edges }: Draft): Draft {
  const ids = new Set(nodes.map(({ id }) => id));
  const marked = edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
  const members = new Set(marked.filter(({ isOnCycle }) => isOnCycle).map(({ from }) => from));
  const distinct = groupBy(marked, ({ from, to }) => JSON.stringify([from, to]));
  return {
    nodes: nodes.map((node) => ({ ...node, isOnCycle: members.has(node.id) })),
    edges: [...distinct.values()].flatMap((same) => same.slice(0, 1)),
  };
}

/** What the focus leads to and what leads to it, or else what lies below the top. */
function around({ nodes, edges }: Draft, depth: number): Draft {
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

/** Fewer edges than the first can be read as they are. Thinning more than the second is too slow. */
const CROWDED = { from: 60, to: 5000 };

/** A transitive reduction, which spares rings and the focus's own edges. */
function thinned({ nodes, edges }: Draft): GraphEdge[] {
  if (edges.length < CROWDED.from || edges.length > CROWDED.to) return edges;
  const focus = new Set(nodes.filter(({ isFocus }) => isFocus).map(({ id }) => id));
  const outgoing = groupBy(edges, ({ from }) => from);
  return edges.filter((edge) => {
    const { from, to, isOnCycle } = edge;
    if (isOnCycle || focus.has(from) || focus.has(to)) return true;
    const all = outgoing.get(from) ?? [];
    outgoing.set(
      from,
      all.filter((each) => each !== edge),
    );
    const isImplied = shortestPath(outgoing, from, (node) => node === to) !== undefined;
    if (!isImplied) outgoing.set(from, all);
    return !isImplied;
  });
}
