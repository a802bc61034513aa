// `FactoryBean`: the type of a factory's product, and the product itself.
import { ancestorsOf, nominal, type Type, type TypeSymbol } from '../../../source/index.js';
import type { Context } from '../context.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import type { Task } from '../task.js';
import { awaited, isAwaited, valueOrThrow } from '../user-code/hooks.js';
import { Exposed, UnknownValue, type Plain } from '../user-code/runtime.js';
import type { Request } from './creation.js';

export class FactoryBeans {
  /** The beans that have been seen to be factories. A definition may have changed since. */
  private readonly names = new Set<string>();
  /** What `getObjectType()` has answered. */
  private readonly answers = new Map<string, Type[]>();
  /** The interfaces that `getObjectType()` has given only the name of. */
  private readonly interfaces = new Map<string, string>();
  private readonly products = new Map<string, Plain>();

  constructor(private readonly context: Context) {}

  /** Called with each type that a bean is found to have. Returns the declared type of its product. */
  notice(name: string, type: Type | undefined): Type | undefined {
    const { roles } = this.context;
    if (!roles.has(type, 'FactoryBean')) return undefined;
    this.names.add(name);
    return roles.argumentOf(type, 'FactoryBean');
  }

  has(name: string): boolean {
    const { factory, roles } = this.context;
    if (!this.names.has(name) || factory.isOverridden(name)) return false;
    return factory.ownTypesOf(name).some((type) => roles.has(type, 'FactoryBean'));
  }

  hasAnswered(name: string): boolean {
    return this.answers.has(name);
  }

  forget(name: string): void {
    for (const each of [this.answers, this.interfaces, this.products]) each.delete(name);
  }

  /** Until the factory is made, this is its type argument. */
  productTypes(name: string): Type[] {
    return this.answers.get(name) ?? this.declaredTypes(name);
  }

  /** Asks a factory that has been constructed for the type of its product. */
  askType(name: string, factory: Plain): void {
    const { hooks, registry } = this.context;
    const answer = hooks.call(factory, 'getObjectType', []);
    if (answer instanceof UnknownValue) return;
    const declared = this.declaredTypes(name);
    let types: Type[] = [];
    if (answer instanceof ClassMetadata) {
      // The declared type may have type arguments, which a class lacks.
      const fitting = declared.filter(
        (type) => type.kind === 'nominal' && ancestorsOf(answer.type).has(type.symbol),
      );
      types = [...fitting, answer.type];
    } else if (typeof answer === 'string') {
      types = declared.filter((type) =>
        [...ancestorsOf(type).keys()].some((symbol) => symbol.name === answer),
      );
      if (types.length === 0) {
        this.interfaces.set(name, answer);
        types = [
          nominal({ name: answer, origin: 'external', typeParameters: [], supertypes: () => [] }),
        ];
      }
    } else if (answer) types = declared;
    this.answers.set(name, types);
    for (const type of types) registry.index(name, type);
  }

  /** Gives the products that are known only by an interface's name that interface as their type. */
  resolveInterface(symbol: TypeSymbol): void {
    for (const [name, wanted] of this.interfaces) {
      if (wanted !== symbol.name) continue;
      this.answers.set(name, [nominal(symbol)]);
      this.context.registry.index(name, nominal(symbol));
    }
  }

  /** Before an injection or a look-up by type: constructs the factories that declare no product type. */
  askUndeclared(): void {
    const { factory, registry } = this.context;
    for (const name of this.names) {
      const isOpen =
        this.has(name) && this.productTypes(name).length === 0 && !this.answers.has(name);
      if (!isOpen || !factory.frozen || registry.find(name)?.isPrototype) continue;
      const instance = factory.constructEarly(name);
      if (instance === undefined) continue;
      this.askType(name, instance);
      // It may know its type only once it is injected and initialised.
      if (this.answers.get(name)?.length === 0) {
        factory.getBeanNow(`&${name}`, { via: 'a look-up by type' });
      }
    }
  }

  *productOf(name: string, factory: Plain): Task<Plain> {
    const { context, products } = this;
    const { hooks, runtime, registry } = context;
    if (products.has(name)) return products.get(name);
    if (factory instanceof UnknownValue) return new UnknownValue(factory.cause);
    const { label, location } = hooks.linkTo(factory, 'getObject');
    const result = runtime.invoke(factory, 'getObject', []);
    const calls = context.factory.lifecycleOf(name);
    const isFirst = calls.every(({ stage }) => stage !== 'product');
    if (isFirst) {
      calls.push({
        stage: 'product',
        call: label,
        via: 'FactoryBean',
        location,
        awaited: isAwaited(result),
      });
    }
    const made = yield* hooks.finish(result, label, location);
    const product = yield* context.factory.initializer.processProduct(
      name,
      made,
      isFirst ? calls : [],
    );
    const isShared =
      !registry.find(name)?.isPrototype && hooks.callOptional(factory, 'isSingleton') !== false;
    // Another caller may have finished while this one waited.
    if (isShared && !products.has(name)) products.set(name, product);
    return isShared ? products.get(name) : product;
  }

  /** What a call of the factory's `@Bean` method gives: the factory, but with the container's product. */
  withSharedProduct(name: string, request: Request): Exposed {
    const { factory, runtime, hooks } = this.context;
    const target = factory.getBeanNow(`&${name}`, request);
    const keys =
      factory.classOf(name)?.lineage.flatMap(({ value }) => value.instancePrototype.ownKeys()) ??
      [];
    const methods = ['getObjectType', ...keys.map(String)].map((method) => [
      method,
      (...args: Plain[]): Plain =>
        valueOrThrow(
          hooks.withoutWaiting(awaited(runtime.invoke(target, method, args), `${method}()`)),
        ),
    ]);
    return new Exposed({
      ...Object.fromEntries(methods),
      getObject: () => factory.getBeanNow(name, request),
    });
  }

  private declaredTypes(name: string): Type[] {
    const { factory, roles } = this.context;
    return factory
      .ownTypesOf(name)
      .flatMap((type) => roles.argumentOf(type, 'FactoryBean') ?? [])
      .filter(({ kind }) => kind === 'nominal' || kind === 'intersection');
  }
}
