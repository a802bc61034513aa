// The listeners that the context knows at each point of start-up, and which events each one hears.
import { withoutPath, type Location } from '../../../model/index.js';
import {
  ancestorsOf,
  assignability,
  isGlobal,
  structureOf,
  type Type,
} from '../../../source/index.js';
import { loadFactoryClasses } from '../auto-configuration/factories.js';
import type { Context } from '../context.js';
import { ClassMetadata, type Method } from '../metadata/class-metadata.js';
import { SIMPLE_CLASSES } from '../metadata/vocabulary-classes.js';
import { VOCABULARY } from '../metadata/vocabulary-model.js';
import { rankOfObject, type Rank } from '../ordering.js';
import { UserObject, type Plain } from '../user-code/runtime.js';

const BASE_EVENT = 'ApplicationEvent';

/** A type of events. The vocabulary's own classes are given by name. */
export type EventClass = Type | string;

export interface Listener {
  /** Absent for one from `spring.factories`, which has `object` instead. */
  bean?: string;
  object?: Plain;
  /** Set for an `@EventListener` method. */
  method?: Method;
  hears: EventClass[];
  call: string;
  location: Location | undefined;
}

/** Whether a listener for `wanted` hears an event of the class `actual`. */
export function isEventOf(wanted: EventClass, actual: EventClass): boolean {
  if (typeof wanted === 'string') {
    const own =
      typeof actual === 'string' ? [actual] : [...ancestorsOf(actual).values()].map(builtInName);
    return own.some((name) => name === wanted || (name !== undefined && wanted === BASE_EVENT));
  }
  if (wanted.kind === 'any' || wanted.kind === 'variable') return true;
  return typeof actual !== 'string' && assignability(actual, wanted) !== 'no';
}

function builtInName(type: Type): string | undefined {
  if (type.kind !== 'nominal' || type.symbol.specifier !== VOCABULARY) return undefined;
  const { name } = type.symbol;
  return name === BASE_EVENT || SIMPLE_CLASSES[name]?.parent === BASE_EVENT ? name : undefined;
}

export class Listeners {
  /** The listed listeners, then the singletons as they were made, then the methods. */
  private readonly instances: Listener[] = [];
  /** Every listener bean. One that does not exist yet is made for its first event. */
  private beans: Listener[] = [];

  constructor(private readonly context: Context) {}

  get all(): Listener[] {
    const made = new Set(this.instances.filter(({ method }) => !method).map(({ bean }) => bean));
    return [...this.instances, ...this.beans.filter(({ bean }) => !made.has(bean))];
  }

  addListed(): void {
    const { context } = this;
    for (const type of loadFactoryClasses(context, 'ApplicationListener')) {
      this.instances.push({
        ...this.describe(type, [type.type]),
        object: context.hooks.create(type, false),
      });
    }
  }

  /** Called with each singleton that has been made. */
  detect(name: string, object: Plain): void {
    const { factory, roles } = this.context;
    const types = factory.ownTypesOf(name);
    if (object === undefined || !types.some((type) => roles.has(type, 'ApplicationListener'))) {
      return;
    }
    const bean = factory.factoryBeans.has(name) ? `&${name}` : name;
    this.instances.push({ ...this.describe(factory.classOf(name), types), bean });
  }

  addBeans(): void {
    const { registry, factory } = this.context;
    this.beans = registry
      .namesForRole('ApplicationListener')
      .filter((name) => !registry.find(name)?.proxyOf)
      .map((bean) => ({ ...this.describe(factory.classOf(bean), factory.typesOf(bean)), bean }));
  }

  addMethods(): void {
    const { registry, factory } = this.context;
    for (const bean of registry.names()) {
      if (factory.isOverridden(bean) || registry.find(bean)?.proxyOf) continue;
      const methods = factory.classOf(bean)?.lineage.flatMap((type) => type.methods) ?? [];
      const listening = methods.filter(({ annotations }) => annotations.has('EventListener'));
      for (const method of listening) {
        // A subclass may decorate the same method again.
        if (listening.find(({ key }) => key === method.key) === method) {
          this.addMethod(bean, method);
        }
      }
    }
  }

  /** The rank of a listener, as far as it is known without creating its bean. */
  rankOf({ method, object, bean = '' }: Listener): Rank {
    const { context } = this;
    const { factory } = context;
    if (method) return { order: method.annotations.find('Order')?.number('value') };
    const instance = object ?? factory.existing(bean);
    const type = factory.classOf(bean);
    if (instance !== undefined) return rankOfObject(context, instance, type?.type);
    return { order: type?.annotations.find('Order')?.number('value') };
  }

  hears({ hears }: Listener, event: Plain): boolean {
    const { runtime } = this.context;
    return hears.some((wanted) => {
      if (typeof wanted === 'string') {
        return runtime.isInstance(event, runtime.builtInClass(wanted));
      }
      const type = event instanceof UserObject ? event.type?.type : undefined;
      return isGlobal(wanted, typeof event) || isEventOf(wanted, type ?? '');
    });
  }

  private addMethod(name: string, method: Method): void {
    const { factory, classes } = this.context;
    const annotation = method.annotations.find('EventListener');
    const named = (annotation?.list('classes') ?? []).flatMap((reference): EventClass[] => {
      if (
        reference instanceof UserObject &&
        Object.hasOwn(SIMPLE_CLASSES, reference.functionName ?? '')
      ) {
        return [reference.functionName ?? ''];
      }
      const type = classes.resolve(reference);
      return type instanceof ClassMetadata
        ? [{ kind: 'nominal', symbol: type.symbol, arguments: [] }]
        : [];
    });
    const declared = method.parameters
      .flatMap(({ type }) => structureOf(type).members ?? type ?? [])
      .map((type) => builtInName(type) ?? type);
    const hears = named.length > 0 ? named : declared;
    const call = `${method.owner.simpleName}.${method.name}()`;
    const isValid =
      method.parameters.length <= 1 &&
      hears.some((each) => typeof each === 'string' || each.kind !== 'unnamed');
    const bean = factory.factoryBeans.has(name) ? `&${name}` : name;
    if (isValid) {
      return void this.instances.push({ bean, method, hears, call, location: method.location });
    }
    factory.report({
      code: 'invalid-definition',
      key: ['listener', withoutPath(name), method.name],
      severity: 'error',
      message: `${call} does not say which events it listens for.`,
      help: 'Give it one parameter whose type is a class or an interface, or write @EventListener(SomeEvent).',
      location: method.location,
      unknown: annotation?.unknown ?? factory.uncertaintyOf(name),
    });
  }

  private describe(type: ClassMetadata | undefined, types: Type[]): Listener {
    const method = 'onApplicationEvent';
    const [written] = types.flatMap(
      (each) => this.context.roles.argumentOf(each, 'ApplicationListener') ?? [],
    );
    const hears = written?.kind === 'nominal' ? (builtInName(written) ?? written) : BASE_EVENT;
    const call = type ? `${type.simpleName}.${method}()` : `${method}()`;
    return { hears: [hears], call, location: type?.findMethod(method)?.location };
  }
}
