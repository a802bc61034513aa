import { withoutPath, type UnknownCause } from '../../../model/index.js';
import type { BeanDefinition } from '../bean-definition.js';
import type { Context } from '../context.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import type { ApiMethods } from './distribute.js';
import { Exposed, unknownIn, UnknownValue, UserObject, type Plain } from './runtime.js';

/** In analysis, returns an unknown cause if a bean class is a built-in or a plain function. */
export function unreadableClass(
  { classes, runtime }: Context,
  type: Plain,
): UnknownCause | undefined {
  if (!(type instanceof UserObject) || runtime.isLive) return undefined;
  const message = `${classes.nameOf(type)} is not a class that beanscope can read`;
  return { reason: 'unresolved-type', message, location: runtime.caller.location };
}

/**
 * Wraps a bean definition for user code. `nameOf` returns the name it was last registered under.
 */
export function exposeDefinition(
  context: Context,
  definition: BeanDefinition,
  nameOf: () => string | undefined,
): Exposed {
  const createdUnder = context.uncertainty;
  const setters: Record<string, (...args: Plain[]) => void> = {
    setBeanClass: (type) => {
      definition.unknown ??= unreadableClass(context, type);
      if (type instanceof UserObject) definition.foreignClass = type;
      if (!(type instanceof ClassMetadata)) return;
      definition.beanClass = type;
      if (!definition.factoryMethod) definition.location = type.location;
    },
    setLazyInit: (flag) => (definition.lazyInit = Boolean(flag)),
    setPrimary: (flag) => (definition.primary = Boolean(flag)),
    setAutowireCandidate: (flag) => (definition.autowireCandidate = Boolean(flag)),
    setScope: (scope) => (definition.scope = String(scope ?? '') || 'singleton'),
    setDependsOn: (...names) => {
      const { location } = context.runtime.caller;
      const all = names.flatMap((name) => context.runtime.data(name));
      definition.dependsOn = all.map((name) => ({ name: String(name), location }));
    },
    setInitMethodName: (name) => (definition.initMethodName = String(name ?? '') || undefined),
    setDestroyMethodName: (name) => (definition.destroyMethodName = String(name ?? '')),
    setInstanceSupplier: (supplier) => (definition.supplier = supplier),
    addPropertyValue: (field, value) => {
      const name = String(field);
      const given = typeof value === 'string' ? { value } : { object: { value } };
      const added = {
        name,
        ...given,
        isResolved: context.hasResolvedPlaceholders,
        location: context.runtime.caller.location,
      };
      definition.propertyValues = [
        ...definition.propertyValues.filter((each) => each.name !== name),
        added,
      ];
    },
  };

  const edit = (method: string, args: Plain[]): void => {
    const name = nameOf();
    const isRegistered = name !== undefined && context.registry.find(name) === definition;
    // The last argument of these may be unknown: it is only passed on to the bean.
    const isOpaque = method === 'setInstanceSupplier' || method === 'addPropertyValue';
    const described = isOpaque ? args.slice(0, -1) : args;
    const unknown = unknownIn(described);
    const uncertainty =
      isRegistered || context.uncertainty !== createdUnder ? context.uncertainty : undefined;
    definition.unknown ??= unknown ?? uncertainty;
    if (unknown && method === 'setBeanClass') context.api.definitions.escaped(unknown, 'adds');
    if (!unknown) setters[method]?.(...args);
    if (!isRegistered) return;
    context.registry.index(name, definition.type);
    if (uncertainty && method === 'setBeanClass') {
      context.registry.gaps.push({ cause: uncertainty, kind: 'adds' });
    }
    const shown = described.map((each) =>
      typeof each === 'string' ? `'${each}'` : context.classes.nameOf(each),
    );
    const detail = `${method}(${[...shown, ...(isOpaque ? ['…'] : [])].join(', ')})`;
    const effect = { change: 'changed', bean: name, detail } as const;
    context.trace.effect(
      `${name}.${detail}`,
      context.runtime.caller.location,
      effect,
      `${withoutPath(name)}.${detail}`,
    );
  };

  const { factoryMethod } = definition;
  const beanClass = (): ClassMetadata | undefined =>
    factoryMethod?.method.isStatic ? factoryMethod.configuration : definition.beanClass;
  const getters: Record<string, () => Plain> = {
    getBeanClass: beanClass,
    getBeanClassName: () => beanClass()?.name,
    isLazyInit: () => definition.lazyInit === true,
    isPrimary: () => definition.primary,
    isAutowireCandidate: () => definition.autowireCandidate,
    getScope: () => definition.scope,
    isSingleton: () => !definition.isPrototype,
    isPrototype: () => definition.isPrototype,
    getDependsOn: () => definition.dependsOn.map(({ name }) => name),
    getInitMethodName: () => definition.initMethodName,
    getDestroyMethodName: () => definition.destroyMethodName,
    getInstanceSupplier: () => definition.supplier,
  };

  const propertyValues: Exposed = new Exposed({
    add: (field, value) => {
      edit('addPropertyValue', [field, value]);
      return propertyValues;
    },
  });
  const methods: ApiMethods = { getPropertyValues: () => propertyValues };
  for (const name of Object.keys(setters).filter((each) => each !== 'addPropertyValue')) {
    methods[name] = (...args) => edit(name, args);
  }
  for (const [name, read] of Object.entries(getters)) {
    const isFixed = name.startsWith('getBeanClass');
    methods[name] = () =>
      definition.unknown && !isFixed ? new UnknownValue(definition.unknown, [read()]) : read();
  }
  return new Exposed(methods, (cause) => {
    definition.unknown ??= cause;
  });
}
