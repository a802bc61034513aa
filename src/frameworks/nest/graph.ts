// NestJS's container, as data.
import type { Erasure, FunctionValue, ObjectValue, Value } from '../../evaluator/index.js';
import type { Dependency, Location, UnknownCause } from '../../model/index.js';

/** An element of one of a module's lists. */
export interface Entry {
  value: Value;
  location: Location | undefined;
  /** Set when it is only possibly in the list. */
  uncertainty?: UnknownCause;
}

export interface ImportEdge {
  from: NestModule;
  module: NestModule;
  location: Location | undefined;
  uncertainty: UnknownCause | undefined;
  isForward: boolean;
}

/** An element that is unknown, and so may be anything. */
export interface Gap {
  list: 'imports' | 'providers' | 'controllers' | 'exports';
  cause: UnknownCause;
  location: Location | undefined;
}

/** One instance of a module. A dynamic module can have several. */
export class NestModule {
  readonly imports: ImportEdge[] = [];
  /** The first is the end of the shortest way from the root. */
  readonly importedBy: ImportEdge[] = [];
  readonly providers = new Map<Value, Provider>();
  readonly controllers = new Map<Value, Provider>();
  /** Guards, pipes, middleware and the module class: they are injected into, but are no beans. */
  readonly injectables = new Map<Value, Provider>();
  /** Tokens, and the classes of re-exported modules. */
  readonly exports = new Map<Value, Entry>();
  readonly gaps: Gap[] = [];
  isRoot = false;
  isGlobal = false;
  /** Whether all that is known is that unknown code got hold of it. */
  isHandedOver = false;
  /** Set when every way to it is only possible. */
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
  role: 'provider' | 'controller' | 'enhancer' | 'middleware' | 'module';
  form: 'class' | 'value' | 'factory' | 'alias';
  /** The classes that it may be made from: one, unless `useClass` depends on an unknown. */
  classes: Entry[];
  /** The tokens that a factory or an alias asks for. */
  inject: Entry[];
  scope: Scope;
  /** Where its module lists it. */
  location: Location | undefined;
  uncertainty: UnknownCause | undefined;
  step: number;
  /** The step at which its needs are looked up. */
  resolvedAt?: number;
  injections: Injection[];
}

/** An injection point. */
export interface InjectionPoint {
  /** `undefined` where an import cycle or the compiler has lost it. */
  token: Value;
  via: string;
  location: Location | undefined;
  optional: boolean;
  isForward: boolean;
  erased?: Erasure;
  uncertainty?: UnknownCause;
}

export interface Injection {
  point: InjectionPoint;
  /** Absent for what is missing, and for what NestJS itself provides. */
  provider?: Provider;
  /** Why this provider wins, where others of the token are in sight. */
  choice?: Pick<Dependency, 'chosenBy' | 'chosenOver'>;
  /** Set when it is found only by a way that is merely possible. */
  uncertainty?: UnknownCause;
}

/** The cause of a gap that an error has left. What is missing behind it is no news. */
export const ALREADY_REPORTED: UnknownCause = {
  reason: 'threw',
  message: 'it follows from an earlier error',
};
