import type { Location } from '../model/index.js';
import type { ObjectValue, Value } from './values/index.js';

/** Where a name that is passed to `EvaluatorOptions.byName` comes from. */
export type NameOrigin =
  | { kind: 'declared'; as: 'function' | 'class' | 'enum' }
  | { kind: 'unresolved'; specifier?: string };

/** How a framework configures the evaluator. Every optional behaviour is off by default. */
export interface EvaluatorOptions {
  /** Whether the framework provides this module's exports, so that its files are never read. */
  isModelled(specifier: string): boolean;
  /** The exports of a modelled module. */
  module(specifier: string): ObjectValue;
  /** Exports to use instead of evaluating a package's file. */
  replacementFor?(file: string): ObjectValue | undefined;
  /** Whether the types of a modelled module still come from its installed declarations. */
  readonly readsDeclarations?: boolean;
  /** A value for a name that the project declares itself or leaves unresolved. */
  byName?(name: string, origin: NameOrigin): Value;
  /** Whether dependencies are installed, so that an unresolved module is really absent. */
  isInstalled?(): boolean;

  /** Whether an environment variable is treated as unknown, whatever its value. */
  hidesVariable?(name: string): boolean;
  /** The result of `process.cwd()`. If this is set, `process.argv` is known too. */
  readonly workingFolder?: string;
  /** Whether `__dirname` and `__filename` are those of the source file, rather than unknown. */
  readonly knowsFilePaths?: boolean;
  /**
   * Whether the project's files run as Node would run their compiled output: every statement and
   * decorator in order, with early reads and promise jobs. Otherwise classes are defined on first use.
   */
  readonly loadsInOrder?: boolean;
  /** Whether package files that may change a variable run when imported. It lifts the `lazy-package` assumption. */
  readonly runsPackagesEagerly?: boolean;
  /** Called for an uncaught `throw`. If this is set, evaluation continues past the `throw`. */
  onRecovered?(message: string, location: Location | undefined): void;

  /** The value of `experimentalDecorators` when the tsconfig does not set it. */
  readonly assumesLegacyDecorators?: boolean;
  /** Whether a class that a decorator returns replaces the decorated class. */
  readonly decoratorsReplaceClasses?: boolean;
  /** The name of `export default class {}`. By default it is `default`. */
  readonly anonymousClassName?: string;
}
