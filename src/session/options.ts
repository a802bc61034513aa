import type { CompilerChoice } from '../model/index.js';
import type { Levels } from './levels.js';

export interface AnalyzeOptions {
  /** `file#Class`, relative to the path. Picks one of several applications. */
  entry?: string;
  /** The profiles to activate, as `--profile` does. */
  profiles?: readonly string[];
  /** Properties that override all others, as `--set` does. */
  properties?: Readonly<Record<string, string>>;
  /** The application's own arguments. Each `--key=value` among them is a property. */
  args?: readonly string[];
  /** The environment variables that the application would see. By default, this process's. */
  env?: Record<string, string | undefined>;
  /** The severity of rules, by code, as `--rule` sets it. */
  rules?: Levels;
  /** Overrides what is detected about the project's compiler. */
  compiler?: CompilerChoice;
  /** The config file, by default the project's `beans.config.json`. Other options override it. */
  config?: string;
  /** Called with the absolute path of each file that is parsed. */
  onProgress?: (file: string) => void;
  /** Called often during the analysis. An exception that it throws cancels the analysis. */
  checkpoint?: () => void;
}

export interface CheckOptions extends AnalyzeOptions {
  /** Whether to check the testing modules too. By default, the config file decides. */
  tests?: boolean;
  /** Checks the testing modules of these files only. Their paths are absolute. */
  specs?: readonly string[];
  /** Set to check other environments: the most that may be derived from the code. */
  environmentLimit?: number;
}
