// The ways from the application down to a configuration class or module.
import { finishingOrder, groupBy } from '../model/index.js';
import type { ChainLink, Edge, ImportChain, Report } from '../model/index.js';

/** Stands above the application's own class. */
const TOP = '';

type Way = Edge<string> & ImportChain & { from: string };

/** A line of the tree of all ways. */
export interface WayLine extends ChainLink {
  depth: number;
  /** Set where what lies below it has been shown already. */
  repeated?: boolean;
}

export class Chains {
  private readonly into: Map<string, Way[]>;
  /** The last stretch of the shortest way to each. */
  private readonly best = new Map<string, Way>();
  /** Those to which a way may lead through a ring, and so not be counted. */
  private readonly undercounted = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor({ configurationClasses }: Report) {
    const skipped = new Set(
      configurationClasses.filter((each) => each.skipped).map(({ id }) => id),
    );
    const ways = configurationClasses.flatMap(({ id: to, importChains }) =>
      importChains
        .map((chain) => ({ ...chain, from: chain.from ?? TOP, to }))
        // What hangs on a skipped class alone still has to say how it would have come.
        .filter(({ from }, index) => index === 0 || !skipped.has(from)),
    );
    const outOf = groupBy(ways, ({ from }) => from);
    const order = finishingOrder(outOf, [TOP]).reverse();
    const position = new Map(order.map((id, index) => [id, index]));
    this.into = groupBy(ways, ({ to }) => to);
    for (const [index, id] of order.entries()) {
      let count = id === TOP ? 1 : 0;
      for (const { from } of this.into.get(id) ?? []) {
        // Counting the ways through rings exactly takes exponential time.
        const isBack = (position.get(from) ?? Infinity) >= index;
        if (isBack || this.undercounted.has(from)) this.undercounted.add(id);
        if (!isBack) count += this.counts.get(from) ?? 0;
      }
      this.counts.set(id, Math.min(Number.MAX_SAFE_INTEGER, count));
    }
    this.findShortest(outOf);
  }

  /** The links from the application down to a class. */
  shortestTo(id: string | undefined): ChainLink[] {
    const stretches: ChainLink[][] = [];
    for (let way = this.best.get(id ?? TOP); way; way = this.best.get(way.from)) {
      stretches.push(way.links);
    }
    return stretches.reverse().flat();
  }

  /** The whole of a chain, of which a report has the last stretch. */
  complete({ from, links }: ImportChain): ChainLink[] {
    return [...this.shortestTo(from), ...links];
  }

  countTo(id: string | undefined): number {
    return this.counts.get(id ?? TOP) ?? 1;
  }

  isUndercounted(id: string | undefined): boolean {
    return this.undercounted.has(id ?? TOP);
  }

  /** All ways to a class, and then `last`, as a tree in which each subtree is spelt out once. */
  treeTo(id: string | undefined, last: ChainLink[]): WayLine[] {
    const above = new Set([id ?? TOP]);
    for (const each of above) for (const { from } of this.into.get(each) ?? []) above.add(from);
    const outOf = groupBy(
      [...above].flatMap((each) => this.into.get(each) ?? []),
      ({ from }) => from,
    );
    const lines: WayLine[] = [];
    const shown = new Set<string>();
    const stack = (outOf.get(TOP) ?? []).map((way) => ({ way, depth: 0 })).reverse();
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { way, depth } = top;
      const isEnd = way.to === id;
      const repeated = shown.has(way.to) && !isEnd;
      const links = isEnd ? [...way.links, ...last] : way.links;
      shown.add(way.to);
      lines.push(
        ...links.map((link, index) => ({
          ...link,
          depth: depth + index,
          repeated: (repeated && index === links.length - 1) || undefined,
        })),
      );
      const below = repeated || isEnd ? [] : (outOf.get(way.to) ?? []);
      stack.push(...below.map((next) => ({ way: next, depth: depth + links.length })).reverse());
    }
    return lines.length > 0 ? lines : last.map((link, depth) => ({ ...link, depth }));
  }

  /** Breadth first, and by certain ways first. Among equals, the one that start-up took wins. */
  private findShortest(outOf: Map<string, Way[]>): void {
    const depths = new Map([[TOP, 0]]);
    for (const includesUncertain of [false, true]) {
      for (const [id, depth] of depths) {
        for (const way of outOf.get(id) ?? []) {
          if (depths.has(way.to) || (way.unknown && !includesUncertain)) continue;
          const taken = this.into.get(way.to)?.[0];
          const isAsShort = taken && !taken.unknown && depths.get(taken.from) === depth;
          this.best.set(way.to, isAsShort ? taken : way);
          depths.set(way.to, depth + 1);
        }
      }
    }
  }
}
