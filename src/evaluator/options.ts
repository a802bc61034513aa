import type { Location } from '../model/index.js';
import type { ObjectValue, Value } from './values/index.js';

/** Where a name that is passed to `EvaluatorOptions.byName` comes from. */
export type NameOrigin =
  | { kind: 'declared'; as: 'function' | 'class' | 'enum' }
  | { kind: 'unresolved'; specifier?: string };

/** How the program is started. */
export interface NodeSettings {
  /** The result of `process.cwd()`. */
  workingFolder: string;
  /** A stand-in for `crypto.randomUUID()`. */
  randomUUID(): string;
}

/** An import, or a call of `require()`. */
export interface ModuleRequest {
  specifier: string;
  /** The absolute path of the importing file. */
  from: string;
  /** The file that it resolves to. Absent for a module that is built in, modelled or missing. */
  file: string | undefined;
}

/** Returns the exports that take a module's place. */
export type Mock = () => Value;

/** How a test runner replaces modules. */
export interface Mocking {
  find(request: ModuleRequest): Mock | undefined;
  /** The calls that run before a file's imports, such as `jest.mock`. */
  readonly hoistedCalls: readonly string[];
  /** Whether that also goes for such a call inside a function. */
  readonly hoistsNestedCalls: boolean;
}

/** How a framework configures the evaluator. Every optional behaviour is off by default. */
export interface EvaluatorOptions {
  /** Whether the framework provides this module's exports, so that its files are never read. */
  isModelled(specifier: string): boolean;
  /** The exports of a modelled module, for the importing file `from`. */
  module(specifier: string, from: string): ObjectValue;
  /** Exports to use instead of evaluating a package's file. */
  replacementFor?(file: string): ObjectValue | undefined;
  /** Whether the types of a modelled module still come from its installed declarations. */
  readonly readsDeclarations?: boolean;
  /** A value for a name that the project declares itself or leaves unresolved. */
  byName?(name: string, origin: NameOrigin): Value;
  /** Whether dependencies are installed, so that an unresolved module is really absent. */
  isInstalled?(): boolean;

  /** Whether a variable is treated as unknown. `isOwnRead` is false if a package reads it. */
  hidesVariable?(name: string, isOwnRead: boolean): boolean;
  /** Called when the project's code compares a hidden variable with a value. */
  readonly onCompared?: (variable: string, value: string) => void;
  readonly mocking?: Mocking;
  /** If this is set, the project's files, their paths and Node's pure functions are known. */
  readonly node?: NodeSettings;
  /**
   * Whether the project's files run as Node would run their compiled output: every statement and
   * decorator in order, with early reads and promise jobs. Otherwise classes are defined on first use.
   */
  readonly loadsInOrder?: boolean;
  /**
   * Lifts the `lazy-package` assumption: a package's file runs in full when it is imported, if it may
   * change a variable or is in one of these folders.
   */
  readonly eagerPackages?: ReadonlySet<string>;
  /** Whether the package in a folder has nothing to do with the container, so that calls into it can wait. */
  isUnrelatedPackage?(folder: string): boolean;
  /** Called for an uncaught `throw`. If this is set, evaluation continues past the `throw`. */
  onRecovered?(message: string, location: Location | undefined): void;

  /** The value of `experimentalDecorators` when the tsconfig does not set it. */
  readonly assumesLegacyDecorators?: boolean;
  /** Whether a class that a decorator returns replaces the decorated class. */
  readonly decoratorsReplaceClasses?: boolean;
  /** The name of `export default class {}`. By default it is `default`. */
  readonly anonymousClassName?: string;
}
