import type { UnknownCause } from '../../model/index.js';
import type { ImportStyle } from '../../source/module-resolver.js';
import type { Run } from '../run/run.js';
import { ObjectValue, Unknown, type Key, type Property, type Value } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';

/** A module's exports. Names from `export *` are resolved lazily, when they are read. */
export class ExportsObject extends ObjectValue {
  readonly stars: { specifier: string; style: ImportStyle }[] = [];
  /** Set if a statement that may have added exports was cut short. */
  cutShort: UnknownCause | undefined;
  private readonly reExportSources = new Map<string, ObjectValue>();
  /** The names that are being searched for. `undefined` stands for a listing of all names. */
  private readonly searching = new Set<string | undefined>();

  constructor(
    private readonly run: Run,
    readonly owner: ModuleRecord,
  ) {
    super(run.heap, run.realm.object);
    this.safeFromUnknownCode = true;
  }

  override getOwn(key: Key): Property | undefined {
    const own = super.getOwn(key);
    if (own || typeof key !== 'string' || key === 'default' || key === '__esModule') return own;
    const found = this.reExported(key);
    const { cutShort } = this;
    if (found || !cutShort || this.prototype?.getOwn(key)) return found;
    return { value: new Unknown(cutShort), enumerable: true, uncertainty: cutShort };
  }

  private reExported(key: string): Property | undefined {
    const known = this.reExportSources.get(key);
    if (known) return known.getOwn(key);
    return this.searchStars(key, undefined, () => {
      let unknown: Unknown | undefined;
      for (const source of this.sources(key)) {
        if (source instanceof Unknown) unknown ??= source;
        const found = source instanceof ObjectValue ? source.getOwn(key) : undefined;
        if (found && !found.uncertainty) {
          this.reExportSources.set(key, source as ObjectValue);
          return found;
        }
        if (found?.value instanceof Unknown) unknown ??= found.value;
      }
      return unknown && { value: unknown, enumerable: true, uncertainty: unknown.cause };
    });
  }

  override ownKeys(): Key[] {
    const reExported = this.searchStars(undefined, [], () =>
      [...this.sources()].flatMap((source) => {
        if (source instanceof Unknown) this.unknownProperties ??= source.cause;
        return source instanceof ObjectValue ? source.ownKeys() : [];
      }),
    );
    const keys = [
      ...new Set([...super.ownKeys(), ...reExported.filter((key) => key !== 'default')]),
    ];
    const compiler = this.owner.runsInOrder ? this.owner.compiler.summary : undefined;
    // Only tsc's CommonJS output keeps the order of the source.
    const isSorted = compiler && (compiler.name !== 'tsc' || compiler.modules === 'esm');
    return isSorted ? keys.sort((a, b) => (String(a) < String(b) ? -1 : 1)) : keys;
  }

  /** Runs a search of the `export *` sources, guarding against barrels that form a cycle. */
  private searchStars<T>(name: string | undefined, whenNone: T, search: () => T): T {
    if (this.searching.has(name) || this.stars.length === 0) return whenNone;
    this.searching.add(name);
    try {
      return search();
    } finally {
      this.searching.delete(name);
    }
  }

  private *sources(wanted?: string): Generator<Value> {
    const { modules } = this.run;
    for (const { specifier, style } of this.stars) {
      if (wanted !== undefined && !modules.mayExport(specifier, this.owner, style, wanted)) {
        continue;
      }
      yield modules.require(specifier, this.owner, style);
    }
  }
}
