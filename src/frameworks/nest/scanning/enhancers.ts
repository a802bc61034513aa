// The classes that NestJS instantiates in a module besides its beans: enhancers (guards,
// interceptors, filters and pipes), middleware and the module class itself.
import {
  ArrayValue,
  ClassValue,
  Closure,
  FunctionValue,
  ObjectValue,
} from '../../../evaluator/index.js';
import type { Item, Value } from '../../../evaluator/index.js';
import type { Location } from '../../../model/index.js';
import { entryOf, type Context } from '../context.js';
import type { Entry, NestModule, Provider } from '../graph.js';
import { KEYS } from '../loading/primitives.js';
import { classProvider } from './class-provider.js';

const ENHANCER_KEYS = ['__guards__', '__interceptors__', '__exceptionFilters__', '__pipes__'];

function addAll(
  context: Context,
  module: NestModule,
  role: Provider['role'],
  entries: Entry[],
): void {
  for (const entry of entries) {
    const known = module.injectables.get(entry.value);
    const isCreated =
      entry.value instanceof ClassValue ||
      (entry.value instanceof Closure && role !== 'middleware');
    if (!isCreated || (known && !known.uncertainty)) continue;
    module.injectables.set(entry.value, classProvider(context, module, role, entry));
  }
}

export function addMiddleware(context: Context, module: NestModule): void {
  addAll(context, module, 'middleware', middlewareOf(context, module));
}

/** Adds the module class, and the enhancers of the module's beans. */
export function addInjectables(context: Context, module: NestModule): void {
  const add = (role: Provider['role'], entries: Entry[]): void =>
    addAll(context, module, role, entries);
  add('module', [{ value: module.type, location: module.location }]);
  for (const bean of module.beans) {
    const isScanned = context.behaviour.scansCustomProviders && !bean.isGlobalEnhancer;
    for (const { value, uncertainty = bean.uncertainty } of bean.classes) {
      if (!(value instanceof ClassValue) || (value !== bean.token && !isScanned)) continue;
      const enhancers = enhancersOf(context, value);
      add(
        'enhancer',
        enhancers.map((each) => ({ ...each, uncertainty: each.uncertainty ?? uncertainty })),
      );
    }
  }
}

function enhancersOf(context: Context, type: ClassValue): Entry[] {
  const { evaluator } = context;
  const listedOn = (target: ObjectValue, location: Location | undefined): Entry[] =>
    ENHANCER_KEYS.flatMap((key) => context.entriesOf(context.metadata(key, target), location)).map(
      (entry) => ({ ...entry, location }),
    );
  const entries = listedOn(type, evaluator.locate(type));
  const seen = new Set<string>();
  for (const owner of type.lineage) {
    for (const key of owner.instancePrototype.ownKeys()) {
      const method = owner.instancePrototype.getOwn(key)?.value;
      if (
        typeof key !== 'string' ||
        key === 'constructor' ||
        seen.has(key) ||
        !(method instanceof FunctionValue)
      ) {
        continue;
      }
      seen.add(key);
      const location = owner.decorators.find((use) => use.key === key)?.location;
      if (location) {
        entries.push(...listedOn(method, location), ...pipesOf(context, type, key, location));
      }
    }
  }
  return entries;
}

function pipesOf(context: Context, type: ClassValue, method: string, location: Location): Entry[] {
  const parameters = context.metadata(KEYS.routeArguments, type, method);
  if (!(parameters instanceof ObjectValue)) return [];
  return parameters
    .contents()
    .flatMap((parameter) =>
      parameter ? context.entriesOf(context.evaluator.get(parameter, 'pipes'), location) : [],
    )
    .map((entry) => ({ ...entry, location }));
}

/**
 * Calls the module's `configure()` with a stub `MiddlewareConsumer`, and returns the middleware
 * that it applies with `forRoutes()`.
 */
function middlewareOf(context: Context, { type }: NestModule): Entry[] {
  const { evaluator } = context;
  const configure =
    type instanceof ClassValue ? evaluator.get(type.instancePrototype, 'configure') : undefined;
  if (!(type instanceof ClassValue) || !(configure instanceof FunctionValue)) return [];
  const applied: Entry[] = [];
  const consumer = evaluator.adopt(() => evaluator.object());
  const apply = (_: Value, items: readonly Item[]): Value => {
    const { callSite: location } = evaluator;
    const pending = evaluator.adopt(() => evaluator.object());
    const forRoutes = (): Value => {
      applied.push(
        ...items.map((item) => ({
          uncertainty: evaluator.uncertainty,
          ...entryOf(item, location),
        })),
      );
      return consumer;
    };
    pending.put('exclude', evaluator.native('exclude', { invokeWithItems: () => pending }));
    pending.put('forRoutes', evaluator.native('forRoutes', { invokeWithItems: forRoutes }));
    return pending;
  };
  consumer.put('apply', evaluator.native('apply', { invokeWithItems: apply }));

  const self = evaluator.instance(type.instancePrototype);
  self.unknownProperties = {
    reason: 'run-time',
    message: 'the injected value exists only at run time',
  };
  evaluator.call(configure, self, [consumer]);
  return applied
    .flatMap((entry) => context.expand(entry))
    .flatMap((entry) => (entry.value instanceof ArrayValue ? elementsOf(context, entry) : entry));
}

function elementsOf(context: Context, { value, location, uncertainty }: Entry): Entry[] {
  return context
    .entriesOf(value, location)
    .map((each) => ({ ...each, uncertainty: each.uncertainty ?? uncertainty }));
}
