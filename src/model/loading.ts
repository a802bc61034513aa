// How the application's files were assumed to be built and loaded.
import type { Location } from './location.js';
import type { UnknownCause } from './unknown.js';

export const COMPILERS = ['tsc', 'swc', 'esbuild'] as const;
export const MODULE_FORMATS = ['commonjs', 'esm'] as const;

/** What the config file's `compiler` setting overrides. */
export interface CompilerChoice {
  name?: (typeof COMPILERS)[number];
  modules?: (typeof MODULE_FORMATS)[number];
  /** Whether the types of decorated parameters are recorded, as by `emitDecoratorMetadata`. */
  decoratorMetadata?: boolean;
}

export interface CompilerSummary extends Required<CompilerChoice> {
  /** Completes "It is built by …, because …". */
  reason: string;
  /** Set if these settings are a guess. A problem that depends on them is then a warning. */
  unknown?: UnknownCause;
}

/** Work that was skipped for speed. An error is reported only if it also holds without skipping it. */
export interface Assumption {
  /**
   * `lazy-package`: the package's files ran only as far as they were used. `inert-package`: its
   * exports were taken to do nothing.
   */
  kind: 'lazy-package' | 'inert-package';
  /** The name of the package. */
  subject: string;
  /** Its first import. */
  location?: Location;
}

/** An entry in a module's list that could not be worked out. It may stand for any number of beans. */
export interface UnseenEntry {
  module: string;
  list: 'imports' | 'providers' | 'controllers' | 'exports';
  location?: Location;
  unknown: UnknownCause;
}
