import { ClassValue, type Evaluator, type Value } from '../../evaluator/index.js';
import { isLibraryFile, Trace } from '../../model/index.js';
import type { Location, ProblemKey, UnknownCause } from '../../model/index.js';
import type { Project } from '../../source/index.js';
import type { ProgramLoader } from './program-loader.js';
import { tokenName } from './tokens.js';

/** A part of the graph that is unknown. */
export interface UnknownPart {
  key: ProblemKey;
  /** Describes it for the warning, such as "an entry in the imports of AppModule". */
  what: string;
  cause: UnknownCause;
  location: Location | undefined;
}

/** The state for reporting on an application whose files have been loaded. */
export class LoadContext<Loader extends ProgramLoader = ProgramLoader> {
  trace = new Trace();
  readonly evaluator: Evaluator;
  readonly project: Project;
  readonly unknowns: UnknownPart[] = [];
  /** Specifiers that already have an error, so that follow-on errors about them are skipped. */
  readonly reportedImports = new Set<string>();
  private readonly ids = new Map<string, number>();

  constructor(
    readonly loader: Loader,
    /** Set when the files were not loaded from the application's own entry file. */
    readonly loadOrderUncertainty: UnknownCause | undefined,
  ) {
    this.evaluator = loader.evaluator;
    this.project = loader.project;
  }

  nameOf(token: Value): string {
    return tokenName(this.evaluator, token);
  }

  /** Returns `name` the first time, then `name#2`, `name#3` and so on. */
  uniqueId(name: string): string {
    const count = (this.ids.get(name) ?? 0) + 1;
    this.ids.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  }

  isOwn(location: Location | undefined): boolean {
    return location !== undefined && !isLibraryFile(location.file);
  }

  isOwnClass(value: Value): value is ClassValue {
    return value instanceof ClassValue && this.isOwn(this.evaluator.locate(value));
  }
}
