import type { Advice } from './advice.js';
import type { ConditionOutcome } from './condition.js';
import type { Location } from './location.js';
import type { UnknownCause } from './unknown.js';

/** One line of an import chain, such as `@EnableAnimal → @Import`. */
export interface ChainLink {
  label: string;
  location?: Location;
  /** If the link is a method call: the simple name of the class that has the method. */
  className?: string;
  /** Set if the link is an entry in a list of auto-configurations. */
  isListing?: boolean;
}

/**
 * The last segment of an import chain. The earlier segments are the import chain of the
 * configuration class `from`.
 */
export interface ImportChain {
  /** The `id` of the preceding configuration class. Absent if this is the first segment. */
  from?: string;
  links: ChainLink[];
  kind?: OriginKind;
  /** NestJS: set if the import is a `forwardRef`. */
  forwardRef?: boolean;
  /** Set if it is uncertain whether start-up follows this segment. */
  unknown?: UnknownCause;
}

export type OriginKind =
  | 'application'
  | 'scan'
  | 'import'
  | 'auto-configuration'
  | 'bean-method'
  | 'xml'
  | 'registrar'
  | 'post-processor'
  | 'initializer'
  | 'provider'
  | 'controller'
  | 'binding';

/** How a bean definition was registered. */
export interface Origin extends ImportChain {
  kind: OriginKind;
}

export interface Dependency {
  /** The `id` of the bean that is injected. */
  id: string;
  name: string;
  module?: string;
  /** As in `Bean`. */
  moduleCall?: string;
  /** The injection point, such as `constructor parameter animals`. */
  via: string;
  location?: Location;
  /** What selected this bean from several candidates, such as `@Primary`. */
  chosenBy?: string;
  /** The names of the candidates that were not selected. */
  chosenOver?: string[];
  /** NestJS: set if the token is wrapped in `forwardRef`. */
  forwardRef?: boolean;
  unknown?: UnknownCause;
}

/** A bean that is being created, and how it was requested. */
export interface BeanRequest {
  name: string;
  via: string;
  location?: Location;
}

export type LifecycleStage =
  | 'instantiate'
  | 'populate'
  | 'aware'
  | 'bind'
  | 'before-initialization'
  | 'initialize'
  | 'after-initialization'
  | 'product'
  | 'start'
  | 'event'
  | 'run'
  | 'stop'
  | 'destroy';

/** One call or injection that the container performs on a bean. */
export interface LifecycleCall {
  stage: LifecycleStage;
  /** What is called or set, such as `Pool.fill()` or `field driver`. */
  call: string;
  /** If `call` is a method of a named class: the names of the class and the method. */
  method?: { className: string; name: string };
  /** What triggers the call, such as `@PostConstruct` or `inferred destroy method`. */
  via?: string;
  /** If the call is to a post-processor: that post-processor's bean name. */
  postProcessor?: string;
  /** Set if the call returns a promise, which the container awaits. */
  awaited?: boolean;
  /** The effect of the call, such as replacing the bean. */
  effect?: string;
  location?: Location;
  /** Set when the call may not happen. */
  unknown?: UnknownCause;
}

export interface BeanMethod {
  name: string;
  isStatic: boolean;
  /** Its direct calls to sibling `@Bean` methods, which bypass the container. */
  plainCalls: { method: string; bean: string; location: Location }[];
}

export interface EarlyCreation {
  /** The name of the bean whose creation requested this one. */
  neededBy?: string;
  /** The post-processors that were registered too late to process it. */
  missedPostProcessors: string[];
  /** Its members whose decorators, such as `@Autowired`, were ignored because it was too early. */
  ignoredMembers: ChainLink[];
}

/** A value of a property, with secrets masked, and where it is set. */
export interface PropertyOrigin {
  /** Absent if it is unknown, or is no simple value. */
  value?: string;
  /** Absent if no source sets it, so that the field keeps its initial value. */
  source?: string;
  location?: Location;
}

/** One field of a `@ConfigurationProperties` bean. */
export interface BoundProperty extends PropertyOrigin {
  /** The path from the bean, such as `routes[0].path`. */
  field: string;
  key: string;
  /** The sources of lower precedence that set it too. */
  overridden: PropertyOrigin[];
}

export interface Listener {
  /** Such as `Receipts.send()`. */
  call: string;
  /** Absent for a listener from `spring.factories`. */
  bean?: string;
  order?: number;
  condition?: string;
  location?: Location;
}

/** A class or interface of events, with its listeners in the order in which they are called. */
export interface EventType {
  name: string;
  location?: Location;
  listeners: Listener[];
}

export interface Bean {
  /** Unique in a report. In Spring it is the name. */
  id: string;
  name: string;
  /** NestJS: the class name of the module that declares it. */
  module?: string;
  /** NestJS: the call that made that module, if it is a dynamic one. */
  moduleCall?: string;
  /** The simple name of its type. */
  type: string;
  /** The simple names of the types that its type extends or implements. */
  supertypes: string[];
  /** The qualified name of its class, if the definition has a class. */
  className?: string;
  scope:
    'singleton' | 'prototype' | 'request' | 'transient' | 'resolution' | 'container' | 'unknown';
  lazy: boolean;
  primary: boolean;
  aliases: string[];
  infrastructure: boolean;
  /** Whether an installed package, rather than the project, defines it. */
  library: boolean;
  /** NestJS: true if its name is generated at run time, for example by `mixin()`. */
  anonymous?: boolean;
  location?: Location;
  origin: Origin;
  /** The index of the step that registered it. */
  step: number;
  dependencies: Dependency[];
  /** Spring: the `@Bean` method that creates it. */
  beanMethod?: BeanMethod;
  /** Spring: `factory` for a bean factory post-processor, `beans` for a bean post-processor. */
  processes?: 'factory' | 'beans';
  /** Spring: set if it is created before all bean post-processors are registered. */
  early?: EarlyCreation;
  /** Spring: the class of the `FactoryBean` that makes it. `type` is that of the product. */
  factoryBean?: string;
  /** Spring: for a scoped proxy, the name of the bean that it stands for. */
  proxyOf?: string;
  /** Spring: the fields that `@ConfigurationProperties` binds. */
  properties?: BoundProperty[];
  /** The calls that fetch it from the container. `id` and `name` are those of the caller. */
  lookUps?: Dependency[];
  /** NestJS: the kind of provider: `useClass`, `useValue`, `useFactory` or `useExisting`. */
  form?: 'class' | 'value' | 'factory' | 'alias';
  /** NestJS: set if it injects `REQUEST`. */
  injectsRequest?: boolean;
  /** Spring: its lifecycle calls, in order. */
  lifecycle?: LifecycleCall[];
  /** Set if it is uncertain whether the bean exists. */
  unknown?: UnknownCause;
}

export type AbsenceKind =
  | 'condition'
  | 'importer-skipped'
  | 'scan-filter'
  | 'auto-configuration'
  | 'overridden'
  | 'removed'
  /** Spring: not registered, because another definition already had its name. */
  | 'refused'
  /** Spring: outside every component scan, and not referenced anywhere else. */
  | 'unscanned'
  /** Spring: not reached by this start-up, although other settings may include it. */
  | 'unreached'
  /** NestJS: a module that the application does not import, or a member of that module. */
  | 'not-imported'
  /** NestJS: a module that is loaded lazily after start-up, or a member of that module. */
  | 'lazy'
  /** NestJS: a class that none of the application's modules lists. */
  | 'not-provided';

/** A bean that the source declares but start-up leaves out, or never reaches. */
export interface AbsentBean extends Advice {
  /** Set if it may exist after all, in a part of the graph that could not be seen. */
  unknown?: UnknownCause;
  name: string;
  /** NestJS: the class name of the module that lists it. */
  module?: string;
  type: string;
  /** Spring: the simple names of the types that its type extends or implements. */
  supertypes?: string[];
  kind: AbsenceKind;
  reason: string;
  /** The absent class or module that causes this bean to be absent too. */
  leftOutWith?: string;
  /** The condition that did not match, on this bean or on `leftOutWith`. */
  condition?: ConditionOutcome;

  /** The location of the code that `reason` refers to. */
  location?: Location;
  origin: Origin;
  /** The index of the step that left it out, or 0 if start-up never reached it. */
  step: number;
}
