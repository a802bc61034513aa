// `beanscope/analyze`: the analysis as a library.
import type { Report } from './model/index.js';
import type { AnalyzeOptions } from './session/options.js';
import { Session } from './session/session.js';

export type { AnalyzeOptions } from './session/options.js';
export { CannotAnalyzeError, SCHEMA_VERSION } from './model/index.js';
export type * from './model/advice.js';
export type * from './model/bean.js';
export type * from './model/condition.js';
export type { OtherEnvironment } from './model/environments.js';
export type { Assumption, CompilerChoice, CompilerSummary, UnseenEntry } from './model/loading.js';
export type * from './model/location.js';
export type {
  Fix,
  Problem,
  ProblemCode,
  ProblemKey,
  TextEdit,
  RelatedPlace,
  CycleLink,
  CycleLink as RingLink,
  Severity,
} from './model/problem.js';
export type {
  Application,
  AutoConfigurationCandidate,
  AutoConfigurationSummary,
  Candidate,
  ConfigurationClass,
  ConfigurationMode,
  EnvironmentSummary,
  FileCycle,
  Iteration,
  OrderingConstraint,
  OrderingConstraint as OrderingWish,
  PostProcessorCall,
  ProcessorGroup,
  PropertySourceSummary,
  PropertyUse,
  Report,
  Scan,
  ScannedClass,
  UndecoratedClass,
} from './model/report.js';
export type * from './model/step.js';
export type { UnknownCause, UnknownReason } from './model/unknown.js';
export * from './queries/why.js';

/**
 * Replays an application's start-up from source, without running any of its code. `path` is a
 * folder, a tsconfig or an entry file. Rejects with a `CannotAnalyzeError` unless there is exactly
 * one application to analyse.
 */
export async function analyze(path = '.', options: AnalyzeOptions = {}): Promise<Report> {
  return (await Session.open(path)).analyze(options, 'explain').reports[0];
}
