import {
  alternativesOf,
  ClassValue,
  isFullyUnknown,
  UncertainItem,
  Unknown,
} from '../../evaluator/index.js';
import type { Item, ObjectValue, Value } from '../../evaluator/index.js';
import { Trace } from '../../model/index.js';
import type { AbsentBean, Location, Problem, UnknownCause } from '../../model/index.js';
import { LoadContext } from '../loading/context.js';
import { EarlyReads } from '../loading/early-reads.js';
import type { Entry, Gap, NestModule, Provider } from './graph.js';
import { FORWARD_REFERENCES, type Effect } from './loading/early-reads.js';
import type { Loader } from './loading/loader.js';
import { behaviourOf, type Behaviour } from './version.js';

export function entryOf(item: Item, location: Location | undefined): Entry {
  return item instanceof UncertainItem
    ? { value: item.value, uncertainty: item.cause, location }
    : { value: item, location };
}

/** The state shared by every phase of one application's start-up. */
export class Context extends LoadContext<Loader> {
  readonly behaviour: Behaviour;
  readonly earlyReads: EarlyReads<Effect>;
  /** In the order in which NestJS creates them. */
  readonly modules: NestModule[] = [];
  /** Providers that were replaced by a later provider with the same token in the same module. */
  readonly overridden: AbsentBean[] = [];
  /** Tokens that already have an error, so that follow-on errors about them are skipped. */
  readonly reportedTokens = new Set<Value>();

  constructor(loader: Loader, loadOrderUncertainty: UnknownCause | undefined) {
    super(loader, loadOrderUncertainty);
    this.behaviour = behaviourOf(loader);
    this.earlyReads = new EarlyReads(this, FORWARD_REFERENCES);
  }

  /** Every provider, controller and other class that the modules instantiate. */
  get instantiated(): Provider[] {
    return this.modules.flatMap((module) => [...module.beans, ...module.injectables.values()]);
  }

  /** Runs work that is no part of start-up. It leaves no steps, and its problems are returned. */
  aside(work: () => void): Problem[] {
    const { trace } = this;
    this.trace = new Trace();
    try {
      work();
      return this.trace.problems;
    } finally {
      this.trace = trace;
    }
  }

  metadata(key: string, target: ObjectValue, member?: string): Value {
    return this.evaluator.metadata.get(key, target, member);
  }

  /** The elements of a list. A wholly unknown list yields one entry whose value is `Unknown`. */
  entriesOf(list: Value, fallback: Location | undefined): Entry[] {
    if (list === undefined || list === null) return [];
    const items = this.evaluator.itemsOf(list);
    if (items instanceof Unknown) return [{ value: items, location: fallback }];
    return items.flatMap((item, index) =>
      this.expand(entryOf(item, this.evaluator.locateElement(list, index) ?? fallback)),
    );
  }

  /** Splits an unknown with known alternatives, such as `x ? A : B`, into uncertain entries. */
  expand(entry: Entry): Entry[] {
    const { value } = entry;
    if (!(value instanceof Unknown) || isFullyUnknown(value)) return [entry];
    return alternativesOf(value).map((each) => ({
      ...entry,
      value: each,
      uncertainty: entry.uncertainty ?? value.cause,
    }));
  }

  /** The entries from the module's `@Module()`, followed by those from its dynamic module. */
  listOf(module: NestModule, list: Gap['list']): Entry[] {
    const { evaluator, loader } = this;
    const written = this.metadata(list, module.type) ?? this.failureOf(module);
    const site = loader.primitives.moduleSites.get(module.type) ?? module.location;
    const own = this.entriesOf(written, site);
    if (!module.dynamic) return own;
    const place = module.importedBy[0]?.location ?? site;
    const added = this.entriesOf(evaluator.get(module.dynamic, list), place);
    return [...own, ...added.map((entry) => ({ ...entry, isDynamic: true }))];
  }

  addGap(
    module: NestModule,
    list: Gap['list'],
    { cause }: Unknown,
    location: Location | undefined,
  ): void {
    module.gaps.push({ list, cause, location });
    this.unknowns.push({
      key: ['entry', module.name, list],
      what: `an entry in the ${list} of ${module.name}`,
      cause,
      location,
    });
  }

  /** The unknown to use as a module's lists if its `@Module()` could not be evaluated. */
  private failureOf({ type }: NestModule): Unknown | undefined {
    if (!(type instanceof ClassValue) || this.loader.primitives.moduleSites.has(type)) {
      return undefined;
    }
    const failure = type.decorators.find((use) => use.key === undefined && use.failure)?.failure;
    return failure && new Unknown(failure);
  }
}
