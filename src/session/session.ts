import { FRAMEWORKS, type Engine, type Root, type Settings } from '../frameworks/index.js';
import { Host, Variables } from '../host/index.js';
import type { Position, Report, Span } from '../model/index.js';
import { memberSpanAt, Project, SourceCache } from '../source/index.js';
import { withDiagnostics } from './diagnostics.js';
import { findRoots } from './discovery.js';
import type { AnalyzeOptions } from './options.js';
import { sourceLines, type SourceLines } from './source-lines.js';
import { withConfig } from './stored/config.js';

export interface Analysis {
  /** The absolute path that the reports' paths are relative to. */
  root: string;
  reports: [Report, ...Report[]];
  linesOf: SourceLines;
}

/**
 * Analyses the project at one path, any number of times. File contents and syntax trees are cached
 * between analyses. Use `host` to report a changed file or to set an unsaved buffer.
 */
export class Session {
  readonly host = new Host();
  private readonly files = new SourceCache(this.host);

  private constructor(
    /** A folder, a tsconfig or an entry file. */
    readonly path: string,
    private readonly engines: Engine[],
  ) {}

  static async open(path: string): Promise<Session> {
    const engines = await Promise.all(FRAMEWORKS.map((framework) => framework.loadEngine()));
    return new Session(path, engines);
  }

  /** The folder of the project, or of the workspace around it. */
  get folder(): string {
    return this.files.target(this.path).base;
  }

  /** The parameter or property around a position, with its decorators and its type. */
  memberAt(path: string, position: Position): Span | undefined {
    return memberSpanAt(this.files, path, position);
  }

  /** Returns several reports only if the purpose is `check`. Throws `CannotAnalyzeError`. */
  analyze(given: AnalyzeOptions, purpose: Settings['purpose']): Analysis {
    const options = withConfig(this.host, this.path, given);
    const [first, ...others] = this.findRoots(options, purpose);
    const reportOf = (root: Root): Report =>
      withDiagnostics(root.analyze(), root.project, options.rules ?? {});
    const root = first.project.base;
    const linesOf = sourceLines(this.host, root);
    return { root, reports: [reportOf(first), ...others.map(reportOf)], linesOf };
  }

  /** `options` must already be merged with the config file. Throws `CannotAnalyzeError`. */
  findRoots(options: AnalyzeOptions, purpose: Settings['purpose']): [Root, ...Root[]] {
    const { host, files, engines, path } = this;
    host.variables = new Variables(options.env);
    files.onParse = options.onProgress;
    files.checkpoint = options.checkpoint;
    const { profiles = [], properties = {} } = options;
    const settings = { profiles, properties, purpose };
    return findRoots(Project.open(path, files, options.compiler), {
      host,
      engines,
      settings,
      path,
      entry: options.entry,
    });
  }
}
