import { AsyncLocalStorage } from 'node:async_hooks';
import { ONLY_ON_FIRST_USE, withoutPath } from '../../../model/index.js';
import type {
  Dependency,
  LifecycleCall,
  Location,
  Problem,
  UnknownCause,
} from '../../../model/index.js';
import { ancestorsOf, type Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Annotations } from '../metadata/annotations.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { withoutAmpersand } from '../registry.js';
import { runTask, subtask, waitFor, wrapSteps, type Task } from '../task.js';
import { ContainerError, UnknownValue, UserObject, type Plain } from '../user-code/runtime.js';
import { BeanCreator } from './bean-creator.js';
import { BeanDisposer } from './bean-disposer.js';
import { BeanInitializer } from './bean-initializer.js';
import type { Choice } from './candidates.js';
import { Creation, type Request } from './creation.js';
import { circularDependency, SkippedCycle } from './cycles.js';
import { FactoryBeans } from './factory-beans.js';
import { contextClosed, unfinishedBean } from './timing-problems.js';

interface Singleton {
  object: Plain;
  /** The class of the original instance, before any post-processor replaced it. */
  type: ClassMetadata | undefined;
  /** The class of the object that a post-processor has put in its place. */
  replacedBy?: ClassMetadata;
  /** Set if a test has supplied the object. */
  isOverride?: boolean;
  /** If that object replaces the product of a `FactoryBean`: the product's type. */
  product?: Type;
  uncertainty?: UnknownCause;
}

/** Spring's `DefaultListableBeanFactory`: creates each bean when it is first requested. */
export class BeanFactory {
  readonly initializer: BeanInitializer;
  readonly disposer: BeanDisposer;
  readonly factoryBeans: FactoryBeans;
  allowCircularReferences = false;
  /** Set once the definitions are final and only bean creation remains. */
  frozen = false;
  /** Set after start-up, when analysis creates the remaining beans to check their wiring. */
  onDemand = false;
  /**
   * Returns the last class that imported `type`. Undefined until configuration classes are
   * enhanced, which is also when full mode starts to work.
   */
  importingClassFor: ((type: ClassMetadata) => ClassMetadata | undefined) | undefined;
  /** Checks to run after start-up, such as resolving lazy injection points. */
  readonly afterStartUp: (() => void)[] = [];
  /** For each bean, the providers that can give it. */
  readonly lookUps = new Map<string, Dependency[]>();
  private readonly creator: BeanCreator;
  private readonly singletons = new Map<string, Singleton>();
  /** Tracks the bean in creation across `await`, so that look-ups are attributed to it. */
  private readonly creationStore = new AsyncLocalStorage<Creation>();
  private readonly inCreation = new Set<Creation>();
  private readonly singletonsInCreation = new Map<string, Creation>();
  private readonly dependencies = new Map<string, Map<string, Dependency>>();
  /** The life-cycle calls of every bean that has been created, by bean name. */
  private readonly lifecycles = new Map<string, LifecycleCall[]>();

  constructor(private readonly context: Context) {
    this.creator = new BeanCreator(context);
    this.initializer = new BeanInitializer(context);
    this.disposer = new BeanDisposer(context);
    this.factoryBeans = new FactoryBeans(context);
  }

  /** The bean in creation that the running code belongs to. */
  get current(): Creation | undefined {
    const creation = this.creationStore.getStore();
    return creation?.isOver ? undefined : creation;
  }

  /** The most recently requested bean that is still in creation. */
  get latest(): Creation | undefined {
    return [...this.inCreation].at(-1);
  }

  enhanceConfigurationClasses(importingClassFor: BeanFactory['importingClassFor']): void {
    this.importingClassFor = importingClassFor;
  }

  contains(name: string): boolean {
    return this.context.registry.find(name) !== undefined || this.isCreated(name);
  }

  isCreated(name: string): boolean {
    return this.singletons.has(withoutAmpersand(name));
  }

  isOverridden(name: string): boolean {
    return this.singletons.get(name)?.isOverride === true;
  }

  /** The singleton as it is now, without creating it. For a `FactoryBean`, it is the factory. */
  existing(name: string): Plain {
    return this.singletons.get(withoutAmpersand(name))?.object;
  }

  /** The class of the object that a post-processor has put in a singleton's place. */
  replacementOf(name: string): ClassMetadata | undefined {
    return this.factoryBeans.has(name) ? undefined : this.singletons.get(name)?.replacedBy;
  }

  /** The class of the bean's own instance, before any post-processor replaced it. */
  classOf(name: string): ClassMetadata | undefined {
    const { classes, registry } = this.context;
    return (
      this.singletons.get(withoutAmpersand(name))?.type ??
      classes.classOf(registry.find(name)?.type)
    );
  }

  uncertaintyOf(name: string): UnknownCause | undefined {
    return this.context.registry.find(name)?.unknown ?? this.singletons.get(name)?.uncertainty;
  }

  /** The types of what a name gives. For a `FactoryBean` that is the product, and `&name` the factory. */
  typesOf(requested: string): Type[] {
    const name = withoutAmpersand(requested);
    if (!this.factoryBeans.has(name)) return name === requested ? this.ownTypesOf(name) : [];
    return name === requested ? this.factoryBeans.productTypes(name) : this.ownTypesOf(name);
  }

  /** The bean's declared type and, once it has been created, the class of its instance. */
  ownTypesOf(name: string): Type[] {
    const { type, replacedBy, product } = this.singletons.get(name) ?? {};
    if (product) return [product];
    const types = [this.context.registry.find(name)?.type, type?.type].filter(
      (each) => each !== undefined,
    );
    if (!replacedBy) return types;
    const kept = ancestorsOf(replacedBy.type);
    return [
      ...types.filter((each) => each.kind === 'nominal' && kept.has(each.symbol)),
      replacedBy.type,
    ];
  }

  /** Whether the bean has been created, but its instance is an unknown value. */
  hasUnknownObject(name: string): boolean {
    return this.singletons.get(name)?.object instanceof UnknownValue;
  }

  /** The annotations of the bean's `@Bean` method, then of its class and superclasses. */
  annotationsOf(name: string): Annotations[] {
    const definition = this.context.registry.find(name);
    const method = definition?.factoryMethod?.method;
    const declared = method ? this.context.classes.classOf(definition.type) : definition?.beanClass;
    const lineage = (this.singletons.get(name)?.type ?? declared)?.lineage ?? [];
    return [...(method ? [method] : []), ...lineage].map(({ annotations }) => annotations);
  }

  dependenciesOf(name: string): Dependency[] {
    return [...(this.dependencies.get(name)?.values() ?? [])];
  }

  lifecycleOf(name: string): LifecycleCall[] {
    return this.lifecycles.get(withoutAmpersand(name)) ?? [];
  }

  addDependency(dependent: string, name: string, request: Request, choice?: Choice): void {
    const { via, location } = request;
    const id = this.context.registry.canonicalName(name);
    const unknown = request.uncertainty ?? this.uncertaintyOf(id);
    const known = this.dependencies.get(dependent) ?? new Map<string, Dependency>();
    const key = `${id}\0${via}`;
    if (!known.has(key)) known.set(key, { id, name: id, via, location, ...choice, unknown });
    this.dependencies.set(dependent, known);
    this.disposer.addDependent(id, dependent);
  }

  /** Records that `caller` can get a bean from an `ObjectProvider`. That is no dependency. */
  addLookUp(caller: string, name: string, { via, location }: Request): void {
    const id = this.context.registry.canonicalName(name);
    const lookUp = { id: caller, name: caller, via: `ObjectProvider in ${via}`, location };
    this.lookUps.set(id, [...(this.lookUps.get(id) ?? []), lookUp]);
  }

  registerSingleton(name: string, object: Plain, uncertainty: UnknownCause | undefined): void {
    const type = object instanceof UserObject ? object.type : undefined;
    const { trace, registry, runtime } = this.context;
    if (this.singletons.has(name) && !uncertainty && !this.uncertaintyOf(name)) {
      throw new ContainerError({
        code: 'definition-override',
        key: ['singleton', name],
        severity: 'error',
        message: `registerSingleton() cannot register ${name}: there is already an object of that name.`,
        help: 'Choose another name, or register it only once.',
        location: runtime.caller.location,
      });
    }
    trace.step('singleton', `register the ready singleton ${name}`, {
      location: runtime.caller.location,
    });
    this.singletons.set(name, { object, type, uncertainty });
    registry.index(name, type?.type);
    if (this.factoryBeans.has(name)) this.factoryBeans.askType(name, object);
    if (object instanceof UnknownValue) registry.gaps.push({ cause: object.cause, kind: 'adds' });
  }

  /** Puts an object in a bean's place. It keeps the bean's declared type, and has no life cycle. */
  override(name: string, object: Plain): void {
    const [product] = this.factoryBeans.has(name) ? this.typesOf(name) : [];
    this.singletons.set(name, { object, type: undefined, isOverride: true, product });
  }

  /** Discards the singleton of a definition that is removed or overridden. */
  forget(name: string): void {
    this.singletons.delete(name);
    this.lifecycles.delete(name);
    this.dependencies.delete(name);
    this.factoryBeans.forget(name);
  }

  /** Reports a problem with the bean in creation, as a warning if start-up does not need it. */
  report(problem: Problem): void {
    const unknown = problem.unknown ?? this.current?.uncertainty ?? this.context.registry.editGap;
    if (!this.onDemand) return this.context.report({ ...problem, unknown });
    const note = { message: ONLY_ON_FIRST_USE };
    const related = [...(problem.related ?? []), note];
    this.context.report({ ...problem, severity: 'warning', related, unknown });
  }

  /** Analysis reports the error and continues. A running container throws it. */
  raise(error: ContainerError): void {
    if (error instanceof SkippedCycle) throw error;
    if (!this.context.runtime.isLive) return this.report(error.problem);
    error.chain ??= this.current?.requests;
    throw error;
  }

  /** In analysis, a bean that cannot be created is reported, and the result is an unknown. */
  *getBean(requested: string, request: Request): Task<Plain> {
    const object = yield* this.getInstance(requested, request);
    const name = this.context.registry.canonicalName(requested);
    if (requested.startsWith('&') || !this.factoryBeans.has(name)) return object;
    return yield* subtask(this.factoryBeans.productOf(name, object));
  }

  /** The same, but a `FactoryBean` gives itself. */
  *getInstance(requested: string, request: Request): Task<Plain> {
    const { registry } = this.context;
    const name = registry.canonicalName(requested);
    const singleton = this.singletons.get(name);
    if (singleton) return singleton.object;
    const definition = registry.find(name);
    if (!definition) {
      const subject = this.current ? `${this.current.name} (${request.via})` : 'Start-up';
      const { problem } = registry.noSuchBean(requested, subject, request.location);
      return this.fail({ ...problem, unknown: problem.unknown ?? request.uncertainty });
    }
    const pending = this.singletonsInCreation.get(name);
    const chain = pending || definition.isPrototype ? (this.current?.chain ?? []) : [];
    const start = chain.findIndex((creation) => creation.name === name);
    if (start >= 0) return this.closeCycle(chain.slice(start), request);
    if (this.disposer.isClosing) return this.fail(contextClosed(name, request.location));
    if (pending) {
      yield* waitFor(pending.whenOver(), name, definition.location);
      return yield* this.getInstance(requested, request);
    }
    const creation = new Creation(name, definition, request, this.current);
    return yield* subtask(this.create(creation));
  }

  /** Constructs a `FactoryBean` ahead of its turn, without injecting its fields. Absent if it is in creation. */
  constructEarly(name: string): Plain {
    const definition = this.context.registry.find(name);
    if (!definition || this.singletonsInCreation.has(name) || this.isCreated(name)) {
      return undefined;
    }
    const creation = new Creation(name, definition, { via: 'a look-up by type' }, this.current);
    return this.now(
      this.within(creation, this.creator.instantiateEarly(creation)),
      definition.location,
    );
  }

  *getBeans(names: string[], request: Request): Task<{ name: string; object: Plain }[]> {
    const beans = [];
    for (const name of names) beans.push({ name, object: yield* this.getBean(name, request) });
    return beans;
  }

  getBeanNow(name: string, request: Request): Plain {
    return this.now(this.getBean(name, request), request.location);
  }

  /** Runs a look-up synchronously. Reports `unfinished-bean` if it would have to wait. */
  now(lookUp: Task<Plain>, location: Location | undefined): Plain {
    const { context } = this;
    return context.under(undefined, () =>
      runTask(lookUp, (wait) => this.report(unfinishedBean(this.latest, wait, location))),
    );
  }

  *preInstantiateSingletons(): Task<void> {
    for (const [name, definition] of this.context.registry.definitions()) {
      if (definition.isEager) yield* this.getInstance(name, { via: 'start-up' });
    }
  }

  *close(): Task<undefined> {
    if (!this.context.runtime.isLive) return;
    yield* this.disposer.close(this.context.lifecycles.stop(), (name) =>
      this.singletons.delete(name),
    );
    this.singletons.clear();
  }

  /** Creates the lazy and prototype beans that start-up skipped, to find their dependencies. */
  tryRemainingBeans(): void {
    this.onDemand = true;
    for (const name of this.context.registry.names()) {
      if (!this.lifecycles.has(name)) runTask(this.getInstance(name, { via: 'first use' }));
    }
    for (const check of this.afterStartUp) check();
  }

  fail(problem: Problem): UnknownValue {
    this.report(problem);
    const message = 'an earlier problem prevents this injection';
    const cause: UnknownCause = { reason: 'threw', message, location: problem.location };
    this.context.reportedUnknowns.add(cause);
    return new UnknownValue(problem.unknown ?? cause);
  }

  private *create(creation: Creation): Task<Plain> {
    const { trace, result, registry, events } = this.context;
    const { name, definition } = creation;
    const verb = this.onDemand ? 'on first use, create' : 'create';
    const step = trace.begin('create', `${verb} ${name}`, {
      title: `${verb} ${withoutPath(name)}`,
      location: definition.location,
      subject: name,
      phase: 'creation',
    });
    try {
      const singleton = yield* this.within(creation, this.creator.create(creation));
      const { object, type, replacedBy } = singleton;
      if (!this.lifecycles.has(name)) this.lifecycles.set(name, creation.lifecycle);
      if (definition.isPrototype) return object;
      // The context may have started closing while this bean was awaited.
      if (this.disposer.isClosing) yield* this.disposer.destroy(name);
      else this.singletons.set(name, singleton);
      for (const each of [type, replacedBy]) registry.index(name, each?.type);
      if (this.factoryBeans.has(name)) this.factoryBeans.askType(name, object);
      if (!definition.proxyOf) events.listeners.detect(name, object);
      if (!this.onDemand) result.creationOrder.push(name);
      return object;
    } finally {
      trace.end(step);
    }
  }

  /** Runs work during which a bean counts as being in creation. */
  private *within<T>(creation: Creation, work: Task<T>): Task<T> {
    const { name, definition } = creation;
    this.inCreation.add(creation);
    if (!definition.isPrototype) this.singletonsInCreation.set(name, creation);
    try {
      return yield* wrapSteps(work, (next) => this.creationStore.run(creation, next));
    } finally {
      creation.end();
      this.inCreation.delete(creation);
      this.singletonsInCreation.delete(name);
      // An enabled `AsyncLocalStorage` slows down every promise in the application.
      if (this.inCreation.size === 0) this.creationStore.disable();
    }
  }

  private closeCycle(cycle: Creation[], request: Request): Plain {
    const [start] = cycle;
    const early = start?.definition.isPrototype ? undefined : start?.early;
    if (!early || !this.allowCircularReferences) {
      const problem = circularDependency(cycle, request, early !== undefined);
      const requests = [...cycle.slice(1).map((each) => each.request), request];
      if (requests.some(({ skipsCycles }) => skipsCycles)) throw new SkippedCycle(problem);
      return this.fail(problem);
    }
    if (cycle.length > 1) early.takenBy ??= cycle.at(-1)?.name;
    return early.object;
  }
}
