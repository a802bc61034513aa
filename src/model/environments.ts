import type { Problem } from './problem.js';

/** An environment other than the one that the command line describes. */
export interface OtherEnvironment {
  /** Its name in the config file. Absent if it was derived from the code. */
  name?: string;
  /** The flags that select it, such as `--profile prod`. */
  flags: string[];
}

/** What was found in the other environments. */
export interface EnvironmentCheck {
  checked: OtherEnvironment[];
  /** Those that the limit left unchecked. They may have uncovered more. */
  leftOut: OtherEnvironment[];
  /** The problems that the usual environment does not have. Each has its `environment`. */
  problems: (Problem & { applications: string[] })[];
}
