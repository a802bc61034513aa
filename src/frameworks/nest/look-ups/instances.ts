// Interprets the project's providers that can make a look-up: those that inject `ModuleRef` or
// `LazyModuleLoader`, and those that need them. Every other instance is unknown.
import { Closure, isPrimitive, ObjectValue, unknownItems } from '../../../evaluator/index.js';
import type { Value } from '../../../evaluator/index.js';
import type { UnknownCause } from '../../../model/index.js';
import type { Container } from '../container.js';
import type { Injection, Provider } from '../graph.js';
import { withConsumers } from '../injection/reach.js';
import { AT_RUN_TIME, isFinderClass, type ContainerApi } from './api.js';

const INIT_HOOKS = ['onModuleInit', 'onApplicationBootstrap'];
const CLOSE_HOOKS = ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'];

/** Receives the exceptions of constructors, factories and hooks. */
type OnThrown = (exception: Value) => void;

export class Instances {
  /** The provider whose code is running. */
  current: Provider | undefined;
  private readonly instances = new Map<Provider, Value>();
  private holders: Provider[] = [];
  private interpreted = new Set<Provider>();

  constructor(
    private readonly container: Container,
    private readonly api: ContainerApi,
    private readonly onThrown: OnThrown = () => undefined,
  ) {}

  /** Set if the provider whose code is running may not exist. */
  get uncertainty(): UnknownCause | undefined {
    const { current } = this;
    return current?.uncertainty ?? current?.module.unknown ?? current?.classes[0]?.uncertainty;
  }

  /** Creates the singletons that have been added since the last call. */
  createSingletons(): void {
    const { context } = this.container;
    const own = context.instantiated.filter(
      ({ form, classes, factory }) =>
        form === 'alias' || context.isOwn(context.evaluator.locate(classes[0]?.value ?? factory)),
    );
    this.holders = own.filter(({ injections }) =>
      injections.some(
        ({ point, provider }) => !provider && isFinderClass(context.evaluator, point.token),
      ),
    );
    this.interpreted = withConsumers(own, this.holders, ({ injections }) =>
      injections.map(({ provider }) => provider),
    );
    for (const provider of this.singletons) this.of(provider);
  }

  /** Calls the hooks that `init()` calls. */
  initialize(): void {
    this.callHooks(INIT_HOOKS);
  }

  close(): void {
    this.callHooks(CLOSE_HOOKS);
  }

  private callHooks(hooks: string[]): void {
    const { evaluator } = this.container.context;
    const eager = this.singletons.filter(
      ({ module, form }) => !module.loadedAt && form !== 'alias',
    );
    for (const hook of hooks) {
      for (const provider of eager) {
        const instance = this.of(provider);
        const method = instance instanceof ObjectValue && evaluator.get(instance, hook);
        if (method instanceof Closure) this.call(provider, method, instance, []);
      }
    }
  }

  /** Calls every method that can make a look-up itself, as requests and jobs may do later. */
  callMethods(): void {
    const args = [unknownItems({ reason: 'run-time', message: 'it depends on the caller' })];
    for (const provider of this.holders) {
      const instance = this.of(provider);
      if (!(instance instanceof ObjectValue)) continue;
      for (const method of this.methodsOf(instance)) {
        forgetState(instance);
        this.running(provider, () => this.container.context.evaluator.call(method, instance, args));
      }
    }
  }

  of(provider: Provider | undefined): Value {
    if (!provider || !this.interpreted.has(provider)) return AT_RUN_TIME;
    if (!this.instances.has(provider)) {
      // In a cycle, a consumer gets this instead.
      this.instances.set(provider, AT_RUN_TIME);
      this.instances.set(provider, this.create(provider));
    }
    return this.instances.get(provider);
  }

  private get singletons(): Provider[] {
    const { perRequest } = this.container.injector.reach;
    return [...this.interpreted].filter(
      (each) => each.scope === 'singleton' && !perRequest.has(each),
    );
  }

  private create(provider: Provider): Value {
    const { evaluator } = this.container.context;
    const { form, classes, factory, injections, module } = provider;
    // With uncertain points, the position of an argument is not known.
    if (injections.some(({ point }) => point.uncertainty)) return AT_RUN_TIME;
    const valueOf = ({ point, provider: found }: Injection): Value =>
      found ? this.of(found) : (this.api.builtIn(point.token, module) ?? AT_RUN_TIME);
    const args = injections.filter(({ point }) => point.property === undefined).map(valueOf);
    if (form === 'alias') return args[0];
    if (form === 'factory') return this.call(provider, factory, undefined, args);
    const outcome = this.running(provider, () => evaluator.construct(classes[0]?.value, args));
    if (outcome.status === 'threw') this.onThrown(outcome.thrown.value);
    const instance = evaluator.valueOf(outcome);
    if (!(instance instanceof ObjectValue)) return instance;
    for (const each of injections) {
      if (each.point.property !== undefined) instance.put(each.point.property, valueOf(each));
    }
    return instance;
  }

  private call(provider: Provider, callee: Value, self: Value, args: Value[]): Value {
    const { evaluator } = this.container.context;
    const outcome = this.running(provider, () => evaluator.call(callee, self, args));
    if (outcome.status === 'threw') this.onThrown(outcome.thrown.value);
    return evaluator.valueOf(outcome);
  }

  private running<T>(provider: Provider, work: () => T): T {
    const { current } = this;
    this.current = provider;
    try {
      return work();
    } finally {
      this.current = current;
    }
  }

  /** The project's own functions among an instance, its fields and its methods. */
  private methodsOf(instance: ObjectValue): Closure[] {
    const found = new Map<string | symbol, Value>([['', instance]]);
    for (let link: ObjectValue | null = instance; link; link = link.prototype) {
      for (const key of link.ownKeys()) {
        const property = link.getOwn(key);
        if (!found.has(key)) found.set(key, property?.getter ?? property?.value);
      }
    }
    return [...found.values()]
      .filter((value) => value instanceof Closure)
      .filter(({ scope }) => !scope.module.isLibrary);
  }
}

/** Flags and counters may have any value by the time that a method is called. A string may be a token. */
function forgetState(instance: ObjectValue): void {
  for (const key of instance.ownKeys()) {
    const { value, getter, enumerable } = instance.getOwn(key) ?? {};
    const isToken = typeof value === 'string' || typeof value === 'symbol';
    if (enumerable && !getter && isPrimitive(value) && !isToken) instance.put(key, AT_RUN_TIME);
  }
}
