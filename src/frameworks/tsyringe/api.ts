// The exports of tsyringe that are modelled: its container and its class decorators.
import { ClassValue, UncertainItem, Unknown } from '../../evaluator/index.js';
import type { Item, ObjectValue, Value } from '../../evaluator/index.js';
import type { Runtime } from '../binders/dialect.js';
import { plainPoint, type Container } from '../binders/graph.js';
import {
  containerPrototype,
  functionsOf,
  libraryObject,
  maySet,
  optionOf,
  plainFunction,
} from '../binders/natives.js';
import type { Methods } from '../binders/natives.js';
import type { Tsyringe } from './dialect.js';
import { isNormalToken, LIFECYCLES } from './registrations.js';

export function createContainer(runtime: Runtime, dialect: Tsyringe): Container {
  const { evaluator, containers } = runtime;
  const prototype: ObjectValue = containerPrototype(evaluator, containers, {
    ...registering(runtime, dialect),
    ...resolving(runtime, dialect),
    createChildContainer: (parent) => {
      const child = containers.create(prototype, parent);
      // A child takes over the whole list of any token that has a container-scoped registration.
      for (const token of parent.bindings.keys()) {
        const bindings = containers.own(parent, token).map(({ binding }) => binding);
        if (bindings.some(({ scope }) => scope === 'container')) {
          child.bindings.set(token, bindings);
        }
      }
      return child.object;
    },
  });
  return containers.create(prototype, undefined, true);
}

function registering(
  { evaluator, containers, resolver }: Runtime,
  { registrations }: Tsyringe,
): Methods<Container> {
  const chainable: Record<string, (container: Container, ...args: Value[]) => void> = {
    register: (container, token, provider, options) =>
      registrations.register(container, token, provider, options),
    registerSingleton: (container, token, target) =>
      registrations.registerSingleton(container, token, target),
    registerType: (container, token, target) =>
      registrations.add(
        container,
        token,
        [isNormalToken(target) ? 'useToken' : 'useClass', target],
        'transient',
      ),
    registerInstance: (container, token, value) =>
      registrations.register(
        container,
        token,
        evaluator.object([['useValue', value]]),
        undefined,
        'registerInstance({token})',
      ),
  };
  const remove = (container: Container, forms: string[] | undefined): undefined => {
    for (const binding of containers.bindingsOf(container)) {
      if (binding.container === container && (!forms || forms.includes(binding.form))) {
        containers.remove(binding);
      }
    }
  };
  const entries = Object.entries(chainable).map(
    ([name, method]): [string, Methods<Container>[string]] => [
      name,
      (container, ...args) => {
        method(container, ...args);
        return container.object;
      },
    ],
  );
  return {
    ...Object.fromEntries(entries),
    reset: (container) => remove(container, undefined),
    clearInstances: (container) => {
      resolver.forgetInstances(container);
      return remove(container, ['value']);
    },
    dispose: () => evaluator.promise(() => undefined),
  };
}

function resolving(
  { evaluator, containers, resolver }: Runtime,
  dialect: Tsyringe,
): Methods<Container> {
  const lookUp = (container: Container, token: Value, via: string, multiple: boolean): Value => {
    const point = dialect.undelayed({ ...plainPoint(token, via, evaluator.ownCallSite), multiple });
    return resolver.lookUp({ container, point }, { isDependencyOf: () => true });
  };
  const intercept =
    (when: 'before' | 'after'): Methods<Container>[string] =>
    (container, token, callback, options) => {
      const isOnce = optionOf(evaluator, options, 'frequency') === 'Once';
      dialect.interceptors.push({
        container,
        token,
        callback,
        when,
        remaining: isOnce ? 1 : Infinity,
      });
      return undefined;
    };
  return {
    resolve: (container, token) => lookUp(container, token, 'resolve()', false),
    resolveAll: (container, token) => lookUp(container, token, 'resolveAll()', true),
    isRegistered: (container, token, recursive) => {
      if (token instanceof Unknown) return new Unknown(token.cause);
      if (maySet(recursive)) {
        return containers.hasAny(containers.visible(container, token), containers.gapOf(container));
      }
      return containers.hasAny(containers.own(container, token), container.gap);
    },
    beforeResolution: intercept('before'),
    afterResolution: intercept('after'),
  };
}

export function classDecorators(runtime: Runtime, dialect: Tsyringe): Record<string, Value> {
  const { evaluator, containers } = runtime;
  const { registrations, parameters, root } = dialect;
  const decorator = (apply: (type: Value) => void): Value =>
    plainFunction(evaluator, '', (type) => void apply(type));
  const injectable = (apply: (type: Value) => void): Value =>
    decorator((type) => {
      parameters.recorded.add(type);
      apply(type);
    });
  const forEachItem = (list: Value, work: (item: Value) => void): void => {
    const items = evaluator.itemsOf(list);
    for (const item of items instanceof Unknown ? [items] : items) {
      if (item instanceof UncertainItem) evaluator.maybe(item.cause, () => work(item.value));
      else work(item);
    }
  };
  return functionsOf(evaluator, {
    injectable: (options) =>
      injectable((type) => {
        const token = optionOf(evaluator, options, 'token');
        const tokens =
          isNormalToken(token) || token instanceof ClassValue ? evaluator.array([token]) : token;
        if (tokens) {
          forEachItem(tokens, (each) =>
            registrations.add(root, each, ['useClass', type], 'transient', '@injectable() {class}'),
          );
        }
      }),
    singleton: () =>
      injectable((type) =>
        registrations.registerSingleton(root, type, undefined, '@singleton() {class}'),
      ),
    scoped: (lifecycle, token) =>
      injectable((type) =>
        registrations.add(
          root,
          token || type,
          ['useClass', type],
          registrations.scopeOf(lifecycle),
          '@scoped() {class}',
        ),
      ),
    registry: (list = evaluator.array([])) =>
      decorator(() =>
        forEachItem(list, (item) =>
          containers.forEachAlternative(item, (entry) => {
            const [token, options] = ['token', 'options'].map((key) =>
              optionOf(evaluator, entry, key),
            );
            registrations.register(root, token, entry, options);
          }),
        ),
      ),
    autoInjectable: () =>
      decorator((type) => {
        if (!(type instanceof ClassValue)) return;
        dialect.selfInjecting.add(type);
        type.completeArguments = (given): Item[] => dialect.completeArguments(type, given);
      }),
  });
}

export function lifecycleEnum({ evaluator }: Runtime): Value {
  const entries = LIFECYCLES.flatMap(([name], value) => [
    [name, value],
    [String(value), name],
  ]);
  return libraryObject(evaluator, Object.fromEntries(entries));
}
