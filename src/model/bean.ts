import type { Location } from './location.js';
import type { UnknownCause } from './unknown.js';

/** One line of an import chain, such as `@EnableAnimal → @Import`. */
export interface ChainLink {
  label: string;
  location?: Location;
}

/** The last stretch of a chain. The rest is the chain of the configuration class `from`. */
export interface ImportChain {
  /** The `id` of a configuration class. Absent where the chain begins. */
  from?: string;
  links: ChainLink[];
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
  unknown?: UnknownCause;
}

export interface Bean {
  /** Unique in a report. In Spring it is the name. */
  id: string;
  name: string;
  /** NestJS: the class name of the module that declares it. */
  module?: string;
  /** The simple name of its type. */
  type: string;
  /** The qualified name of its class, where the definition has one. */
  className?: string;
  scope: 'singleton' | 'prototype' | 'request' | 'transient' | 'unknown';
  lazy: boolean;
  primary: boolean;
  aliases: string[];
  infrastructure: boolean;
  /** NestJS: true where its name is made up at run time, as by `mixin()`. */
  anonymous?: boolean;
  location?: Location;
  origin: Origin;
  /** The step that registered it. */
  step: number;
  dependencies: Dependency[];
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
  | 'refused';

/** A definition that start-up met and left out. */
export interface AbsentBean {
  name: string;
  type: string;
  kind: AbsenceKind;
  reason: string;
  /** Where the reason is written. */
  location?: Location;
  origin: Origin;
  step: number;
}
