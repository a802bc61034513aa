import type {
  Bean,
  Block,
  ConditionOutcome,
  ConfigurationClass,
  RegistryEffect,
  Report,
  Step,
  Verbosity,
} from '../../model/index.js';
import type { Engine } from './engine.js';
import type { Rule } from './rule.js';

/**
 * The interface between one framework and the rest of beanscope. Importing it does not load the
 * TypeScript compiler: only `loadEngine` does.
 */
export interface Framework {
  name: Report['framework'];
  /** The display name, such as "NestJS". */
  title: string;
  /** The command that starts its applications, if `beans run` does not. */
  startCommand?: string;
  /** The singular and plural for what its beans belong to. By default, such as "NestJS module". */
  moduleNoun?: [string, string];
  capabilities: Capabilities;
  loadEngine(): Promise<Engine>;
  rules: Rule[];
  /** The sections of `beans explain`, in order. The section of problems follows them. */
  sections: Section[];
  /** What happens at a step and why, for `beans step`. */
  describeStep(step: Step, trace: TraceIndex): string;
  /** The conditions that `beans why` lists for a bean. */
  conditionsOf(bean: Bean, report: Report, classes: TraceIndex['classes']): ConditionOutcome[];
  /** A bean's lifecycle callbacks, for `why --lifecycle`. Absent if the engine records none. */
  lifecycleOf?(bean: Bean): Block[];
}

/** The features that a container supports. Views test these instead of the framework's name. */
export interface Capabilities {
  /** It has profiles, which `--profile` activates. */
  profiles: boolean;
  /** It has properties, which `--set` overrides. Otherwise it uses environment variables. */
  properties: boolean;
  /** Each bean belongs to a module, and the report's `configurationClasses` are those modules. */
  modules: boolean;
  /** A bean that depends on a request-scoped bean becomes request-scoped itself. */
  requestScope: boolean;
  /** Conditions are evaluated at steps of start-up, rather than while files load. */
  conditionSteps: boolean;
}

export interface Section {
  /** The name that `--phase` takes. */
  name: string;
  heading: string;
  /** The text to show if the section has no content. */
  empty: string;
  /** Shown only when `--phase` names it. */
  onRequest?: boolean;
  blocks(report: Report, verbosity: Verbosity): Block[];
}

/** A report with look-ups by id and by step. */
export interface TraceIndex {
  readonly report: Report;
  readonly beans: ReadonlyMap<string, Bean>;
  readonly classes: ReadonlyMap<string, ConfigurationClass>;
  readonly conditionsAt: ReadonlyMap<number, ConditionOutcome[]>;
  at(index: number): Step;
  /** The last step nested in this one, or the step itself. */
  endOf(index: number): number;
  effectsIn(first: number, last: number): RegistryEffect[];
}
