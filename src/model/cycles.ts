// Cycle detection in directed graphs. Nothing here recurses: a path may have thousands of edges.

export interface Edge<N> {
  from: N;
  to: N;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The edges that are part of a cycle, grouped by strongly connected component. */
export function stronglyConnectedComponents<N, E extends Edge<N>>(edges: readonly E[]): E[][] {
  const outgoing = groupBy(edges, ({ from }) => from);
  const incoming = groupBy(edges, ({ to }) => to);
  const leaders = new Map<N, N>();
  // Kosaraju's algorithm: take the nodes in reverse finishing order. The unassigned nodes that can
  // reach a node form its component.
  for (const leader of finishingOrder(outgoing).reverse()) {
    if (leaders.has(leader)) continue;
    const members = new Set([leader]);
    for (const member of members) {
      leaders.set(member, leader);
      for (const { from } of incoming.get(member) ?? []) if (!leaders.has(from)) members.add(from);
    }
  }
  const inner = edges.filter(({ from, to }) => leaders.get(from) === leaders.get(to));
  return [...groupBy(inner, ({ from }) => leaders.get(from)).values()];
}

/** Depth-first post-order: each node follows the nodes that it reaches, except within a cycle. */
export function finishingOrder<N>(
  outgoing: Map<N, Edge<N>[]>,
  starts: Iterable<N> = outgoing.keys(),
): N[] {
  const finished: N[] = [];
  const entered = new Set<N>();
  const path: { node: N; next: number }[] = [];
  const enter = (node: N): void => {
    if (!entered.has(node)) path.push({ node, next: 0 });
    entered.add(node);
  };
  for (const start of starts) {
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const edge = outgoing.get(top.node)?.[top.next];
      top.next += 1;
      if (edge) {
        enter(edge.to);
      } else {
        finished.push(top.node);
        path.pop();
      }
    }
  }
  return finished;
}

/** The shortest path from `start` to a goal node, or `undefined` if there is none. */
export function shortestPath<N, E extends Edge<N>>(
  outgoing: Map<N, E[]>,
  start: N,
  isGoal: (node: N) => boolean,
): E[] | undefined {
  const arrivals = new Map<N, E | undefined>([[start, undefined]]);
  for (const node of arrivals.keys()) {
    if (isGoal(node)) {
      const path: E[] = [];
      for (let edge = arrivals.get(node); edge; edge = arrivals.get(edge.from)) path.push(edge);
      return path.reverse();
    }
    for (const edge of outgoing.get(node) ?? []) {
      if (!arrivals.has(edge.to)) arrivals.set(edge.to, edge);
    }
  }
  return undefined;
}

/**
 * A strongly connected component can have exponentially many cycles, so only this many are listed.
 */
const MAX_CYCLES = 200;

/** Shortest cycles in a component that together cover the `wanted` edges, up to `MAX_CYCLES`. */
export function cyclesThrough<N, E extends Edge<N>>(component: E[], wanted = component): E[][] {
  const outgoing = groupBy(component, ({ from }) => from);
  const covered = new Set<E>();
  const cycles: E[][] = [];
  for (const edge of wanted) {
    if (covered.has(edge) || cycles.length === MAX_CYCLES) continue;
    const cycle = [edge, ...(shortestPath(outgoing, edge.to, (node) => node === edge.from) ?? [])];
    for (const each of cycle) covered.add(each);
    cycles.push(cycle);
  }
  return cycles;
}
