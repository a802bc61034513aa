import { upgradeReport } from '../model/index.js';
import type {
  AbsentBean,
  Bean,
  ChainLink,
  ConditionOutcome,
  Dependency,
  Location,
  Problem,
  Report,
  SCHEMA_VERSION,
  Step,
  UnknownCause,
} from '../model/index.js';
import { Answers } from './answers.js';
import type { WayLine } from './chains.js';
import type { Causes } from './why-not.js';

export type { WayLine } from './chains.js';
export type { Cause, Causes } from './why-not.js';

export type Moment = Pick<Step, 'index' | 'phase' | 'iteration' | 'round'>;

/** A bean that needs another: its own `id` and `name`, and its injection point. */
export type Dependent = Dependency;

/** How the application comes to something. */
export interface Ways {
  /** The shortest way, from the application down. */
  chain: ChainLink[];
  /** How many further ways there are. */
  otherChains: number;
  /** Set where ways through a ring may come on top of those. */
  mayHaveMoreChains?: boolean;
  /** With the option `all`: every way. */
  allChains?: WayLine[];
}

export interface PresentAnswer extends Ways {
  bean: Bean;
  registered?: Moment;
  conditions: ConditionOutcome[];
  /** What post-processors changed in its definition. */
  changes: { detail: string; location?: Location; step: number }[];
  /** The definitions that it overrides, and those that back off because of it. */
  replaces: AbsentBean[];
  neededBy: Dependent[];
  /** For a configuration class: the names of the beans that it brings. */
  declares: string[];
  /** NestJS: the injections that lead to a request-scoped provider, and so make this one such. */
  requestScope?: Dependency[];
}

export interface AbsentAnswer extends Causes {
  bean: AbsentBean;
  /** Whether another bean has its name. */
  isNameTaken: boolean;
  leftOut?: Moment;
  /** The way by which it would have come. */
  chain: ChainLink[];
}

/** A NestJS module. */
export interface ClassAnswer extends Ways {
  simpleName: string;
  imports: string[];
  importedBy: string[];
  declares: string[];
  unknown?: UnknownCause;
}

/** What `beans why --json` prints. */
export interface WhyAnswer {
  schemaVersion: typeof SCHEMA_VERSION;
  name: string;
  /** `possible` rests on an unknown. `not-found` means that nothing in sight has the name. */
  status: 'exists' | 'possible' | 'absent' | 'not-found';
  beans: PresentAnswer[];
  modules: ClassAnswer[];
  absent: AbsentAnswer[];
  suggestions: string[];
  /** The errors that keep the application from starting, whatever is said of the bean. */
  errors: number;
  /** For a name that is not there: the unknowns behind which it may still be. */
  unknowns: Problem[];
}

export interface WhyOptions {
  /** Gives every way to a bean, rather than only the shortest. */
  all?: boolean;
}

/** Why a bean exists, or why not. `name` is a bean name, an alias, a type or a module. */
export function why(report: Report, name: string, options: WhyOptions = {}): WhyAnswer {
  // A program may pass a report that an earlier release saved.
  return new Answers(upgradeReport(report)).why(name, options);
}
