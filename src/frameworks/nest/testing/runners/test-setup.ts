import type { Value } from '../../../../evaluator/index.js';
import type { UnknownCause } from '../../../../model/index.js';
import type { RunnerBuild } from '../../../../source/index.js';

/** The variables that a runner gives to a spec, on top of those that it was started with. */
export interface TestVariables {
  values: Map<string, Value>;
  /** Set if it may give others too. */
  others: UnknownCause | undefined;
}

/** One configuration of Jest or Vitest, in the terms that the two have in common. */
export interface TestSetup {
  runner: 'jest' | 'vitest';
  /** The folder that the runner is started in. */
  workingFolder: string;
  /** The files that it runs. */
  specs: string[];
  build: RunnerBuild;
  /** The files that run before each spec. */
  setupFiles: string[];
  variables: TestVariables;
  /** The files in `__mocks__` folders that stand for a package, by its specifier. */
  packageMocks: Map<string, string>;
  /** What the runner does before each test. */
  beforeEach: ('resetAllMocks' | 'restoreAllMocks' | 'resetModules')[];
  /** Set if a setting that may change every verdict is not known. */
  uncertainty: UnknownCause | undefined;
}

/** What a runner is started with. */
export interface Invocation {
  runner: TestSetup['runner'];
  workingFolder: string;
  /** Absent if the runner uses its defaults. */
  configFile: string | undefined;
  variables: TestVariables;
}
