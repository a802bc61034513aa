import {
  alternativesOf,
  ClassValue,
  isFullyUnknown,
  UncertainItem,
  Unknown,
} from '../../evaluator/index.js';
import type { Evaluator, Item, ObjectValue, Value } from '../../evaluator/index.js';
import { isLibraryFile, Trace } from '../../model/index.js';
import type { AbsentBean, Location, ProblemKey, UnknownCause } from '../../model/index.js';
import type { Project } from '../../source/index.js';
import type { Entry, Gap, NestModule } from './graph.js';
import { EarlyReads } from './loading/early-reads.js';
import type { Loader } from './loading/loader.js';
import { tokenName } from './tokens.js';
import { behaviourOf, type Behaviour } from './version.js';

export function entryOf(item: Item, location: Location | undefined): Entry {
  return item instanceof UncertainItem
    ? { value: item.value, uncertainty: item.cause, location }
    : { value: item, location };
}

/** What all parts of one start-up share. */
export class Context {
  readonly trace = new Trace();
  readonly evaluator: Evaluator;
  readonly project: Project;
  readonly behaviour: Behaviour;
  readonly earlyReads: EarlyReads;
  /** In the order in which NestJS creates them. */
  readonly modules: NestModule[] = [];
  /** Each thing that could not be worked out, such as `an import of AppModule`. */
  readonly unknowns: {
    key: ProblemKey;
    what: string;
    cause: UnknownCause;
    location: Location | undefined;
  }[] = [];
  /** The providers that a later one of their token has replaced. */
  readonly overridden: AbsentBean[] = [];
  /** Tokens whose absence has had its error already. */
  readonly reportedTokens = new Set<Value>();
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

  nameOf(token: Value): string {
    return tokenName(this.evaluator, token);
  }

  /** `name` the first time, and then `name#2`. */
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

  /** The elements of a list. One that is wholly unknown has an `Unknown` as its value. */
  entriesOf(list: Value, fallback: Location | undefined): Entry[] {
    if (list === undefined || list === null) return [];
    const items = this.evaluator.itemsOf(list);
    if (items instanceof Unknown) return [{ value: items, location: fallback }];
    return items.flatMap((item, index) =>
      this.expand(entryOf(item, this.evaluator.locateElement(list, index) ?? fallback)),
    );
  }

  /** One entry for each value that it can have. */
  expand(entry: Entry): Entry[] {
    const { value } = entry;
    if (!(value instanceof Unknown) || isFullyUnknown(value)) return [entry];
    return alternativesOf(value).map((each) => ({
      ...entry,
      value: each,
      uncertainty: entry.uncertainty ?? value.cause,
    }));
  }

  /** A module's own list, then that of its dynamic part. */
  listOf(module: NestModule, list: Gap['list']): Entry[] {
    const { evaluator, loader } = this;
    const written = this.metadata(list, module.type) ?? this.failureOf(module);
    const site = loader.primitives.moduleSites.get(module.type) ?? module.location;
    const own = this.entriesOf(written, site);
    if (!module.dynamic) return own;
    const place = module.importedBy[0]?.location ?? site;
    return [...own, ...this.entriesOf(evaluator.get(module.dynamic, list), place)];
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

  /** The lists of a module whose own decorator could not be followed. */
  private failureOf({ type }: NestModule): Unknown | undefined {
    if (!(type instanceof ClassValue) || this.loader.primitives.moduleSites.has(type)) {
      return undefined;
    }
    const failure = type.decorators.find((use) => use.key === undefined && use.failure)?.failure;
    return failure && new Unknown(failure);
  }
}
