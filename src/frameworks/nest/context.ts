import {
  alternativesOf,
  ClassValue,
  isFullyUnknown,
  UncertainItem,
  Unknown,
} from '../../evaluator/index.js';
import type { Evaluator, Item, ObjectValue, Value } from '../../evaluator/index.js';
import { isLibraryFile, Trace } from '../../model/index.js';
import type { AbsentBean, Location, Problem, ProblemKey, UnknownCause } from '../../model/index.js';
import type { Project } from '../../source/index.js';
import type { Entry, Gap, NestModule, Provider } from './graph.js';
import { EarlyReads } from './loading/early-reads.js';
import type { Loader } from './loading/loader.js';
import { tokenName } from './tokens.js';
import { behaviourOf, type Behaviour } from './version.js';

export function entryOf(item: Item, location: Location | undefined): Entry {
  return item instanceof UncertainItem
    ? { value: item.value, uncertainty: item.cause, location }
    : { value: item, location };
}

/** The state shared by every phase of one application's start-up. */
export class Context {
  trace = new Trace();
  readonly evaluator: Evaluator;
  readonly project: Project;
  readonly behaviour: Behaviour;
  readonly earlyReads: EarlyReads;
  /** In the order in which NestJS creates them. */
  readonly modules: NestModule[] = [];
  /**
   * List entries and tokens that are unknown. `what` describes one for the warning, such as "an
   * entry in the imports of AppModule".
   */
  readonly unknowns: {
    key: ProblemKey;
    what: string;
    cause: UnknownCause;
    location: Location | undefined;
  }[] = [];
  /** Providers that were replaced by a later provider with the same token in the same module. */
  readonly overridden: AbsentBean[] = [];
  /** Tokens that already have an error, so that follow-on errors about them are skipped. */
  readonly reportedTokens = new Set<Value>();
  /** The same, for the specifiers of imports. */
  readonly reportedImports = new Set<string>();
  private readonly ids = new Map<string, number>();

  constructor(
    readonly loader: Loader,
    /** Set when the files were not loaded from the application's own entry file. */
    readonly loadOrderUncertainty: UnknownCause | undefined,
  ) {
    this.evaluator = loader.evaluator;
    this.project = loader.project;
    this.behaviour = behaviourOf(loader);
    this.earlyReads = new EarlyReads(this);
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

  nameOf(token: Value): string {
    return tokenName(this.evaluator, token);
  }

  /** Returns `name` the first time, then `name#2`, `name#3` and so on. */
  uniqueId(name: string): string {
    const count = (this.ids.get(name) ?? 0) + 1;
    this.ids.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  }

  isOwn(location: Location | undefined): boolean {
    return location !== undefined && !isLibraryFile(location.file);
  }

  isOwnClass(value: Value): value is ClassValue {
    return value instanceof ClassValue && this.isOwn(this.evaluator.locate(value));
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
