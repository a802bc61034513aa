import { upgradeReport } from '../model/index.js';
import type {
  AbsentBean,
  Bean,
  ChainLink,
  ConditionOutcome,
  Dependency,
  EventType,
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

/** A point in start-up: a step's index, with its phase, iteration and round. */
export type Moment = Pick<Step, 'index' | 'phase' | 'iteration' | 'round'>;

/** A bean that injects the queried bean. `id`, `name` and `module` are the dependent's own. */
export type Dependent = Dependency;

/** The import chains that lead from the application to a bean or module. */
export interface Ways {
  /** The shortest chain, starting at the application. Certain chains are preferred. */
  chain: ChainLink[];
  /** The number of other chains. */
  otherChains: number;
  /** Set if `otherChains` may be too low, because chains through a cycle are not counted. */
  mayHaveMoreChains?: boolean;
  /** With the option `all`: every chain, as a tree in depth-first order. */
  allChains?: WayLine[];
}

/** A bean that exists or, if `bean.unknown` is set, may exist. */
export interface PresentAnswer extends Ways {
  bean: Bean;
  /** When its definition was registered. */
  registered?: Moment;
  /** The last outcome of each condition that applies to it. */
  conditions: ConditionOutcome[];
  /** What post-processors changed in its definition. */
  changes: { detail: string; location?: Location; step: number }[];
  /** The definitions that lost their name to it, and those that back off because it exists. */
  replaces: AbsentBean[];
  /** What injects it or looks it up, with one entry for each place. */
  neededBy: Dependent[];
  /** For a configuration class: the names of the beans that it declares. */
  declares: string[];
  /**
   * NestJS: the shortest chain of injections to a request-scoped provider, which makes this bean
   * request-scoped too. Empty if the bean itself has request scope or injects `REQUEST`. Absent if
   * it is not created per request.
   */
  requestScope?: Dependency[];
}

/** A bean that does not exist, and why. */
export interface AbsentAnswer extends Causes {
  bean: AbsentBean;
  /** Whether another bean has its name. */
  isNameTaken: boolean;
  /** When start-up left it out. Absent if start-up never reached it. */
  leftOut?: Moment;
  /** The import chain that would have registered it. */
  chain: ChainLink[];
}

/** A NestJS module. */
export interface ClassAnswer extends Ways {
  simpleName: string;
  /** The call that made it, if it is a dynamic module. */
  call?: string;
  imports: string[];
  importedBy: string[];
  declares: string[];
  unknown?: UnknownCause;
}

/** What `beans why --json` prints. */
export interface WhyAnswer {
  schemaVersion: typeof SCHEMA_VERSION;
  /** The name that was queried. */
  name: string;
  /**
   * `possible`: every match is uncertain. `absent`: the name matches only absent beans.
   * `unknown`: the same, but one may be in a part of the graph that could not be seen.
   * `not-found`: the name matches nothing in the report.
   */
  status: 'exists' | 'possible' | 'absent' | 'unknown' | 'not-found';
  beans: PresentAnswer[];
  modules: ClassAnswer[];
  absent: AbsentAnswer[];
  /** The classes of events that have this name. Absent if there is none. */
  events?: EventType[];
  /** For `not-found`: similar names, closest first. */
  suggestions: string[];
  /** The number of errors that stop the application from starting, related to this bean or not. */
  errors: number;
  /** If no bean or module matches: the `unknown` problems, any of which could hide a match. */
  unknowns: Problem[];
}

export interface WhyOptions {
  /** Returns every import chain to a bean, in `allChains`, as well as the shortest. */
  all?: boolean;
}

/** Why a bean exists, or why not. `name` is a bean name, an alias, a type or a module. */
export function why(report: Report, name: string, options: WhyOptions = {}): WhyAnswer {
  // A program may pass a report that an earlier release saved.
  return new Answers(upgradeReport(report)).why(name, options);
}
