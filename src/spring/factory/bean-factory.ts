import {
  ONLY_ON_FIRST_USE,
  type Dependency,
  type Location,
  type Problem,
  type UnknownCause,
} from '../../model/index.js';
import type { Type } from '../../source/index.js';
import type { BeanDefinition } from '../bean-definition.js';
import type { Context } from '../context.js';
import type { Annotations } from '../metadata/annotations.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { runTask, subtask, type Task } from '../task.js';
import { Uncertain, UserObject, type Plain } from '../user-code/runtime.js';
import { BeanCreator } from './bean-creator.js';
import { BeanInitializer } from './bean-initializer.js';
import { circularDependency } from './cycles.js';

/** How one bean, or the container, asks for another. */
export interface Request {
  via: string;
  location?: Location;
  /** The arguments of a call to a sibling `@Bean` method, which replace injection. */
  args?: Plain[];
  doubt?: UnknownCause;
}

/** A bean that is being made. */
export interface Creation {
  name: string;
  definition: BeanDefinition;
  request: Request;
  /** Set when the bean may never be made. */
  doubt: UnknownCause | undefined;
  /** The object, once it is constructed and only waits for its fields. */
  early?: { object: Plain };
}

interface Singleton {
  object: Plain;
  /** The class of the object as it was made, before any post-processor replaced it. */
  type: ClassMetadata | undefined;
  doubt?: UnknownCause;
}

/** Spring's `DefaultListableBeanFactory`: makes each bean when it is first asked for. */
export class BeanFactory {
  readonly initializer: BeanInitializer;
  allowCircularReferences = false;
  /** Set once the definitions are final and only beans are made. */
  frozen = false;
  /** Set after start-up, while the beans that it did not need are tried out. */
  onDemand = false;
  /** Set once configuration classes can be in full mode. Gives a class's last importer. */
  importingClassFor: ((type: ClassMetadata) => ClassMetadata | undefined) | undefined;
  /** Checks that wait for the end of start-up, such as those of lazy injection points. */
  readonly afterStartUp: (() => void)[] = [];
  private readonly creator: BeanCreator;
  private readonly singletons = new Map<string, Singleton>();
  private readonly creations: Creation[] = [];
  private readonly inCreation = new Map<string, Creation>();
  private readonly dependencies = new Map<string, Map<string, Dependency>>();
  private readonly made = new Set<string>();

  constructor(private readonly context: Context) {
    this.creator = new BeanCreator(context);
    this.initializer = new BeanInitializer(context);
  }

  /** The bean whose making is under way. */
  get current(): Creation | undefined {
    return this.creations.at(-1);
  }

  enhanceConfigurationClasses(importingClassFor: BeanFactory['importingClassFor']): void {
    this.importingClassFor = importingClassFor;
  }

  contains(name: string): boolean {
    return this.context.registry.find(name) !== undefined || this.singletons.has(name);
  }

  doubtOf(name: string): UnknownCause | undefined {
    return this.context.registry.find(name)?.unknown ?? this.singletons.get(name)?.doubt;
  }

  /** Its declared type and, once it is made, its object's class. */
  typesOf(name: string): Type[] {
    const types = [this.context.registry.find(name)?.type, this.singletons.get(name)?.type?.type];
    return types.filter((type) => type !== undefined);
  }

  /** Whether it has been made, by code whose result is unknown. */
  hasUnknownObject(name: string): boolean {
    return this.singletons.get(name)?.object instanceof Uncertain;
  }

  /** Those of its `@Bean` method, then those of its class and that class's ancestors. */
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

  addDependency(dependent: string, name: string, request: Request, chosenBy?: string): void {
    const { via, location } = request;
    const id = this.context.registry.canonicalName(name);
    const unknown = request.doubt ?? this.doubtOf(id);
    const known = this.dependencies.get(dependent) ?? new Map<string, Dependency>();
    const key = `${id}\0${via}`;
    if (!known.has(key)) known.set(key, { id, name: id, via, location, chosenBy, unknown });
    this.dependencies.set(dependent, known);
  }

  registerSingleton(name: string, object: Plain, doubt: UnknownCause | undefined): void {
    const type = object instanceof UserObject ? object.type : undefined;
    const { trace, registry, runtime } = this.context;
    trace.step(`register the ready singleton ${name}`, runtime.caller.location);
    this.singletons.set(name, { object, type, doubt });
    registry.index(name, type?.type);
    if (object instanceof Uncertain) registry.gaps.push({ cause: object.cause, kind: 'adds' });
  }

  /** Drops the object of a definition that is removed or overridden. */
  forget(name: string): void {
    this.singletons.delete(name);
    this.made.delete(name);
    this.dependencies.delete(name);
  }

  /** Reports a problem of the bean being made, which stops start-up only if start-up needs it. */
  report(problem: Problem): void {
    const unknown = problem.unknown ?? this.current?.doubt ?? this.context.registry.editGap;
    if (!this.onDemand) return this.context.report({ ...problem, unknown });
    const note = { message: ONLY_ON_FIRST_USE };
    const related = [...(problem.related ?? []), note];
    this.context.report({ ...problem, severity: 'warning', related, unknown });
  }

  /** Never throws: a bean that cannot be made is reported, and unknown from then on. */
  *getBean(requested: string, request: Request): Task<Plain> {
    const { registry } = this.context;
    const name = registry.canonicalName(requested);
    const singleton = this.singletons.get(name);
    if (singleton) return singleton.object;
    const definition = registry.find(name);
    if (!definition) {
      const subject = this.current ? `${this.current.name} (${request.via})` : 'Start-up';
      const { problem } = registry.noSuchBean(requested, subject, request.location);
      return this.fail({ ...problem, unknown: problem.unknown ?? request.doubt });
    }
    const underWay = this.inCreation.get(name);
    if (underWay) return this.closeCycle(underWay, request);
    return yield* subtask(this.create(requested, name, definition, request));
  }

  preInstantiateSingletons(): void {
    for (const [name, definition] of this.context.registry.definitions()) {
      if (definition.isEager) runTask(this.getBean(name, { via: 'start-up' }));
    }
  }

  /** Wires the lazy and prototype beans that start-up left alone, to show what they would need. */
  tryRemainingBeans(): void {
    this.onDemand = true;
    for (const name of this.context.registry.names()) {
      if (!this.made.has(name)) runTask(this.getBean(name, { via: 'first use' }));
    }
    for (const check of this.afterStartUp) check();
  }

  fail(problem: Problem): Uncertain {
    this.report(problem);
    const message = 'an earlier problem keeps this from being injected';
    return new Uncertain(
      problem.unknown ?? { reason: 'threw', message, location: problem.location },
    );
  }

  private *create(
    requested: string,
    name: string,
    definition: BeanDefinition,
    request: Request,
  ): Task<Plain> {
    const { trace, result } = this.context;
    const inherited = definition.isEager ? undefined : (request.doubt ?? this.current?.doubt);
    const creation: Creation = {
      name,
      definition,
      request,
      doubt: definition.unknown ?? inherited,
    };
    const verb = this.onDemand ? 'on first use, create' : 'create';
    const step = trace.begin(`${verb} ${name}`, definition.location, { phase: 'creation' });
    this.creations.push(creation);
    this.inCreation.set(name, creation);
    const { object, type } = yield* this.creator.create(creation);
    this.creations.pop();
    this.inCreation.delete(name);
    trace.end(step);
    this.made.add(name);
    if (definition.isPrototype) return object;
    this.singletons.set(name, { object, type });
    this.context.registry.index(name, type?.type);
    if (!this.onDemand) result.creationOrder.push(requested);
    return object;
  }

  private closeCycle(start: Creation, request: Request): Plain {
    const canBeEarly = start.early !== undefined && !start.definition.isPrototype;
    if (canBeEarly && this.allowCircularReferences) return start.early?.object;
    const ring = this.creations.slice(this.creations.indexOf(start));
    return this.fail(circularDependency(ring, request, canBeEarly));
  }
}
