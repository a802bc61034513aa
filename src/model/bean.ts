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

/** The last stretch of a chain. The rest is the chain of the configuration class `from`. */
export interface ImportChain {
  /** The `id` of a configuration class. Absent where the chain begins. */
  from?: string;
  links: ChainLink[];
  kind?: OriginKind;
  /** NestJS: set where the import is a `forwardRef`. */
  forwardRef?: boolean;
  /** Set when this way is only possibly taken. */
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
  | 'controller';

/** How a definition came to be registered. */
export interface Origin extends ImportChain {
  kind: OriginKind;
}

export interface Dependency {
  /** The `id` of the bean that is injected. */
  id: string;
  name: string;
  module?: string;
  /** The injection point, such as `constructor parameter animals`. */
  via: string;
  location?: Location;
  /** Why this bean won, where there were several candidates. */
  chosenBy?: string;
  /** The candidates that lost. */
  chosenOver?: string[];
  /** NestJS: set where the token is given as a `forwardRef`. */
  forwardRef?: boolean;
  unknown?: UnknownCause;
}

/** A bean that is being made, and how it was asked for. */
export interface BeanRequest {
  name: string;
  via: string;
  location?: Location;
}

export type LifecycleStage =
  | 'instantiate'
  | 'populate'
  | 'aware'
  | 'before-initialization'
  | 'initialize'
  | 'after-initialization'
  | 'run'
  | 'destroy';

/** One thing that the container does to a bean. */
export interface LifecycleCall {
  stage: LifecycleStage;
  /** What is called or set, such as `Pool.fill()` or `field driver`. */
  call: string;
  /** If `call` is a method of a named class: the two names. */
  method?: { className: string; name: string };
  /** What asks for it, such as `@PostConstruct` or `inferred destroy method`. */
  via?: string;
  /** Where the call is a post-processor's: the name of that bean. */
  postProcessor?: string;
  /** Set where it returns a promise, which the container waits for. */
  awaited?: boolean;
  /** What follows from it, such as that it replaces the bean. */
  effect?: string;
  location?: Location;
  /** Set when the call may not happen. */
  unknown?: UnknownCause;
}

export interface BeanMethod {
  name: string;
  isStatic: boolean;
  /** Its calls of sibling `@Bean` methods that do not go through the container. */
  plainCalls: { method: string; bean: string; location: Location }[];
}

export interface EarlyCreation {
  /** The bean that asks for it. */
  neededBy?: string;
  /** The post-processors that never see it. */
  missedPostProcessors: string[];
  /** Its members whose decorators, such as `@Autowired`, do not work yet. */
  ignoredMembers: ChainLink[];
}

export interface Bean {
  /** Unique in a report. In Spring it is the name. */
  id: string;
  name: string;
  /** NestJS: the class name of the module that declares it. */
  module?: string;
  /** The simple name of its type. */
  type: string;
  /** The simple names of what its type extends and implements. */
  supertypes: string[];
  /** The qualified name of its class, where the definition has one. */
  className?: string;
  scope: 'singleton' | 'prototype' | 'request' | 'transient' | 'unknown';
  lazy: boolean;
  primary: boolean;
  aliases: string[];
  infrastructure: boolean;
  /** Whether an installed package, rather than the project, defines it. */
  library: boolean;
  /** NestJS: true where its name is made up at run time, as by `mixin()`. */
  anonymous?: boolean;
  location?: Location;
  origin: Origin;
  /** The step that registered it. */
  step: number;
  dependencies: Dependency[];
  /** Spring: the `@Bean` method that makes it. */
  beanMethod?: BeanMethod;
  /** Spring: set for a post-processor, of the bean factory or of beans. */
  processes?: 'factory' | 'beans';
  /** Spring: set where it is made before all post-processors of beans are in place. */
  early?: EarlyCreation;
  /** NestJS: how it is provided. */
  form?: 'class' | 'value' | 'factory' | 'alias';
  /** NestJS: set where it injects `REQUEST`. */
  injectsRequest?: boolean;
  /** Spring: what is called on it, in order. */
  lifecycle?: LifecycleCall[];
  /** Set when the bean is possible rather than certain. */
  unknown?: UnknownCause;
}

export type AbsenceKind =
  | 'condition'
  | 'importer-skipped'
  | 'scan-filter'
  | 'auto-configuration'
  | 'overridden'
  | 'removed'
  | 'refused'
  /** Spring: outside every scan, and named nowhere. */
  | 'unscanned'
  /** Spring: outside every scan that runs, though other settings may bring it in. */
  | 'unreached'
  | 'not-imported'
  | 'not-provided';

/** A definition that start-up left out, or never came to. */
export interface AbsentBean extends Advice {
  name: string;
  /** NestJS: the class name of the module that lists it. */
  module?: string;
  type: string;
  /** Spring: the simple names of what its type extends and implements. */
  supertypes?: string[];
  kind: AbsenceKind;
  reason: string;
  /** The class or module whose own absence takes this one along. */
  leftOutWith?: string;
  /** The condition that said no, to it or to what it is left out with. */
  condition?: ConditionOutcome;

  /** Where the reason is written. */
  location?: Location;
  origin: Origin;
  /** 0 where start-up never came to it. */
  step: number;
}
