// The classes that InversifyJS exports: `Container`, `ContainerModule` and `LazyServiceIdentifier`.
import { NamedObject, Unknown } from '../../evaluator/index.js';
import type {
  Evaluator,
  NativeBehaviour,
  NativeFunction,
  ObjectValue,
  Value,
} from '../../evaluator/index.js';
import type { Runtime } from '../binders/dialect.js';
import type { Container } from '../binders/graph.js';
import {
  containerPrototype,
  libraryObject,
  maySet,
  modelled,
  optionOf,
  plainFunction,
} from '../binders/natives.js';
import type { Methods } from '../binders/natives.js';
import { SCOPES, scopeOf } from './binding-syntax.js';
import { ChangingMethods } from './changing-methods.js';
import type { Inversify } from './dialect.js';
import { lookUpMethods, testMethods } from './look-up-methods.js';

function classOf(
  evaluator: Evaluator,
  name: string,
  prototype: ObjectValue,
  construct: NativeBehaviour['construct'],
): NativeFunction {
  const type = evaluator.native(name, { construct });
  type.put('prototype', prototype, false);
  prototype.put('constructor', type, false);
  return type;
}

export function classes(runtime: Runtime, dialect: Inversify): Record<string, Value> {
  const { evaluator } = runtime;
  /** A class that keeps its one argument in a property. */
  const holder = (name: string, key: string): NativeFunction =>
    classOf(evaluator, name, libraryObject(evaluator, {}), ([given], prototype) => {
      const object = evaluator.adopt(() => new NamedObject(prototype.heap, prototype));
      evaluator.heap.journal.outside(() => object.put(key, given));
      return object;
    });
  const key = dialect.behaviour.isLegacy ? 'registry' : 'load';
  const lazy = holder('LazyServiceIdentifier', 'unwrap');
  const scopes = libraryObject(
    evaluator,
    Object.fromEntries(Object.keys(SCOPES).map((name) => [name, name])),
  );
  return {
    Container: containerClass(runtime, dialect),
    ContainerModule: holder('ContainerModule', key),
    AsyncContainerModule: holder('AsyncContainerModule', key),
    LazyServiceIdentifier: lazy,
    // Version 6 also exports it with this spelling.
    LazyServiceIdentifer: lazy,
    BindingScopeEnum: scopes,
    bindingScopeValues: scopes,
  };
}

function containerClass(runtime: Runtime, dialect: Inversify): Value {
  const { evaluator, containers } = runtime;
  const { isLegacy } = dialect.behaviour;
  const setParent = (container: Container, parent: Value): undefined => {
    container.parent = containers.of(parent);
    if (parent instanceof Unknown) {
      containers.addGap(container, 'the parent of this container', parent.cause);
    }
  };
  const create = (options: Value, from: ObjectValue): Container => {
    const option = (key: string): Value => optionOf(evaluator, options, key);
    const container = containers.create(from, undefined);
    if (!isLegacy) setParent(container, option('parent'));
    dialect.options.set(container, {
      given: options,
      scope: scopeOf(option('defaultScope')) ?? 'transient',
      autobinds: maySet(option(isLegacy ? 'autoBindInjectable' : 'autobind')),
      checksBase: !maySet(option('skipBaseClassChecks')),
    });
    return container;
  };
  const lookUps = lookUpMethods(runtime, dialect, false);
  const tests = testMethods(runtime, dialect);
  const legacy: Methods<Container> = {
    createChild: (parent, options) =>
      Object.assign(create(options ?? dialect.optionsOf(parent).given, prototype), { parent })
        .object,
    // It binds the class for the duration of the call.
    resolve: (container, type) => {
      if (type instanceof Unknown || containers.visible(container, type).length > 0) {
        return lookUps.get?.(container, type);
      }
      const binding = containers.insert(dialect.selfBinding(container, type));
      const value = lookUps.get?.(container, type);
      containers.remove(binding);
      return value;
    },
  };
  const prototype: ObjectValue = containerPrototype(evaluator, containers, {
    ...lookUps,
    ...tests,
    ...new ChangingMethods(runtime, dialect).ofContainer(),
    ...(isLegacy && legacy),
  });
  const type = classOf(
    evaluator,
    'Container',
    prototype,
    ([options], from) => create(options, from).object,
  );
  if (!isLegacy) return type;
  prototype.define('parent', {
    enumerable: false,
    getter: modelled(evaluator, 'parent', (self) => containers.of(self)?.parent?.object ?? null),
    setter: modelled(evaluator, 'parent', (self, [parent]) => {
      const container = containers.of(self);
      return container && setParent(container, parent);
    }),
  });
  const merge = (...sources: Value[]): Value => {
    const merged = create(undefined, prototype);
    for (const source of sources) {
      const container = containers.of(source);
      if (source instanceof Unknown) {
        containers.addGap(merged, 'a container that is merged here', source.cause);
      }
      merged.gap ??= container?.gap;
      for (const binding of container ? containers.bindingsOf(container) : []) {
        containers.copy(binding, merged);
      }
    }
    return merged.object;
  };
  type.put('merge', plainFunction(evaluator, 'merge', merge));
  return type;
}
