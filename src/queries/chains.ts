// The import chains from the application to each configuration class or module.
import { finishingOrder, groupBy } from '../model/index.js';
import type { ChainLink, Edge, ImportChain, Report } from '../model/index.js';

/** The id of a virtual root node, whose child is the application's own class. */
const TOP = '';

type Segment = Edge<string> & ImportChain & { from: string };

/** One line of the tree of all import chains. */
export interface WayLine extends ChainLink {
  depth: number;
  /** Set if its subtree is omitted because it appears earlier in the tree. */
  repeated?: boolean;
}

export class Chains {
  private readonly into: Map<string, Segment[]>;
  /** By class id: the last segment of the shortest chain to that class. */
  private readonly best = new Map<string, Segment>();
  /** The classes whose count may be too low, because chains through a cycle are not counted. */
  private readonly undercounted = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor({ configurationClasses }: Report) {
    const skipped = new Set(
      configurationClasses.filter((each) => each.skipped).map(({ id }) => id),
    );
    const segments = configurationClasses.flatMap(({ id: to, importChains }) =>
      importChains
        .map((chain) => ({ ...chain, from: chain.from ?? TOP, to }))
        // Ignore imports by skipped classes, but always keep the first chain, so that a class whose
        // only importer was skipped can still show how it would have been reached.
        .filter(({ from }, index) => index === 0 || !skipped.has(from)),
    );
    const outOf = groupBy(segments, ({ from }) => from);
    const order = finishingOrder(outOf, [TOP]).reverse();
    const position = new Map(order.map((id, index) => [id, index]));
    this.into = groupBy(segments, ({ to }) => to);
    for (const [index, id] of order.entries()) {
      let count = id === TOP ? 1 : 0;
      for (const { from } of this.into.get(id) ?? []) {
        // Back edges are ignored: counting chains through cycles exactly takes exponential time.
        const isBack = (position.get(from) ?? Infinity) >= index;
        if (isBack || this.undercounted.has(from)) this.undercounted.add(id);
        if (!isBack) count += this.counts.get(from) ?? 0;
      }
      this.counts.set(id, Math.min(Number.MAX_SAFE_INTEGER, count));
    }
    this.findShortest(outOf);
  }

  /** The shortest chain from the application to a class. */
  shortestTo(id: string | undefined): ChainLink[] {
    const segments: ChainLink[][] = [];
    for (let segment = this.best.get(id ?? TOP); segment; segment = this.best.get(segment.from)) {
      segments.push(segment.links);
    }
    return segments.reverse().flat();
  }

  /** The id of the class before this one on its shortest chain. Absent for the application. */
  importerOf(id: string): string | undefined {
    const from = this.best.get(id)?.from;
    return from === TOP ? undefined : from;
  }

  /** Expands the last segment of a chain, which is all that a report stores, to the full chain. */
  complete({ from, links }: ImportChain): ChainLink[] {
    return [...this.shortestTo(from), ...links];
  }

  countTo(id: string | undefined): number {
    return this.counts.get(id ?? TOP) ?? 1;
  }

  isUndercounted(id: string | undefined): boolean {
    return this.undercounted.has(id ?? TOP);
  }

  /** All chains to a class, each followed by `last`, as a tree that shows each subtree once. */
  treeTo(id: string | undefined, last: ChainLink[]): WayLine[] {
    const above = new Set([id ?? TOP]);
    for (const each of above) for (const { from } of this.into.get(each) ?? []) above.add(from);
    const outOf = groupBy(
      [...above].flatMap((each) => this.into.get(each) ?? []),
      ({ from }) => from,
    );
    const lines: WayLine[] = [];
    const shown = new Set<string>();
    const stack = (outOf.get(TOP) ?? []).map((segment) => ({ segment, depth: 0 })).reverse();
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { segment, depth } = top;
      const isEnd = segment.to === id;
      const repeated = shown.has(segment.to) && !isEnd;
      const links = isEnd ? [...segment.links, ...last] : segment.links;
      shown.add(segment.to);
      lines.push(
        ...links.map((link, index) => ({
          ...link,
          depth: depth + index,
          repeated: (repeated && index === links.length - 1) || undefined,
        })),
      );
      const below = repeated || isEnd ? [] : (outOf.get(segment.to) ?? []);
      stack.push(
        ...below.map((next) => ({ segment: next, depth: depth + links.length })).reverse(),
      );
    }
    return lines.length > 0 ? lines : last.map((link, depth) => ({ ...link, depth }));
  }

  /**
   * Breadth-first search that follows uncertain imports only to classes that certain ones do not
   * reach. Among chains of equal length, it prefers the one that start-up used.
   */
  private findShortest(outOf: Map<string, Segment[]>): void {
    const depths = new Map([[TOP, 0]]);
    for (const includesUncertain of [false, true]) {
      for (const [id, depth] of depths) {
        for (const segment of outOf.get(id) ?? []) {
          if (depths.has(segment.to) || (segment.unknown && !includesUncertain)) continue;
          const taken = this.into.get(segment.to)?.[0];
          const isAsShort = taken && !taken.unknown && depths.get(taken.from) === depth;
          this.best.set(segment.to, isAsShort ? taken : segment);
          depths.set(segment.to, depth + 1);
        }
      }
    }
  }
}
