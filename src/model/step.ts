import type { Location } from './location.js';

/** The part of start-up that a step belongs to. */
export type StepPhase =
  | 'environment'
  | 'post-processors'
  | 'candidates'
  | 'parse'
  | 'loadBeanDefinitions'
  | 'creation'
  | 'modules'
  | 'binding'
  | 'resolution';

/** What a step does. */
export type StepKind =
  | 'environment'
  | 'property-source'
  | 'profiles'
  | 'environment-post-processor'
  | 'initializer'
  | 'iteration'
  | 'post-processor'
  | 'factory-post-processors'
  | 'round'
  | 'parse'
  | 'condition'
  | 'scan'
  | 'selector'
  | 'auto-configuration'
  | 'exclusion'
  | 'load'
  | 'xml'
  | 'registrar'
  /** A step that adds, replaces, changes or removes a bean definition. */
  | 'definition'
  | 'singleton'
  | 'bean-post-processors'
  | 'singletons'
  | 'start'
  | 'event'
  | 'listener'
  | 'runners'
  | 'first-use'
  | 'create'
  | 'container'
  | 'modules'
  | 'module'
  | 'providers'
  | 'module-providers'
  | 'globals'
  | 'global'
  | 'resolution'
  | 'module-resolution'
  | 'resolve';

export interface RegistryEffect {
  change: 'added' | 'replaced' | 'changed' | 'removed';
  /** The `id` of the bean. */
  bean: string;
  /** What was changed, such as `setLazyInit(true)`. */
  detail?: string;
}

export interface Step {
  /** Steps count from 1. */
  index: number;
  /** The index of the step that contains this one. */
  parent?: number;
  kind: StepKind;
  /** The `id` of the bean, configuration class or module that it is about. */
  subject?: string;
  phase: StepPhase;
  /** The pass of the registry post-processor loop. */
  iteration?: number;
  /** The round of configuration parsing. */
  round?: number;
  message: string;
  /** A shorter form of `message`, for a list of steps. Absent if there is none. */
  title?: string;
  /** The user's method that the step calls, such as `ZooPlanner.postProcessBeanFactory()`. */
  call?: string;
  location?: Location;
  effects: RegistryEffect[];
}
