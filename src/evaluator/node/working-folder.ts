import { posix } from 'node:path';
import { known, knownText } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import { Unknown, type Value } from '../values/index.js';

/** What `process.cwd()` returns and `process.chdir()` changes. */
export class WorkingFolder {
  private current: string | Unknown;

  constructor(
    private readonly run: Run,
    readonly initial: string,
  ) {
    this.current = initial;
  }

  /** For modelled functions. It throws `Undecided` if the folder is unknown. */
  get path(): string {
    return known(this.current);
  }

  /** An absolute path does not depend on the folder, and stays known. */
  resolve(...parts: string[]): string {
    return posix.resolve(parts.some(posix.isAbsolute) ? '/' : this.path, ...parts);
  }

  change(target: Value): void {
    const cause = target instanceof Unknown ? target.cause : this.run.paths.anyUncertainty;
    this.current = cause ? new Unknown(cause) : this.resolve(knownText(this.run, target));
  }
}
