import type { Location } from './location.js';
import type { Problem, ProblemCode } from './problem.js';
import type { UnknownCause } from './unknown.js';

/** The verdict on one place at which tests build a container, however often they do. */
export interface TestingModuleResult {
  location: Location;
  /** `broken` if the container throws, and that makes a test fail. */
  outcome: 'sound' | 'broken' | 'unknown';
  /** The codes of its errors. */
  codes: ProblemCode[];
  unknown?: UnknownCause;
}

/** What was found in a project's tests. */
export interface TestCheck {
  /** How many spec files were followed. */
  specs: number;
  testingModules: TestingModuleResult[];
  problems: Problem[];
  notes: string[];
}
