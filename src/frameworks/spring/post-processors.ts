// Spring's `PostProcessorRegistrationDelegate`. The passes look repetitive, but their order
// matters, so do not merge them.
import { withoutPath } from '../../model/index.js';
import type { Location, Origin, ProcessorGroup, UnknownCause } from '../../model/index.js';
import type { Context } from './context.js';
import type { Role } from './metadata/roles.js';
import { LOWEST_PRECEDENCE, rankOfObject, sortByRank, type Rank } from './ordering.js';
import type { ConfigurationClassPostProcessor } from './parser/configuration-class-post-processor.js';
import type { Task } from './task.js';
import { elementsOf, UserObject, type Plain } from './user-code/runtime.js';

type Callback = 'registry' | 'factory';

interface Processor {
  type: string;
  group: ProcessorGroup;
  rank: Rank;
  infrastructure: boolean;
  locate?(callback: Callback): Location | undefined;
  run(callback: Callback): Task<void> | void;
}

const METHODS = {
  registry: 'postProcessBeanDefinitionRegistry',
  factory: 'postProcessBeanFactory',
};
const REQUEST = { via: 'post-processing' };
const GROUPS = ['PriorityOrdered', 'Ordered', 'unordered'] as const;
/** Limits that stop the loop if each processor keeps registering another. */
const MAX_ITERATIONS = 200;
const MAX_PROCESSORS = 5000;

export class PostProcessors {
  private readonly processed = new Set<string>();
  private iterations = 0;

  constructor(
    private readonly context: Context,
    private readonly parsing: ConfigurationClassPostProcessor,
  ) {}

  *invokeBeanFactoryPostProcessors(): Task<void> {
    const { trace, registry } = this.context;
    const [addedToRegistry, addedToFactory] = this.addedByInitializers();
    const registryProcessors = [
      ...(addedToRegistry.length > 0 ? yield* this.iterate('initializer', addedToRegistry) : []),
      ...(yield* this.iterate('PriorityOrdered', [this.parsingProcessor()])),
      ...(yield* this.iterate('Ordered')),
      ...(yield* this.iterateUntilNoneIsNew()),
    ];

    const step = trace.begin('factory-post-processors', 'run the factory post-processors', {
      phase: 'post-processors',
    });
    for (const processor of [
      ...registryProcessors,
      ...addedToFactory,
      ...this.lazyInitialization(),
    ]) {
      yield* this.invoke(processor, 'factory');
    }
    // The names are collected once, so a processor that is registered from here on is never called.
    const names = registry
      .namesForRole('BeanFactoryPostProcessor')
      .filter((name) => !this.processed.has(name));
    for (const [group, members] of this.grouped(names)) {
      const processors = yield* this.fromBeans(members, group);
      const sorted =
        group === 'unordered' ? processors : sortByRank(processors, ({ rank }) => rank);
      for (const processor of sorted) yield* this.invoke(processor, 'factory');
      // Spring's placeholder configurer is the last of the first group.
      this.context.hasResolvedPlaceholders = true;
    }
    trace.end(step);
  }

  /**
   * Each group is instantiated in full before it is registered, so a post-processor applies to the
   * post-processors of later groups, but not to those of its own.
   */
  *registerBeanPostProcessors(): Task<void> {
    const { context } = this;
    const { registry, factory } = context;
    for (const [group, names] of this.grouped(registry.namesForRole('BeanPostProcessor'))) {
      const created = yield* factory.getBeans(names, REQUEST);
      const sorted =
        group === 'unordered'
          ? created
          : sortByRank(created, ({ name, object }) =>
              rankOfObject(context, object, registry.find(name)?.type),
            );
      factory.initializer.addPostProcessors(sorted);
      // Spring's own processors for injection and @PostConstruct are PriorityOrdered.
      if (group === 'PriorityOrdered') factory.initializer.enableAnnotations();
    }
    factory.initializer.enableAnnotations();
    factory.initializer.isComplete = true;
  }

  private *iterateUntilNoneIsNew(): Task<Processor[]> {
    const all: Processor[] = [];
    while (this.iterations < MAX_ITERATIONS && all.length < MAX_PROCESSORS) {
      const found = yield* this.iterate('unordered');
      if (found.length === 0) return all;
      all.push(...found);
    }
    const message = `${all.at(-1)?.type} keeps registering further post-processors`;
    const cause: UnknownCause = {
      reason: 'budget',
      message,
      location: all.at(-1)?.locate?.('registry'),
    };
    this.context.reportGap(
      ['post-processor-loop'],
      'The post-processor loop may never end.',
      cause,
      cause.location,
      'edits',
    );
    for (const name of this.context.registry.namesForRole('BeanDefinitionRegistryPostProcessor')) {
      this.processed.add(name);
    }
    return all;
  }

  /** Runs one pass: the `given` processors, plus the group's beans that have not run yet. */
  private *iterate(group: ProcessorGroup, given: Processor[] = []): Task<Processor[]> {
    const { trace, result } = this.context;
    this.iterations += 1;
    const iteration = this.iterations;
    const title = `iteration ${iteration}: ${group}`;
    const step = trace.begin('iteration', `${title} registry post-processors`, {
      phase: 'post-processors',
      iteration,
      title,
    });
    result.iterations.push({ index: iteration, group, step: step.index });
    const found = [...given, ...(yield* this.takeUnprocessed(group))];
    const sorted = group === 'initializer' ? found : sortByRank(found, ({ rank }) => rank);
    for (const processor of sorted) yield* this.invoke(processor, 'registry', iteration);
    trace.end(step);
    return sorted;
  }

  private *invoke(processor: Processor, callback: Callback, iteration?: number): Task<void> {
    const { trace, result } = this.context;
    const { type, group, rank, infrastructure } = processor;
    const location = processor.locate?.(callback);
    const call = `${type}.${METHODS[callback]}()`;
    const step = trace.begin('post-processor', `run ${call}`, { location, title: type, call });
    const order = infrastructure ? undefined : rank.order;
    result.postProcessors.push({
      type,
      callback,
      group,
      iteration,
      order,
      infrastructure,
      location,
      step: step.index,
    });
    yield* processor.run(callback) ?? [];
    trace.end(step);
  }

  private *takeUnprocessed(group: ProcessorGroup): Task<Processor[]> {
    if (group === 'initializer') return [];
    const names = this.context.registry
      .namesForRole('BeanDefinitionRegistryPostProcessor')
      .filter((name) => !this.processed.has(name))
      .filter((name) => group === 'unordered' || this.hasRole(name, group));
    for (const name of names) this.processed.add(name);
    return yield* this.fromBeans(names, group);
  }

  private grouped(names: string[]): [ProcessorGroup, string[]][] {
    const groupOf = (name: string): ProcessorGroup =>
      GROUPS.find((group) => group === 'unordered' || this.hasRole(name, group)) ?? 'unordered';
    const groups = names.map(groupOf);
    return GROUPS.map((group) => [group, names.filter((_, index) => groups[index] === group)]);
  }

  private hasRole(name: string, role: Role): boolean {
    return this.context.factory.typesOf(name).some((type) => this.context.roles.has(type, role));
  }

  private *fromBeans(names: string[], group: ProcessorGroup): Task<Processor[]> {
    const { registry, factory } = this.context;
    const existing = names.filter((name) => factory.contains(name));
    return (yield* factory.getBeans(existing, REQUEST)).map(({ name, object }) => {
      const definition = registry.find(name);
      const rank = rankOfObject(this.context, object, definition?.type);
      const processor = this.fromObject(object, definition?.origin, factory.uncertaintyOf(name));
      return { ...processor, type: processor.type || (definition?.typeName ?? name), group, rank };
    });
  }

  private fromObject(
    object: Plain,
    origin: Origin | undefined,
    uncertainty: UnknownCause | undefined,
  ): Processor {
    const { context } = this;
    const { hooks, runtime, api } = context;
    const locate = (callback: Callback): Location | undefined =>
      hooks.locate(object, METHODS[callback]);
    const run = (callback: Callback): Task<void> | void => {
      const method = METHODS[callback];
      if (callback === 'factory' && runtime.lacksMethod(object, method)) return;
      const link = hooks.linkTo(object, method);
      const links = [...(origin?.links ?? []), link];
      const actor: Origin = { kind: 'post-processor', from: origin?.from, links };
      return context.performAs(
        actor,
        uncertainty,
        hooks.callWithRegistry(object, method, [api.beanFactory]),
      );
    };
    const type = object instanceof UserObject ? (object.type?.simpleName ?? '') : '';
    return { type, group: 'initializer', rank: {}, infrastructure: false, locate, run };
  }

  /** Returns two lists: the registry post-processors, and the plain factory post-processors. */
  private addedByInitializers(): [Processor[], Processor[]] {
    const { context } = this;
    const lists: [Processor[], Processor[]] = [[], []];
    for (const { processor, origin } of context.addedPostProcessors) {
      const { elements, gap } = elementsOf(processor);
      if (gap) {
        context.reportGap(
          ['added-post-processor'],
          'An initializer adds an unknown post-processor.',
          gap,
          gap.location,
          'edits',
        );
      }
      for (const { value, uncertainty } of elements) {
        // An object literal has no `implements` clause, so check for the method instead.
        const isForRegistry =
          value instanceof UserObject && !value.type
            ? context.runtime.hasMethod(value, METHODS.registry)
            : context.hooks.hasRole(value, 'BeanDefinitionRegistryPostProcessor');
        const found = this.fromObject(value, origin, uncertainty);
        lists[isForRegistry ? 0 : 1].push({ ...found, type: found.type || 'an object literal' });
      }
    }
    return lists;
  }

  private parsingProcessor(): Processor {
    return {
      type: 'ConfigurationClassPostProcessor',
      group: 'PriorityOrdered',
      rank: { priority: true, order: LOWEST_PRECEDENCE },
      infrastructure: true,
      run: (callback) =>
        this.parsing[
          callback === 'registry' ? 'postProcessBeanDefinitionRegistry' : 'postProcessBeanFactory'
        ](),
    };
  }

  private lazyInitialization(): Processor[] {
    const { environment, registry, trace } = this.context;
    if (!environment.getFlag('spring.main.lazy-initialization', false)) return [];
    const run = (): void => {
      for (const [bean, definition] of registry.definitions()) {
        if (definition.lazyInit !== undefined || this.hasRole(bean, 'SmartInitializingSingleton')) {
          continue;
        }
        definition.lazyInit = true;
        const detail = 'setLazyInit(true)';
        trace.effect(
          `${bean}.${detail}`,
          undefined,
          { change: 'changed', bean, detail },
          `${withoutPath(bean)}.${detail}`,
        );
      }
    };
    const type = 'LazyInitializationBeanFactoryPostProcessor';
    return [{ type, group: 'initializer', rank: {}, infrastructure: true, run }];
  }
}
