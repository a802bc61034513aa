// NestJS's container, as data.
import type { Erasure, FunctionValue, ObjectValue, Value } from '../../evaluator/index.js';
import type { Dependency, Location, UnknownCause } from '../../model/index.js';

/** An element of one of a module's lists. */
export interface Entry {
  value: Value;
  location: Location | undefined;
  /** Set if the entry is in the list on only one side of an unknown branch. */
  uncertainty?: UnknownCause;
  /** Set if it is in the dynamic module's list, rather than in that of `@Module()`. */
  isDynamic?: boolean;
}

export interface ImportEdge {
  from: NestModule;
  module: NestModule;
  location: Location | undefined;
  uncertainty: UnknownCause | undefined;
  isForward: boolean;
  isDynamic?: boolean;
}

/** An unknown element of one of a module's lists, which may therefore be anything. */
export interface Gap {
  list: 'imports' | 'providers' | 'controllers' | 'exports';
  cause: UnknownCause;
  location: Location | undefined;
}

/** One instance of a module. A dynamic module can have several. */
export class NestModule {
  readonly imports: ImportEdge[] = [];
  /**
   * The first edge is the last step of the shortest path from the root, preferring certain paths.
   */
  readonly importedBy: ImportEdge[] = [];
  readonly providers = new Map<Value, Provider>();
  readonly controllers = new Map<Value, Provider>();
  /** Enhancers, middleware and the module class. They have dependencies, but are not beans. */
  readonly injectables = new Map<Value, Provider>();
  /** Tokens, and the classes of re-exported modules. */
  readonly exports = new Map<Value, Entry>();
  readonly gaps: Gap[] = [];
  /** For a dynamic module: the call that made it, such as `TypeOrmModule.forFeature([User])`. */
  call: string | undefined;
  isRoot = false;
  /** For a module that `LazyModuleLoader` is given: where that happens. */
  loadedAt: Location | undefined;
  isGlobal = false;
  /** Whether the module is in the graph only because its class escaped to unknown code. */
  isHandedOver = false;
  /** Set if every import path from the root to this module is uncertain. */
  unknown: UnknownCause | undefined;
  step = 0;

  constructor(
    readonly id: string,
    readonly name: string,
    readonly type: FunctionValue,
    /** What `forRoot()` or the like returned. */
    readonly dynamic: ObjectValue | undefined,
    readonly location: Location | undefined,
  ) {}

  get label(): string {
    return this.call ?? this.name;
  }

  get beans(): Provider[] {
    return [...this.providers.values(), ...this.controllers.values()];
  }
}

export type Scope = 'singleton' | 'request' | 'transient' | 'unknown';

export interface Provider {
  id: string;
  token: Value;
  name: string;
  module: NestModule;
  role: 'provider' | 'controller' | 'enhancer' | 'middleware' | 'module' | 'class';
  form: 'class' | 'value' | 'factory' | 'alias';
  /** The classes that may be instantiated: one, unless `useClass` depends on an unknown. */
  classes: Entry[];
  /** The value of `useFactory`. */
  factory?: Value;
  /** The tokens in a factory's `inject`, or the `useExisting` token of an alias. */
  inject: Entry[];
  scope: Scope;
  /** Set for `APP_GUARD` and the like. */
  isGlobalEnhancer?: boolean;
  /** Where its module lists it. */
  location: Location | undefined;
  uncertainty: UnknownCause | undefined;
  step: number;
  /** The step at which its dependencies are resolved. */
  resolvedAt?: number;
  injections: Injection[];
  /** The calls that fetch it from the container. */
  lookUps?: Dependency[];
}

/** A constructor parameter, an injected property, an `inject` entry or a `useExisting`. */
export interface InjectionPoint {
  /** `undefined` if an import cycle left it unset, or the compiler erased its type. */
  token: Value;
  via: string;
  location: Location | undefined;
  optional: boolean;
  /** The name of the property, if it is not a parameter. */
  property?: string;
  isForward: boolean;
  erased?: Erasure;
  uncertainty?: UnknownCause;
}

export interface Injection {
  point: InjectionPoint;
  /** Absent if the dependency is missing or unknown, or is built into NestJS. */
  provider?: Provider;
  isMissing?: boolean;
  /** Why this provider was chosen, if other providers of the same token are visible. */
  choice?: Pick<Dependency, 'chosenBy' | 'chosenOver'>;
  /** Set if the injection point, the provider or the imports that lead to it are uncertain. */
  uncertainty?: UnknownCause;
}

/** Whether it asks for the request, rather than for a provider that a module lists under that token. */
export const injectsRequest = ({ point, provider }: Injection): boolean =>
  point.token === 'REQUEST' && !provider;

/** The cause of a gap left by a reported error. Follow-on errors from such a gap are skipped. */
export const ALREADY_REPORTED: UnknownCause = {
  reason: 'threw',
  message: 'it follows from an earlier error',
};
