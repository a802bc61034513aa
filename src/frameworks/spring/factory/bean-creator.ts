import { withoutPath, type LifecycleCall } from '../../../model/index.js';
import type { FactoryMethod } from '../bean-definition.js';
import type { Context } from '../context.js';
import type { ClassMetadata, Method } from '../metadata/class-metadata.js';
import { beanMethodNames } from '../parser/bean-names.js';
import type { Task } from '../task.js';
import { isAwaited } from '../user-code/hooks.js';
import { Promised, UnknownValue, UserObject } from '../user-code/runtime.js';
import type { Exposed, Plain, Result } from '../user-code/runtime.js';
import { resolveDependency } from './autowiring.js';
import { methodCall } from './callbacks.js';
import type { Creation, Request } from './creation.js';
import { constructorPoints, factoryMethodPoints, injectionsOf } from './injection-points.js';
import type { InjectionPoint } from './injection-points.js';
import { applyPropertyValues, resolveConstructorArguments } from './xml-arguments.js';

/** Creates one bean: `@DependsOn`, instantiation, injection, then initialisation. */
export class BeanCreator {
  /** The factories that were constructed ahead of their turn, to ask for their product's type. */
  private readonly early = new Map<string, { instance: Plain; calls: LifecycleCall[] }>();

  constructor(private readonly context: Context) {}

  *create(
    creation: Creation,
  ): Task<{ object: Plain; type: ClassMetadata | undefined; replacedBy?: ClassMetadata }> {
    const { factory, classes, registry, runtime } = this.context;
    const { name, definition } = creation;
    const { proxyOf } = definition;
    if (proxyOf !== undefined) {
      creation.record({ stage: 'instantiate', call: `a proxy for ${proxyOf}`, via: '@Scope' });
      return {
        object: runtime.standIn(() => factory.getBeanNow(proxyOf, { via: 'its scoped proxy' })),
        type: undefined,
      };
    }
    for (const { name: other, location } of definition.dependsOn) {
      const request = { via: '@DependsOn', location };
      yield* factory.getBean(other, request);
      if (factory.contains(registry.canonicalName(other))) {
        factory.addDependency(name, other, request);
      }
    }
    const early = this.early.get(name);
    creation.lifecycle.push(...(early?.calls ?? []));
    const instance = early ? early.instance : yield* this.instantiate(creation);
    if (instance === undefined || instance === null) return { object: undefined, type: undefined };
    const type = instance instanceof UserObject ? instance.type : undefined;
    // If the instance is unknown, its declared class still shows what is injected into it.
    const declared =
      instance instanceof UnknownValue ? classes.classOf(definition.type) : undefined;
    creation.early = { object: instance };
    if (factory.initializer.annotationsEnabled) {
      yield* this.populate(creation, instance, type ?? declared);
    }
    yield* applyPropertyValues(this.context, creation, instance, type ?? declared);
    const { object, replacedBy } = yield* factory.initializer.initialize(
      creation,
      instance,
      type ?? declared,
    );
    factory.disposer.register(creation, instance, type ?? declared);
    return { object, type, replacedBy };
  }

  *instantiateEarly(creation: Creation): Task<Plain> {
    const early = this.early.get(creation.name) ?? {
      instance: yield* this.instantiate(creation),
      calls: creation.lifecycle,
    };
    this.early.set(creation.name, early);
    return early.instance;
  }

  private *instantiate(creation: Creation): Task<Plain> {
    const { runtime, factory } = this.context;
    const { name, definition } = creation;
    const { supplier, factoryMethod, beanClass, foreignClass, location } = definition;
    if (supplier) {
      const given = definition.origin.links.at(-1)?.location;
      const call = { call: `The supplier of ${withoutPath(name)}`, location: given };
      return yield* this.settle(runtime.call(supplier, []), call, creation);
    }
    if (foreignClass && runtime.isLive) {
      const call = { call: `new ${foreignClass.functionName}()`, location };
      return yield* this.settle(runtime.instantiate(foreignClass, []), call, creation);
    }
    if (factoryMethod) return yield* this.callFactoryMethod(creation, factoryMethod);
    if (beanClass && !beanClass.isAbstract) return yield* this.construct(creation, beanClass);
    if (!beanClass && (definition.unknown || definition.origin.kind === 'xml')) {
      return new UnknownValue({
        reason: 'unresolved-type',
        message: `the class of ${name} is unknown`,
        location,
      });
    }
    return factory.fail({
      code: 'invalid-definition',
      key: ['no-class', withoutPath(name)],
      severity: 'error',
      message: `${withoutPath(name)} cannot be created: its definition has ${beanClass ? 'an abstract' : 'no'} class.`,
      help: 'Give the definition a concrete class or a supplier.',
      location: definition.origin.links.at(-1)?.location,
    });
  }

  private *construct(creation: Creation, type: ClassMetadata): Task<Plain> {
    const { context } = this;
    const { name, definition } = creation;
    const call = { call: `new ${type.simpleName}()`, location: type.location };
    if (definition.bindsConstructor) {
      const bound = context.properties.constructorArguments(creation, type);
      return yield* this.settle(context.runtime.instantiate(type, bound), call, creation);
    }
    const points = constructorPoints(type);
    const given = yield* resolveConstructorArguments(context, creation, points);
    const autowires = context.factory.initializer.annotationsEnabled;
    const unfilled = points.find((point) => !given.has(point) && !point.optional && !point.rest);
    if (!autowires && unfilled) {
      return context.factory.fail({
        code: 'no-default-constructor',
        key: ['bean', withoutPath(name)],
        severity: 'error',
        message: `${withoutPath(name)} is created before injection is available, so its constructor cannot take ${unfilled.name}.`,
        help: 'Use EnvironmentAware or BeanFactoryAware, or create it in a static @Bean method.',
        location: unfilled.location,
      });
    }
    const args = yield* this.resolveAll(
      name,
      autowires ? points : points.filter((each) => given.has(each)),
      given,
    );
    const object = yield* this.settle(context.runtime.instantiate(type, args), call, creation);
    if (definition.mode === 'full' && context.factory.importingClassFor) {
      context.runtime.intercept(object, this.beanMethodHandlers(type));
    }
    return object;
  }

  private *callFactoryMethod(creation: Creation, factoryMethod: FactoryMethod): Task<Plain> {
    const { factory, runtime } = this.context;
    const { name, request } = creation;
    const { method, configuration, factoryBeanName } = factoryMethod;
    const owner = { via: 'its configuration class', location: method.location };
    const target = factoryBeanName
      ? yield* factory.getInstance(factoryBeanName, owner)
      : method.owner;
    const args =
      request.args ?? (yield* this.resolveAll(name, factoryMethodPoints(method, configuration)));
    if (factoryBeanName) factory.disposer.addDependent(factoryBeanName, name);
    const call = {
      ...methodCall(method.owner.simpleName, method.name),
      via: '@Bean',
      location: method.location,
    };
    if (target instanceof UnknownValue) {
      creation.record({ stage: 'instantiate', ...call });
      return new UnknownValue(target.cause);
    }
    creation.isInFactoryMethod = true;
    const object = yield* this.settle(runtime.invoke(target, method.key, args), call, creation);
    creation.isInFactoryMethod = false;
    return object;
  }

  /** In full mode, a call to a non-static `@Bean` method gets the bean from the container. */
  private beanMethodHandlers(type: ClassMetadata): Exposed['methods'] {
    const methods = type.lineage.toReversed().flatMap((each) => each.beanMethods);
    return Object.fromEntries(
      methods
        .filter(({ isStatic }) => !isStatic)
        .map((method) => [method.key, (...args: Plain[]) => this.callSibling(method, args)]),
    );
  }

  private callSibling(method: Method, args: Plain[]): Plain {
    const { factory, runtime } = this.context;
    const [name] = beanMethodNames(method);
    const { location, uncertainty } = runtime.caller;
    const request: Request = { via: `call to ${method.name}()`, location, uncertainty };
    if (args.length > 0 && !args.includes(undefined) && !args.includes(null)) request.args = args;
    const caller = factory.current?.chain.findLast(({ isInFactoryMethod }) => isInFactoryMethod);
    if (caller && factory.contains(name)) factory.addDependency(caller.name, name, request);
    if (factory.factoryBeans.has(name) && !method.isAsync) {
      return factory.factoryBeans.withSharedProduct(name, request);
    }
    return method.isAsync
      ? new Promised(factory.getBean(name, request))
      : factory.getBeanNow(name, request);
  }

  private *populate(
    creation: Creation,
    object: Plain,
    type: ClassMetadata | undefined,
  ): Task<void> {
    const { runtime, hooks } = this.context;
    for (const { member, annotation, points, required } of type ? injectionsOf(type) : []) {
      const args: Plain[] = [];
      for (const point of points) {
        args.push(yield* resolveDependency(this.context, creation.name, point));
        if (!required && args.at(-1) === undefined) break;
      }
      // If an optional dependency is missing, keep the field's initial value or skip the method.
      if (args.includes(undefined) && (!required || 'slot' in member)) continue;
      const result =
        'slot' in member
          ? runtime.assign(object, member.key, args[0])
          : runtime.invoke(object, member.key, args);
      const call =
        'slot' in member
          ? { call: `field ${member.name}` }
          : methodCall(type?.simpleName, member.name);
      const { location } = member;
      creation.record({ stage: 'populate', ...call, via: `@${annotation}`, location });
      yield* hooks.finish(
        result,
        'slot' in member ? `Setting ${member.name}` : call.call,
        location,
      );
    }
  }

  private *resolveAll(
    name: string,
    points: InjectionPoint[],
    given = new Map<InjectionPoint, Plain>(),
  ): Task<Plain[]> {
    const args: Plain[] = [];
    for (const point of points) {
      const value = given.has(point)
        ? given.get(point)
        : yield* resolveDependency(this.context, name, point);
      args.push(...(point.rest && Array.isArray(value) ? value : [value]));
    }
    return args;
  }

  private *settle(
    result: Result,
    call: Omit<LifecycleCall, 'stage'>,
    creation: Creation,
  ): Task<Plain> {
    const { name, definition } = creation;
    const label = call.call;
    creation.record({ stage: 'instantiate', ...call, awaited: isAwaited(result) });
    const proxiesBeanMethods = definition.factoryMethod?.configuration.annotations
      .find('Configuration')
      ?.flag('proxyBeanMethods');
    if (result.status === 'lost' && proxiesBeanMethods) {
      const message = `${label} cannot be fully evaluated, so ${name} may need more beans.`;
      this.context.reportUnknown(
        ['instantiation', name],
        message,
        result.cause,
        definition.location,
      );
    }
    return yield* this.context.hooks.finish(result, label, call.location);
  }
}
