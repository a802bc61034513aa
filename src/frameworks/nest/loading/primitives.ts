// The part of `@nestjs/common` that affects the graph. It is modelled so that analysis works with
// no packages installed. It uses NestJS's own metadata keys, so that it interoperates with the rest
// of the package, which is evaluated from the installed files.
import {
  ArrayValue,
  FunctionValue,
  ObjectValue,
  UncertainItem,
  Unknown,
} from '../../../evaluator/index.js';
import type { Evaluator, Item, Value } from '../../../evaluator/index.js';
import type { Location, UnknownCause } from '../../../model/index.js';
import type { PlaceholderIds } from '../../loading/tokens.js';

export const KEYS = {
  global: '__module:global__',
  injectable: '__injectable__',
  controller: '__controller__',
  path: 'path',
  filter: '__catch__',
  scope: 'scope:options',
  parameterTypes: 'design:paramtypes',
  parameters: 'self:paramtypes',
  optionalParameters: 'optional:paramtypes',
  properties: 'self:properties_metadata',
  optionalProperties: 'optional:properties_metadata',
  routeArguments: '__routeArguments__',
  /** Not a NestJS key: beanscope sets it on every class that is decorated with `@Module()`. */
  module: 'beanscope:module',
} as const;

const MODULE_LISTS = ['imports', 'providers', 'controllers', 'exports'];
export const SCOPES = { DEFAULT: 0, TRANSIENT: 1, REQUEST: 2 };

/** Details of an `@Inject()` call that NestJS's metadata does not record. */
export interface InjectSite {
  location: Location | undefined;
  /** True for `@Inject()`, which uses the declared type. False for `@Inject(undefined)`. */
  isBare: boolean;
  /** The class that it is written in. */
  owner: ObjectValue;
}

type Decorate = (target: ObjectValue, key: Value, index: Value) => void;

export class Primitives {
  readonly injectSites = new WeakMap<ObjectValue, InjectSite>();
  /** Where each module class's `@Module()` is written. */
  readonly moduleSites = new Map<ObjectValue, Location | undefined>();

  /** The properties of `@Module()` calls that NestJS refuses. */
  readonly invalidKeys: { key: string; location: Location | undefined; unknown?: UnknownCause }[] =
    [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly ids: PlaceholderIds,
  ) {}

  exports(): Record<string, Value> {
    const { evaluator } = this;
    const { metadata } = evaluator;
    const scoped = (watermark: string, options: Value, target: ObjectValue): void => {
      metadata.define(watermark, true, target);
      const hasScope = !(options instanceof ArrayValue) && typeof options === 'object';
      metadata.define(KEYS.scope, hasScope ? options : undefined, target);
    };
    return {
      Scope: Object.assign(evaluator.object(Object.entries(SCOPES)), { frozen: true }),
      Module: this.factory(
        'Module',
        ([options], site) =>
          (target) =>
            this.defineModule(options, target, site),
      ),
      Global: this.factory('Global', () => (target) => metadata.define(KEYS.global, true, target)),
      Injectable: this.factory(
        'Injectable',
        ([options]) =>
          (target) =>
            scoped(KEYS.injectable, options, target),
      ),
      Controller: this.factory(
        'Controller',
        ([options]) =>
          (target) =>
            scoped(KEYS.controller, options, target),
      ),
      Inject: this.factory(
        'Inject',
        (args, site) => (target, key, index) => this.inject(args, site, target, key, index),
      ),
      Optional: this.factory('Optional', () => (target, key, index) => {
        if (index === undefined) this.append(KEYS.optionalProperties, key, this.classOf(target));
        else this.append(KEYS.optionalParameters, index, target);
      }),
      forwardRef: evaluator.native('forwardRef', {
        invoke: (_, [thunk]) => evaluator.object([['forwardRef', thunk]]),
      }),
      mixin: evaluator.native('mixin', { invoke: (_, [type]) => this.mixin(type) }),
      applyDecorators: evaluator.native('applyDecorators', {
        invokeWithItems: (_, items) => this.combine(items),
      }),
    };
  }

  private factory(
    name: string,
    make: (args: Value[], site: Location | undefined) => Decorate,
  ): Value {
    const { evaluator } = this;
    return evaluator.native(name, {
      invoke: (_, args) => {
        const decorate = make(args, evaluator.callSite);
        return evaluator.native(name, {
          invoke: (_self, [target, key, index]) =>
            void (target instanceof ObjectValue && decorate(target, key, index)),
        });
      },
    });
  }

  defineModule(options: Value, target: ObjectValue, site: Location | undefined): void {
    const { evaluator } = this;
    this.moduleSites.set(target, site);
    for (const key of options instanceof ObjectValue ? options.ownKeys() : []) {
      const property = (options as ObjectValue).getOwn(key);
      if (typeof key !== 'string' || MODULE_LISTS.includes(key) || !property?.enumerable) continue;
      const unknown = property.uncertainty ?? evaluator.anyUncertainty;
      this.invalidKeys.push({ key, location: site, unknown });
    }
    evaluator.metadata.define(KEYS.module, true, target);
    for (const key of options === undefined ? [] : MODULE_LISTS) {
      const list = evaluator.get(options, key);
      if (list !== undefined) evaluator.metadata.define(key, list, target);
    }
  }

  private inject(
    args: Value[],
    location: Location | undefined,
    target: ObjectValue,
    key: Value,
    index: Value,
  ): void {
    const [token] = args;
    const isParameter = index !== undefined;
    const entry = this.evaluator.object(
      Object.entries(isParameter ? { index, param: token } : { key, type: token }),
    );
    const owner = isParameter ? target : this.classOf(target);
    this.injectSites.set(entry, { location, isBare: args.length === 0, owner });
    this.append(isParameter ? KEYS.parameters : KEYS.properties, entry, owner);
  }

  /** Appends to a copy of the inherited list, so a subclass keeps its parent's tokens. */
  private append(key: string, value: Value, target: ObjectValue): void {
    const { metadata } = this.evaluator;
    const earlier = metadata.get(key, target);
    const items = earlier instanceof ArrayValue ? earlier.items : [];
    metadata.define(key, this.evaluator.array([...items, value]), target);
  }

  private classOf(prototype: ObjectValue): ObjectValue {
    const type = prototype.getOwn('constructor')?.value;
    return type instanceof ObjectValue ? type : prototype;
  }

  private mixin(type: Value): Value {
    if (!(type instanceof FunctionValue)) return type;
    type.put('name', this.ids.uid(), false);
    this.evaluator.metadata.define(KEYS.injectable, true, type);
    return type;
  }

  private combine(items: readonly Item[]): Value {
    const { evaluator } = this;
    const nothing = evaluator.native('', { invoke: () => undefined });
    const decorators = items.map((item) =>
      item instanceof UncertainItem ? new Unknown(item.cause, [item.value, nothing]) : item,
    );
    return evaluator.native('applyDecorators', {
      invoke: (_, [target, key, detail]) => {
        // As in NestJS, a decorator on constructor parameter 0 is applied to the class instead,
        // because the index is falsy.
        const args = target instanceof FunctionValue && !detail ? [target] : [target, key, detail];
        for (const decorator of decorators) evaluator.invoke(decorator, args);
        return undefined;
      },
    });
  }
}
