import { groupBy, shortestPath, type Edge } from '../model/cycles.js';

/**
 * The edge counts at which a graph is reduced. A smaller one is readable, a larger one too slow.
 */
const REDUCTION_RANGE = { from: 60, to: 5000 };

/** A transitive reduction that keeps the edges on cycles and the edges to or from the focus. */
export function withoutImpliedEdges<E extends Edge<string> & { isOnCycle?: boolean }>(
  edges: E[],
  focus: ReadonlySet<string> = new Set(),
): E[] {
  if (edges.length < REDUCTION_RANGE.from || edges.length > REDUCTION_RANGE.to) return edges;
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
