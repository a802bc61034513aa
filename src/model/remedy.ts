// How to fix a problem, in terms of syntax. A framework describes the changes, and `source/edits/`
// turns them into text edits that follow each file's own style.
import type { Location } from './location.js';

/** A name that a package exports. */
export interface PackageExport {
  name: string;
  from: string;
}

/** Something that the edited file must be able to name. The imports that it needs are added. */
export type Reference =
  | PackageExport
  /** An expression, or the name in a declaration, anywhere in the project. */
  | { writtenAt: Location }
  /** The value of a property of the object literal there, or else the expression itself. */
  | { writtenAt: Location; property: string }
  /** The first argument of the call there. If there is no call, the string `fallback`. */
  | { argumentOf: Location; fallback?: string }
  | { literal: string };

/** A piece of code, such as `[forwardRef, '(() => ', users, ')']`. */
export type Code = (string | Reference)[];

export type Change =
  /** Adds to the array `list` in the options of the call at `at`. */
  | { kind: 'add-entry'; at: Location; list: string; code: Code }
  | { kind: 'remove-entry'; at: Location }
  | { kind: 'replace'; at: Location; code: Code }
  /** Replaces `wrapper(() => value)` by `value`. */
  | { kind: 'unwrap'; at: Location; wrapper: PackageExport }
  /** Adds a decorator to the class around `at`. If it has that one, `argument` is added to it. */
  | { kind: 'decorate'; at: Location; decorator: PackageExport; argument?: Code }
  /** Swaps a decorator of the class around `at`, and leaves out one of its options. */
  | {
      kind: 'redecorate';
      at: Location;
      old: PackageExport[];
      decorator: PackageExport;
      without: string;
    }
  /**
   * Makes the parameter or property at `at` name its token as `inject(wrapper(() => Token))`. With
   * `hidesType`, decorator metadata no longer reads its type either.
   */
  | {
      kind: 'inject-lazily';
      at: Location;
      inject: PackageExport;
      wrapper: PackageExport;
      hidesType: boolean;
    }
  | { kind: 'hide-type'; at: Location }
  /** Imports the type of the parameter or property at `at` as a value. */
  | { kind: 'import-as-value'; at: Location }
  /** Imports names from the files that declare them. Without `name`, all of that import's names. */
  | { kind: 'import-directly'; at: Location; name?: string }
  /** Points the specifier at `at` to another file. */
  | { kind: 'redirect-import'; at: Location; file: string }
  | { kind: 'make-static'; at: Location };

export interface Remedy {
  title: string;
  /** False if it is one of several reasonable designs, rather than the one right answer. */
  safe: boolean;
  changes: Change[];
}
