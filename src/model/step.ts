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
  | 'resolution';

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
  /** The step that this one is a part of. */
  parent?: number;
  phase: StepPhase;
  /** The pass of the registry post-processor loop. */
  iteration?: number;
  /** The round of configuration parsing. */
  round?: number;
  message: string;
  location?: Location;
  effects: RegistryEffect[];
}
