import type { Advice } from './advice.js';
import type { Location } from './location.js';
import type { UnknownCause } from './unknown.js';

/** Something that a condition's outcome rests on, as it looks once start-up is over. */
export interface ConditionFact extends Advice {
  kind:
    | 'bean-found'
    /** A bean that fits was registered after the condition was asked. */
    | 'bean-later'
    /** A bean that fits is declared with a type that does not show it. */
    | 'bean-hidden'
    /** A bean that would fit is left out. */
    | 'bean-absent'
    | 'no-bean'
    | 'property'
    /** A `@PropertySource` gave the property after the condition was asked. */
    | 'property-later'
    | 'profile'
    | 'class-path'
    | 'variable';
  message: string;
  location?: Location;
  /** The name of the bean that it is about. */
  bean?: string;
  /** The property that it is about. */
  key?: string;
  /** For what came later: when. */
  step?: number;
}

export interface ConditionOutcome {
  /** `Class` or `Class#method`, by simple name. */
  target: string;
  /** The `@Bean` method, if the condition is on one. */
  method?: string;
  /** As it is written, such as `@ConditionalOnBean(MailSender)`. */
  condition: string;
  /** Absent in NestJS, where a condition is a branch in the code that lists the modules. */
  phase?: 'PARSE_CONFIGURATION' | 'REGISTER_BEAN';
  outcome: 'match' | 'no-match' | 'unknown';
  evidence: string;
  facts: ConditionFact[];
  location?: Location;
  step: number;
  unknown?: UnknownCause;
}
