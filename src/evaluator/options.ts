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
  /** A package whose `package.json` lacks this text is unrelated, and gets a small budget. */
  readonly packageMark?: string;
  /** Whether dependencies are installed, so that an unresolved module is really absent. */
  isInstalled?(): boolean;

  /** Whether an environment variable is treated as unknown, whatever its value. */
  hidesVariable?(name: string): boolean;
  /** The result of `process.cwd()`. If this is set, `process.argv` is known too. */
  readonly workingFolder?: string;
  /** Whether `__dirname` and `__filename` are those of the source file, rather than unknown. */
  readonly knowsFilePaths?: boolean;
  /** Whether an import that is read before its file has run is `undefined`, as in CommonJS. */
  readonly tracksEarlyReads?: boolean;
  /** Called for an uncaught `throw`. If this is set, evaluation continues past the `throw`. */
  onRecovered?(message: string, location: Location | undefined): void;

  /** The value of `experimentalDecorators` when the tsconfig does not set it. */
  readonly assumesLegacyDecorators?: boolean;
  /** Whether a class that a decorator returns replaces the decorated class. */
  readonly decoratorsReplaceClasses?: boolean;
  /** The name of `export default class {}`. By default it is `default`. */
  readonly anonymousClassName?: string;
  /** Whether a module's decorators are skipped, because they cannot affect the graph. */
  skipsDecoratorsOf?(specifier: string): boolean;
  /** Further decorators to run when their file loads, rather than on first use of their class. */
  readonly eagerDecorators?: EagerDecorators;
}

/**
 * Selects decorators that run when their file loads. If this option is set, decorators on
 * constructor parameters do so too. `source` is the decorator's text, without the `@`.
 */
export interface EagerDecorators {
  /** Whether a package's class decorator is eager. */
  includes(source: string): boolean;
  /** Whether a class decorator marks a bean, which makes the class's property decorators eager. */
  marksBean(source: string): boolean;
}
