// One folder that the language server analyses, with the latest result.
import { relative } from 'node:path';
import { isInside, toPosix } from '../host/index.js';
import { CannotAnalyzeError, rootCause, type Fix, type Problem } from '../model/index.js';
import { Changes } from '../session/changes.js';
import { fileOf, isVerified, problemsOf } from '../session/fixing/trial.js';
import type { AnalyzeOptions } from '../session/options.js';
import { Session, type Checked } from '../session/session.js';

export class ServedProject {
  /** Absent if the folder has no application. */
  analysis: Checked | undefined;
  problems: Problem[] = [];
  isStale = true;
  /** Set while an open file has a syntax error. `problems` then stay as they were. */
  isHalfTyped = false;
  private openFiles: string[] = [];
  private readonly changes: Changes;
  private readonly verified = new WeakMap<Fix, boolean>();

  private constructor(
    readonly session: Session,
    private readonly options: AnalyzeOptions,
    onChange: () => void,
  ) {
    this.changes = new Changes(session.path, [], session.host, () => {
      this.isStale = true;
      onChange();
    });
  }

  static async open(
    folder: string,
    options: AnalyzeOptions,
    onChange: () => void,
    log: (message: string) => void,
  ): Promise<ServedProject> {
    const project = new ServedProject(await Session.open(folder), options, onChange);
    void project.changes.start(({ message, help }) => log(`${message} ${help}`));
    return project;
  }

  covers(path: string): boolean {
    return isInside(this.session.path, path) || this.session.host.hasSeen(path);
  }

  /** A path as the reports write it. */
  fileFor(path: string): string {
    return toPosix(relative(this.analysis?.root ?? '', path));
  }

  /** Returns why the folder cannot be analysed, if it cannot. */
  refresh(openFiles: string[]): string | undefined {
    let refusal: string | undefined;
    this.openFiles = openFiles;
    try {
      this.accept(this.analyze());
    } catch (error) {
      if (!(error instanceof CannotAnalyzeError)) throw error;
      refusal = `${error.message} ${error.help}`;
      Object.assign(this, { analysis: undefined, problems: [], isHalfTyped: false });
    }
    this.isStale = false;
    this.changes.followReads();
    return refusal;
  }

  /** The fixes of a problem that pass verification. Each is tried only once. */
  fixesFor(problem: Problem): Fix[] {
    const { analysis, session, verified } = this;
    if (!analysis || this.isHalfTyped) return [];
    return (problem.fixes ?? []).filter((fix) => {
      const passes =
        verified.get(fix) ?? isVerified(session.host, () => this.analyze(), analysis, problem, fix);
      verified.set(fix, passes);
      return passes;
    });
  }

  private analyze(): Checked {
    // A whole suite takes too long to check after each edit.
    const { options, openFiles: specs } = this;
    return this.session.check({ ...options, tests: specs.length > 0, specs });
  }

  private accept(analysis: Checked): void {
    const isEdited = (file: string | undefined): boolean =>
      file !== undefined && this.openFiles.includes(fileOf(analysis.root, file));
    const problems = problemsOf(analysis);
    this.analysis = analysis;
    this.isHalfTyped = problems.some(
      ({ code, location }) => code === 'syntax-error' && isEdited(location?.file),
    );
    if (this.isHalfTyped) return;
    // A name that is still being typed is unknown, which would cast doubt on other files.
    this.problems = problems.filter(({ unknown, location }) => {
      const cause = unknown && rootCause(unknown);
      const file = cause?.reason === 'unresolved-name' ? cause.location?.file : undefined;
      return !isEdited(file) || file === location?.file;
    });
  }
}
