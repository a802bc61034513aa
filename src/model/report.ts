import type { AbsentBean, Bean, EventType, ImportChain } from './bean.js';
import type { ConditionOutcome, Switch } from './condition.js';
import type { Assumption, CompilerSummary, UnseenEntry } from './loading.js';
import type { Location } from './location.js';
import type { CycleLink, Problem } from './problem.js';
import type { Step } from './step.js';
import type { UnknownCause } from './unknown.js';

export const SCHEMA_VERSION = 1;

export interface Application {
  name: string;
  /** The value of `--entry` that selects this application. */
  entry: string;
  location?: Location;
}

export interface PropertySourceSummary {
  name: string;
  /** How many properties it holds. Absent for the process's environment variables. */
  size?: number;
  /** The step at which it was added. */
  step: number;
}

/** A property that start-up looked up. A value that looks secret is masked. */
export interface PropertyUse {
  key: string;
  /** Absent when it is not set. */
  value?: string;
  source?: string;
  location?: Location;
}

export interface EnvironmentSummary {
  activeProfiles: string[];
  /** Highest precedence first. */
  propertySources: PropertySourceSummary[];
  properties: PropertyUse[];
}

export type ProcessorGroup = 'initializer' | 'PriorityOrdered' | 'Ordered' | 'unordered';

export interface PostProcessorCall {
  type: string;
  callback: 'registry' | 'factory';
  group: ProcessorGroup;
  /** The pass of the loop, for a `registry` callback. */
  iteration?: number;
  order?: number;
  infrastructure: boolean;
  location?: Location;
  step: number;
}

/** One pass of the registry post-processor loop. */
export interface Iteration {
  index: number;
  group: ProcessorGroup;
  step: number;
}

export type ConfigurationMode = 'full' | 'lite';

/** A definition that was checked for being a configuration class. */
export interface Candidate {
  bean: string;
  simpleName: string;
  mode: ConfigurationMode | null;
  reason: string;
  /** Set if it is a candidate only because of a stereotype such as `@Service`. */
  isPlainComponent?: boolean;
  order?: number;
  round: number;
  location?: Location;
}

export interface ScannedClass {
  simpleName: string;
  className: string;
  accepted: boolean;
  /** Absent when it was rejected. */
  bean?: string;
  reason: string;
  /** False if the class is not marked as a component. */
  component: boolean;
  location?: Location;
}

export interface Scan {
  /** The simple name of the class, or the XML file, that declares the scan. */
  declaredBy: string;
  folder: string;
  location?: Location;
  step: number;
  classes: ScannedClass[];
}

export interface OrderingConstraint {
  /** Such as `@AutoConfigureAfter`. */
  decorator: string;
  /** The qualified name of the other class. */
  target?: string;
  location?: Location;
}

export interface ConfigurationClass {
  /** Unique in a report. In Spring it is the qualified name. */
  id: string;
  simpleName: string;
  /** NestJS: the call that made a dynamic module, such as `TypeOrmModule.forFeature([User])`. */
  call?: string;
  /** `null` for a plain class that was imported, and for a NestJS module. */
  mode: ConfigurationMode | null;
  location?: Location;
  /** One for each place that imports or registers it. The first is the one that start-up used. */
  importChains: ImportChain[];
  /** NestJS: the simple names of the modules that it declares as imports. */
  imports?: string[];
  /** Indices into the report's `conditions`. */
  conditions: number[];
  /** Spring: set if it is decorated or listed as an auto-configuration. */
  autoConfiguration?: boolean;
  /** Spring: its `@AutoConfigureOrder`, `@AutoConfigureBefore` and `@AutoConfigureAfter`. */
  ordering?: OrderingConstraint[];
  /** If it was skipped, the reason. A skipped class contributes no beans. */
  skipped?: string;
  infrastructure: boolean;
  step: number;
  unknown?: UnknownCause;
}

export interface AutoConfigurationCandidate {
  className: string;
  simpleName: string;
  outcome: 'duplicate' | 'excluded' | 'filtered' | 'missing' | 'skipped' | 'applied' | 'unknown';
  reason?: string;
  /** Where it is listed. */
  location?: Location;
}

export interface AutoConfigurationSummary {
  /** If auto-configuration is off, the reason. */
  disabled?: string;
  /** The imported candidates come last, in import order. */
  candidates: AutoConfigurationCandidate[];
}

/** A set of files that all import each other, directly or indirectly. */
export interface FileCycle {
  files: string[];
  /** Short cycles that together cover the imports between these files. */
  rings: CycleLink[][];
}

/**
 * NestJS: a class that has no decorator, so the compiler emits no metadata for its constructor
 * parameters.
 */
export interface UndecoratedClass {
  name: string;
  /** The parameters for which NestJS injects nothing. */
  parameters: string[];
  /** Set if the class is decorated, and the compiler records no parameter types at all. */
  lacksMetadata?: boolean;
  location?: Location;
}

/**
 * The result of analysing one application. It is plain data, which `beans explain --json` prints.
 */
export interface Report {
  schemaVersion: typeof SCHEMA_VERSION;
  framework: 'spring' | 'nest' | 'inversify' | 'tsyringe';
  application: Application;
  /** Notes for the user about how the project was read. */
  notes: string[];
  /** NestJS: the compiler whose output the analysis follows. */
  compiler?: CompilerSummary;
  /** NestJS: what was skipped for speed. */
  assumptions?: Assumption[];
  /** NestJS: the graph is incomplete unless this is empty. Each place is listed once. */
  unseen?: UnseenEntry[];
  environment: EnvironmentSummary;
  iterations: Iteration[];
  postProcessors: PostProcessorCall[];
  candidates: Candidate[];
  scans: Scan[];
  configurationClasses: ConfigurationClass[];
  autoConfiguration: AutoConfigurationSummary;
  conditions: ConditionOutcome[];
  /** The profiles, properties and variables that the conditions read. */
  switches?: Switch[];
  /** In registration order. */
  beans: Bean[];
  absentBeans: AbsentBean[];
  /** Spring: the events that have listeners. */
  events?: EventType[];
  /** Singletons in the order in which they finish initialising. */
  creationOrder: string[];
  /**
   * Spring: the singletons created at start-up that have destroy callbacks, in destruction order.
   */
  destructionOrder: string[];
  fileCycles: FileCycle[];
  undecoratedClasses: UndecoratedClass[];
  problems: Problem[];
  steps: Step[];
}

export function emptyReport(framework: Report['framework'], application: Application): Report {
  return {
    schemaVersion: SCHEMA_VERSION,
    framework,
    application,
    notes: [],
    environment: { activeProfiles: [], propertySources: [], properties: [] },
    iterations: [],
    postProcessors: [],
    candidates: [],
    scans: [],
    configurationClasses: [],
    autoConfiguration: { candidates: [] },
    conditions: [],
    beans: [],
    absentBeans: [],
    creationOrder: [],
    destructionOrder: [],
    fileCycles: [],
    undecoratedClasses: [],
    problems: [],
    steps: [],
  };
}
