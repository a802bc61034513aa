import { isLibraryFile, type UnknownCause } from '../../model/index.js';
import type { ErrorName } from '../builtins/realm.js';
import { Unknown, type Value } from '../values/index.js';
import { describeThrown, failureOf } from './outcome.js';
import type { Run } from './run.js';
import { Thrown } from './signals.js';

/** Raises the language's own errors, and decides whether evaluation continues past an exception. */
export class ErrorPolicy {
  /** The exceptions that an engine knows to be thrown in every environment. */
  readonly fatal = new Set<Value>();
  /** For a fatal exception whose handler threw in turn: what the handler threw. */
  private readonly replacements = new Map<Value, Value>();
  private readonly handled = new Set<Value>();
  /** How often the program has certainly given up, by `process.exit()` or an uncaught `throw`. */
  private stops = 0;

  constructor(private readonly run: Run) {}

  raise(name: ErrorName, message: string): never {
    const { create, cursor, earlyReads, paths } = this.run;
    // In a package, such an error more likely comes from something that is not modelled.
    const isQuiet = earlyReads.blame(cursor.node) || paths.inPackage !== undefined;
    throw new Thrown(create.error(name, message), cursor.location(), true, isQuiet);
  }

  noteStop(): void {
    if (!this.run.paths.anyUncertainty) this.stops += 1;
  }

  /** Runs the handler of an exception, and notes whether the program goes on after a fatal one. */
  handling<T>(exception: Value, handle: () => T): T {
    if (!this.fatal.has(exception)) return handle();
    const { stops } = this;
    this.handled.add(exception);
    try {
      return handle();
    } catch (error) {
      if (error instanceof Thrown) {
        this.handled.delete(exception);
        this.fatal.add(error.value);
        if (error.value !== exception) this.replacements.set(exception, error.value);
      }
      throw error;
    } finally {
      if (this.stops !== stops) this.handled.delete(exception);
    }
  }

  /** Whether the program went on after a fatal exception, or after what a handler threw for it. */
  isHandled(exception: Value): boolean {
    const chain = new Set([exception]);
    for (const each of chain) {
      if (this.handled.has(each)) return true;
      if (this.replacements.has(each)) chain.add(this.replacements.get(each));
    }
    return false;
  }

  /**
   * Returns the cause to continue with, or `undefined` if the exception must propagate. A file
   * often throws while loading only because an environment variable is not set on this machine, and
   * the graph is still worth reporting.
   */
  recoverFrom(thrown: Thrown): UnknownCause | undefined {
    const { paths, options, cursor, project, earlyReads } = this.run;
    if (!options.onRecovered || paths.catchers > 0 || paths.uncertainty) return undefined;
    if (this.fatal.has(thrown.value)) return undefined;
    this.noteStop();
    // An exception that an early read causes is reported as that, and as an error.
    if (!thrown.isQuiet && !earlyReads.blame(undefined)) {
      const inProject = thrown.location && !isLibraryFile(thrown.location.file);
      const location = inProject ? thrown.location : cursor.location(cursor.projectNode);
      options.onRecovered(describeThrown(thrown, project), location);
    }
    paths.recoveredFrom = failureOf({ status: 'threw', thrown }, project);
    return paths.recoveredFrom;
  }

  /** Evaluates part of an expression. After recovering from an exception, its value is unknown. */
  withRecovery(work: () => Value): Value {
    if (!this.run.options.onRecovered) return work();
    try {
      return work();
    } catch (error) {
      const cause = error instanceof Thrown && this.recoverFrom(error);
      if (!cause) throw error;
      return new Unknown(cause);
    }
  }
}
