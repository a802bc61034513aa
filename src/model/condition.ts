import type { Advice } from './advice.js';
import type { Location } from './location.js';
import type { UnknownCause } from './unknown.js';

/** A fact that explains a condition's outcome, as seen after start-up has finished. */
export interface ConditionFact extends Advice {
  kind:
    | 'bean-found'
    /** A matching bean was registered after the condition was evaluated. */
    | 'bean-later'
    /** A bean would match, but the condition sees only its declared type, which does not. */
    | 'bean-hidden'
    /** A bean that would match is absent. */
    | 'bean-absent'
    | 'no-bean'
    | 'property'
    /** A `@PropertySource` set the property after the condition was evaluated. */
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
  /** For `bean-later` and `property-later`: the step at which the bean or property was added. */
  step?: number;
}

export interface ConditionOutcome {
  /** `Class` or `Class#method`, by simple name. */
  target: string;
  /** The `id` of the bean that it decides, where several beans can have one name. */
  bean?: string;
  /** The `@Bean` method, if the condition is on one. */
  method?: string;
  /** The condition as written in source, such as `@ConditionalOnBean(MailSender)`. */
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

/** A setting that decides part of the graph. */
export interface Switch {
  kind: 'variable' | 'profile' | 'property';
  name: string;
  /** The other values that the code tells apart. Empty for a profile. */
  values: string[];
  /** The switches that the same condition reads, if it reads several. */
  together?: string[];
  /** The condition that reads it. */
  location?: Location;
}
