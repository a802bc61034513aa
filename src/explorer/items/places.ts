// Finds the beans and modules that a problem is about, by the places in the source that it names.
import { beanName, groupBy, type CycleLink, type Location } from '../../model/index.js';
import { entryOf } from '../../queries/places.js';
import { beanKey, moduleKey, type Catalog } from './catalog.js';

interface Place {
  key: string;
  kind: 'bean' | 'module';
  name: string;
  location: Location | undefined;
}

const startOf = (location: Location | undefined): string | undefined =>
  location && `${location.file}:${location.line}:${location.column}`;

export class Places {
  /** Where beans and modules are declared or listed. */
  private readonly declarations: Map<string | undefined, Place[]>;
  /** Where beans inject others, and modules import others. */
  private readonly edges: Map<string | undefined, Place[]>;
  private readonly named: Map<string, Place[]>;

  constructor({ report, modules }: Catalog) {
    const declarations: Place[] = [];
    const edges: Place[] = [];
    for (const bean of report.beans) {
      const owner = { key: beanKey(bean.id), kind: 'bean', name: beanName(bean) } as const;
      for (const location of [bean.location, entryOf(bean)]) {
        declarations.push({ ...owner, location });
      }
      for (const { location } of bean.dependencies) edges.push({ ...owner, location });
    }
    for (const { id, simpleName, location, importChains } of modules.values()) {
      declarations.push({ key: moduleKey(id), kind: 'module', name: simpleName, location });
      for (const { from = '', links } of importChains) {
        const importer = modules.get(from);
        if (!importer) continue;
        const owner = { key: moduleKey(from), kind: 'module', name: importer.simpleName } as const;
        for (const link of links) edges.push({ ...owner, location: link.location });
      }
    }
    this.declarations = byStart(declarations);
    this.edges = byStart(edges);
    this.named = groupBy(declarations, ({ name }) => name);
  }

  keysAt(location: Location | undefined): string[] {
    const start = startOf(location);
    const places = this.declarations.get(start) ?? this.edges.get(start) ?? [];
    return places.map(({ key }) => key);
  }

  /** For each link of a cycle, the bean or module that it starts at, if exactly one fits. */
  membersOf(cycle: CycleLink[]): (string | undefined)[] {
    const byEdge = cycle.map(({ from, location }) =>
      onlyOne((this.edges.get(startOf(location)) ?? []).filter(({ name }) => name === from)),
    );
    // Start-up may have stopped before it recorded the edge that closes the cycle.
    const kind = byEdge.find(Boolean)?.kind;
    const byDeclaration = ({ from, location }: CycleLink): Place | undefined =>
      onlyOne(
        (this.named.get(from) ?? []).filter(
          (place) => place.kind === (kind ?? place.kind) && place.location?.file === location?.file,
        ),
      );
    return cycle.map((link, index) => (byEdge[index] ?? byDeclaration(link))?.key);
  }
}

const onlyOne = (places: Place[]): Place | undefined =>
  new Set(places.map(({ key }) => key)).size === 1 ? places[0] : undefined;

const byStart = (places: Place[]): Map<string | undefined, Place[]> =>
  groupBy(
    places.filter(({ location }) => location),
    ({ location }) => startOf(location),
  );
