import { FRAMEWORKS, type Engine, type Root, type Settings } from '../frameworks/index.js';
import { Host } from '../host/index.js';
import type { Position, Report, Span, TestCheck } from '../model/index.js';
import { memberSpanAt, Project, SourceCache } from '../source/index.js';
import type { Findings } from '../queries/check.js';
import { finished, withDiagnostics } from './diagnostics.js';
import { findRoots, NoApplicationError } from './discovery.js';
import { checkEnvironments, namedEnvironments } from './environments.js';
import type { AnalyzeOptions, CheckOptions } from './options.js';
import { sourceLines, type SourceLines } from './source-lines.js';
import { loadConfig, withConfig } from './stored/config.js';

type Aim = Pick<Settings, 'purpose' | 'findsSwitches'>;

const NO_RUNNER = 'No configuration of Jest or Vitest was found, so no tests were checked.';

export interface Analysis {
  /** The absolute path that the reports' paths are relative to. */
  root: string;
  reports: [Report, ...Report[]];
  linesOf: SourceLines;
}

export type Checked = Findings & Omit<Analysis, 'reports'>;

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
    return this.analyzeWith(withConfig(this.host, this.path, given), { purpose });
  }

  /** Everything that `beans check` looks at. Throws `CannotAnalyzeError`. */
  check(given: CheckOptions): Checked {
    const { host, path } = this;
    const config = loadConfig(host, path, given.config);
    const options = withConfig(host, path, given);
    const { environmentLimit: limit, tests: wantsTests = config.tests } = options;
    const tests = wantsTests ? this.checkTests(options) : undefined;
    const analyze = (each: AnalyzeOptions): Analysis =>
      this.analyzeWith(each, { purpose: 'check', findsSwitches: limit !== undefined });
    try {
      const analysis = analyze(options);
      if (limit === undefined) return { ...analysis, tests };
      const named = namedEnvironments(host, config);
      const environments = checkEnvironments(analysis.reports, { options, named, limit, analyze });
      return { ...analysis, tests, environments };
    } catch (error) {
      // A library has testing modules, and no application.
      if (!(error instanceof NoApplicationError && tests?.specs)) throw error;
      const root = this.folder;
      return { root, linesOf: sourceLines(host, root), reports: [], tests };
    }
  }

  /** `options` must already be merged with the config file. Throws `CannotAnalyzeError`. */
  findRoots(options: AnalyzeOptions, aim: Aim): [Root, ...Root[]] {
    const { host, engines, path } = this;
    const { profiles = [], properties = {}, args = [], entry } = options;
    const settings = { profiles, properties, args, ...aim };
    return findRoots(this.openProjects(options), { host, engines, settings, path, entry });
  }

  private analyzeWith(options: AnalyzeOptions, aim: Aim): Analysis {
    const [first, ...others] = this.findRoots(options, aim);
    const reportOf = (root: Root): Report =>
      withDiagnostics(root.analyze(), root.project, options.rules ?? {});
    const root = first.project.base;
    const linesOf = sourceLines(this.host, root);
    return { root, reports: [reportOf(first), ...others.map(reportOf)], linesOf };
  }

  private checkTests(options: CheckOptions): TestCheck {
    const projects = this.openProjects(options);
    const [project] = projects;
    const [found] = this.engines.flatMap(
      (engine) => engine.checkTests?.(projects, options.specs) ?? [],
    );
    if (!found || !project) {
      return { specs: 0, testingModules: [], problems: [], notes: [NO_RUNNER] };
    }
    return { ...found, problems: finished(found.problems, project, options.rules ?? {}) };
  }

  private openProjects(options: AnalyzeOptions): Project[] {
    const { host, files, path } = this;
    host.variables = host.variables.replacedBy(options.env);
    files.onParse = options.onProgress;
    files.checkpoint = options.checkpoint;
    return Project.open(path, files, options.compiler);
  }
}
