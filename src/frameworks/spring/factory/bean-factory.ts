import { AsyncLocalStorage } from 'node:async_hooks';
import { ONLY_ON_FIRST_USE, withoutPath } from '../../../model/index.js';
import type {
  Dependency,
  LifecycleCall,
  Location,
  Problem,
  UnknownCause,
} from '../../../model/index.js';
import type { Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Annotations } from '../metadata/annotations.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { runTask, subtask, waitFor, wrapSteps, type Task } from '../task.js';
import { ContainerError, UnknownValue, UserObject, type Plain } from '../user-code/runtime.js';
import { BeanCreator } from './bean-creator.js';
import { BeanDisposer } from './bean-disposer.js';
import { BeanInitializer } from './bean-initializer.js';
import type { Choice } from './candidates.js';
import { Creation, type Request } from './creation.js';
import { circularDependency } from './cycles.js';
import { contextClosed, unfinishedBean } from './timing-problems.js';

interface Singleton {
  object: Plain;
  /** The class of the original instance, before any post-processor replaced it. */
  type: ClassMetadata | undefined;
  uncertainty?: UnknownCause;
}

/** Spring's `DefaultListableBeanFactory`: creates each bean when it is first requested. */
export class BeanFactory {
  readonly initializer: BeanInitializer;
  readonly disposer: BeanDisposer;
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
    return this.context.registry.find(name) !== undefined || this.singletons.has(name);
  }

  uncertaintyOf(name: string): UnknownCause | undefined {
    return this.context.registry.find(name)?.unknown ?? this.singletons.get(name)?.uncertainty;
  }

  /** The bean's declared type and, once it has been created, the class of its instance. */
  typesOf(name: string): Type[] {
    const types = [this.context.registry.find(name)?.type, this.singletons.get(name)?.type?.type];
    return types.filter((type) => type !== undefined);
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
    return this.lifecycles.get(name) ?? [];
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

  registerSingleton(name: string, object: Plain, uncertainty: UnknownCause | undefined): void {
    const type = object instanceof UserObject ? object.type : undefined;
    const { trace, registry, runtime } = this.context;
    trace.step('singleton', `register the ready singleton ${name}`, {
      location: runtime.caller.location,
    });
    this.singletons.set(name, { object, type, uncertainty });
    registry.index(name, type?.type);
    if (object instanceof UnknownValue) registry.gaps.push({ cause: object.cause, kind: 'adds' });
  }

  /** Discards the singleton of a definition that is removed or overridden. */
  forget(name: string): void {
    this.singletons.delete(name);
    this.lifecycles.delete(name);
    this.dependencies.delete(name);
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
    if (!this.context.runtime.isLive) return this.report(error.problem);
    error.chain ??= this.current?.requests;
    throw error;
  }

  /** In analysis, a bean that cannot be created is reported, and the result is an unknown. */
  *getBean(requested: string, request: Request): Task<Plain> {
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
      return yield* this.getBean(requested, request);
    }
    const creation = new Creation(name, definition, request, this.current);
    return yield* subtask(this.create(requested, creation));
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
      if (definition.isEager) yield* this.getBean(name, { via: 'start-up' });
    }
  }

  *close(): Task<undefined> {
    if (!this.context.runtime.isLive) return;
    yield* this.disposer.close((name) => this.singletons.delete(name));
    this.singletons.clear();
  }

  /** Creates the lazy and prototype beans that start-up skipped, to find their dependencies. */
  tryRemainingBeans(): void {
    this.onDemand = true;
    for (const name of this.context.registry.names()) {
      if (!this.lifecycles.has(name)) runTask(this.getBean(name, { via: 'first use' }));
    }
    for (const check of this.afterStartUp) check();
  }

  fail(problem: Problem): UnknownValue {
    this.report(problem);
    const message = 'an earlier problem prevents this injection';
    return new UnknownValue(
      problem.unknown ?? { reason: 'threw', message, location: problem.location },
    );
  }

  private *create(requested: string, creation: Creation): Task<Plain> {
    const { trace, result, registry } = this.context;
    const { name, definition } = creation;
    const verb = this.onDemand ? 'on first use, create' : 'create';
    const step = trace.begin('create', `${verb} ${name}`, {
      title: `${verb} ${withoutPath(name)}`,
      location: definition.location,
      subject: name,
      phase: 'creation',
    });
    this.inCreation.add(creation);
    if (!definition.isPrototype) this.singletonsInCreation.set(name, creation);
    try {
      const work = this.creator.create(creation);
      const { object, type } = yield* wrapSteps(work, (next) =>
        this.creationStore.run(creation, next),
      );
      if (!this.lifecycles.has(name)) this.lifecycles.set(name, creation.lifecycle);
      if (definition.isPrototype) return object;
      // The context may have started closing while this bean was awaited.
      if (this.disposer.isClosing) yield* this.disposer.destroy(name);
      else this.singletons.set(name, { object, type });
      registry.index(name, type?.type);
      if (!this.onDemand) result.creationOrder.push(requested);
      return object;
    } finally {
      trace.end(step);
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
      return this.fail(circularDependency(cycle, request, early !== undefined));
    }
    if (cycle.length > 1) early.takenBy ??= cycle.at(-1)?.name;
    return early.object;
  }
}
