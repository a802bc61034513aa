// Indexes the page's data.
import { groupBy } from '../../model/cycles.js';
import type { ExplorerData, Item, ItemKind, Link, SourceFile } from '../data.js';

export type Edge = Link & { from: string };

export class Model {
  private readonly items: Map<string, Item>;
  private readonly kinds: Map<ItemKind, Item[]>;
  private readonly members: Map<string | undefined, Item[]>;
  private readonly outgoing: Map<string, Edge[]>;
  private readonly incoming: Map<string, Edge[]>;
  private readonly problems: Map<string, { problem: Item }[]>;
  private readonly sources: Map<string, SourceFile['lines']>;

  constructor(readonly data: ExplorerData) {
    const { items, sources } = data;
    this.items = new Map(items.map((item) => [item.key, item]));
    this.kinds = groupBy(items, ({ kind }) => kind);
    this.members = groupBy(items, ({ container }) => container);
    const edges = items
      .flatMap(({ key, links = [], edges: drawn = [] }): Edge[] => [
        ...links.map((link) => ({ ...link, from: key })),
        ...drawn
          .filter(({ style }) => style === 'broken')
          .map(({ from, to, style }) => ({ from, to, style })),
      ])
      .filter(({ to }) => this.items.has(to));
    this.outgoing = groupBy(edges, ({ from }) => from);
    this.incoming = groupBy(edges, ({ to }) => to);
    this.problems = groupBy(
      this.ofKind('problem').flatMap((problem) =>
        (problem.subjects ?? []).map((subject) => ({ problem, subject })),
      ),
      ({ subject }) => subject,
    );
    this.sources = new Map(sources.map(({ file, lines }) => [file, lines]));
  }

  get(key: string | undefined): Item | undefined {
    return key === undefined ? undefined : this.items.get(key);
  }

  ofKind(kind: ItemKind): Item[] {
    return this.kinds.get(kind) ?? [];
  }

  /** The beans of a module, or the modules of a library. */
  membersOf(key: string): Item[] {
    return this.members.get(key) ?? [];
  }

  edgesFrom(key: string): Edge[] {
    return this.outgoing.get(key) ?? [];
  }

  edgesTo(key: string): Edge[] {
    return this.incoming.get(key) ?? [];
  }

  /** Errors first. */
  problemsOf(key: string): Item[] {
    return (this.problems.get(key) ?? []).map(({ problem }) => problem);
  }

  /** The modules on an item's import chain, starting at the application, and then the item. */
  chainTo(item: Item): Item[] {
    const chain = [item];
    for (let each = this.get(item.importer); each; each = this.get(each.importer)) chain.push(each);
    return chain.reverse();
  }

  /** The item itself if `isDrawn`, or else the nearest module or library around it that is. */
  standIn(key: string, isDrawn: (item: Item) => boolean): string | undefined {
    let item = this.get(key);
    while (item && !isDrawn(item)) item = this.get(item.container);
    return item?.key;
  }

  /** What a click on a node selects. A node that only a problem draws selects that problem. */
  targetOf(item: Item): Item {
    const isPartOfProblem = item.kind === 'missing' || item.kind === 'member';
    return (isPartOfProblem && this.problemsOf(item.key)[0]) || item;
  }

  /** The known lines of a file that are at most one away from `line`. */
  linesAround(file: string, line: number): SourceFile['lines'] {
    return (this.sources.get(file) ?? [])
      .filter(([number]) => Math.abs(number - line) <= 1)
      .sort(([a], [b]) => a - b);
  }
}
