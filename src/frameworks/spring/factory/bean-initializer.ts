import type {
  ChainLink,
  EarlyCreation,
  LifecycleCall,
  UnknownCause,
} from '../../../model/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Role } from '../metadata/roles.js';
import type { Task } from '../task.js';
import { UnknownValue, UserObject, type Plain } from '../user-code/runtime.js';
import { annotatedCallbacks, describeCallback, namedCallback } from './callbacks.js';
import type { Callback, Subject } from './callbacks.js';
import type { Creation } from './creation.js';
import { replacedAfterInjection } from './cycles.js';

interface PostProcessor {
  name: string;
  object: Plain;
}

/** Marks the position of Spring's own `@PostConstruct` processor among the user's. */
const POST_CONSTRUCT = Symbol('@PostConstruct');

type Chain = (PostProcessor | typeof POST_CONSTRUCT)[];

const METHODS = {
  'before-initialization': 'postProcessBeforeInitialization',
  'after-initialization': 'postProcessAfterInitialization',
};

/** The state of a bean during initialisation. A post-processor may replace its `object`. */
interface Initialization extends Subject {
  name: string;
  /** The list that its calls are recorded in. */
  calls: LifecycleCall[];
  called: Set<string>;
  /** Set once it is uncertain whether a post-processor replaced the object or ended the chain. */
  uncertainty?: UnknownCause;
}

/** Spring's `initializeBean`: `Aware` callbacks, post-processors, and init methods between them. */
export class BeanInitializer {
  /**
   * Whether `@Autowired`, `@Value` and `@PostConstruct` are processed yet. Spring implements them
   * as post-processors, so they have no effect until those are registered.
   */
  annotationsEnabled = false;
  /** Set once every post-processor is in the chain. */
  isComplete = false;
  /** The beans created before the chain was complete, each with the chain at that time. */
  private readonly early = new Map<
    string,
    { creation: Creation; type?: ClassMetadata; chain: Chain }
  >();
  private processors: Chain = [];

  constructor(private readonly context: Context) {}

  addPostProcessors(processors: PostProcessor[]): void {
    this.processors = [...this.processors, ...processors];
  }

  /** Puts Spring's own processors at the end of the chain, or moves them there. */
  enableAnnotations(): void {
    this.annotationsEnabled = true;
    this.processors = [
      ...this.processors.filter((each) => each !== POST_CONSTRUCT),
      POST_CONSTRUCT,
    ];
  }

  /** The post-processors and decorators that a bean missed because it was created early. */
  earlyCreationOf(name: string): EarlyCreation | undefined {
    const early = this.early.get(name);
    if (!early) return undefined;
    const { creation, type, chain } = early;
    const missed = this.processors.filter((each) => !chain.includes(each));
    const members = missed.includes(POST_CONSTRUCT) && type ? decoratedMembers(type) : [];
    return {
      neededBy: creation.parent?.name,
      missedPostProcessors: missed.flatMap((each) =>
        each === POST_CONSTRUCT || each.name === name ? [] : [each.name],
      ),
      ignoredMembers: members,
    };
  }

  /** Returns the object to inject into other beans, which may be a replacement for `instance`. */
  *initialize(
    creation: Creation,
    instance: Plain,
    type: ClassMetadata | undefined,
  ): Task<{ object: Plain; replacedBy?: ClassMetadata }> {
    const { context } = this;
    const declared = creation.definition.type;
    if (!this.isComplete) this.early.set(creation.name, { creation, type, chain: this.processors });
    const bean: Initialization = {
      name: creation.name,
      calls: creation.lifecycle,
      object: instance,
      type,
      called: new Set(),
    };
    for (const [role, method, argument] of this.awareCallbacks(creation.name, type)) {
      if (context.hooks.hasRole(instance, role, declared)) {
        yield* this.call(bean, 'aware', { method, via: role }, [argument]);
      }
    }
    // Binding is the work of a post-processor that comes before all of the user's.
    if (this.annotationsEnabled && context.bindsProperties) {
      context.properties.bindFields(creation, instance, type);
    }
    yield* this.process(bean, 'before-initialization');
    const original = bean.object === instance ? declared : undefined;
    if (context.hooks.hasRole(bean.object, 'InitializingBean', original)) {
      yield* this.callOnce(bean, [{ method: 'afterPropertiesSet', via: 'InitializingBean' }]);
    }
    yield* this.callOnce(bean, namedCallback(context, creation, bean.object, 'init'));
    yield* this.process(bean, 'after-initialization');
    const takenBy = creation.early?.takenBy;
    if (takenBy && bean.object !== instance) {
      context.factory.report({
        ...replacedAfterInjection(creation, takenBy),
        unknown: bean.uncertainty,
      });
    }
    // A proxy keeps its bean's class, and an object literal has none that could rule the bean out.
    const isReplaced = bean.type !== type && !bean.uncertainty;
    return { object: bean.object, replacedBy: isReplaced ? bean.type : undefined };
  }

  /** The product of a `FactoryBean` meets only the post-processors' second method. */
  *processProduct(name: string, object: Plain, calls: LifecycleCall[]): Task<Plain> {
    const bean: Initialization = { name, calls, object, type: undefined, called: new Set() };
    if (object !== undefined && object !== null) yield* this.process(bean, 'after-initialization');
    return bean.object;
  }

  private awareCallbacks(name: string, type: ClassMetadata | undefined): [Role, string, Plain][] {
    const { api, factory } = this.context;
    const importer = type && factory.importingClassFor?.(type);
    const callbacks: [Role, string, Plain][] = [
      ['BeanNameAware', 'setBeanName', name],
      ['BeanFactoryAware', 'setBeanFactory', api.beanFactory],
      ['EnvironmentAware', 'setEnvironment', api.environment],
      ['EmbeddedValueResolverAware', 'setEmbeddedValueResolver', api.valueResolver],
      ['ResourceLoaderAware', 'setResourceLoader', api.resourceLoader],
      ['ApplicationEventPublisherAware', 'setApplicationEventPublisher', api.publisher],
      ['ApplicationContextAware', 'setApplicationContext', api.applicationContext],
    ];
    if (importer) callbacks.push(['ImportAware', 'setImportMetadata', api.metadata(importer)]);
    return callbacks;
  }

  private *process(bean: Initialization, stage: keyof typeof METHODS): Task<void> {
    const { hooks, runtime, factory } = this.context;
    const method = METHODS[stage];
    for (const processor of this.processors) {
      if (processor === POST_CONSTRUCT) {
        // A base class's `@PostConstruct` methods run before its subclass's.
        const lineage = stage === 'before-initialization' ? bean.type?.lineage.toReversed() : [];
        yield* this.callOnce(bean, annotatedCallbacks(lineage ?? [], 'PostConstruct'));
        continue;
      }
      const { name, object } = processor;
      if (runtime.lacksMethod(object, method)) continue;
      const { label, location } = hooks.linkTo(object, method);
      const isKnown = runtime.hasMethod(object, method);
      const unknown =
        object instanceof UnknownValue
          ? object.cause
          : (factory.uncertaintyOf(name) ?? bean.uncertainty);
      const call: LifecycleCall = { stage, call: label, postProcessor: name, location, unknown };
      bean.calls.push(call);
      if (!isKnown || bean.object instanceof UnknownValue) continue;
      const result = runtime.invoke(object, method, [bean.object, bean.name]);
      const returned = yield* hooks.finish(result, label, location);
      call.effect = this.applyResult(bean, returned);
      if (call.effect) bean.uncertainty ??= unknown;
      if (returned === null || returned === undefined) return;
    }
  }

  /** Applies a post-processor's return value to the bean, and describes the effect, if any. */
  private applyResult(bean: Initialization, returned: Plain): string | undefined {
    if (returned === bean.object) return undefined;
    if (returned === null || returned === undefined) {
      return `returns ${returned}, which ends the chain`;
    }
    if (returned instanceof UnknownValue) {
      // Assume that an unknown result behaves like the bean, and continue with the same object.
      bean.uncertainty ??= returned.cause;
      return 'returns an unknown value';
    }
    bean.object = returned;
    bean.type = returned instanceof UserObject ? returned.type : undefined;
    return `replaces the bean${bean.type ? ` with an instance of ${bean.type.simpleName}` : ''}`;
  }

  private *callOnce(bean: Initialization, callbacks: Callback[]): Task<void> {
    for (const callback of callbacks) {
      if (!bean.called.has(callback.method)) yield* this.call(bean, 'initialize', callback, []);
      bean.called.add(callback.method);
    }
  }

  private *call(
    bean: Initialization,
    stage: 'aware' | 'initialize',
    callback: Callback,
    args: Plain[],
  ): Task<void> {
    const { hooks, runtime } = this.context;
    const call = describeCallback(this.context, bean, callback);
    bean.calls.push({ stage, ...call, unknown: bean.uncertainty });
    if (bean.object instanceof UnknownValue) return;
    const result = runtime.invoke(bean.object, callback.method, args);
    yield* hooks.finish(result, call.call, call.location);
  }
}

const NEED_PROCESSING = [
  'Autowired',
  'Value',
  'Inject',
  'Resource',
  'PostConstruct',
  'PreDestroy',
] as const;

function decoratedMembers({ lineage }: ClassMetadata): ChainLink[] {
  return lineage
    .flatMap(({ fields, methods }) => [...fields, ...methods])
    .flatMap(({ name, annotations, location }) => {
      const decorator = NEED_PROCESSING.find((each) => annotations.has(each));
      return decorator ? [{ label: `@${decorator} on ${name}`, location }] : [];
    });
}
