import type { Application, Report } from '../../model/index.js';
import type { Project } from '../../source/index.js';

/** What the user chose for one analysis. */
export interface Settings {
  profiles: readonly string[];
  properties: Readonly<Record<string, string>>;
  /** The environment variables that the application would see. */
  variables: Record<string, string | undefined>;
  /** `explain` describes one application in full, `check` covers all, and `run` starts one. */
  purpose: 'explain' | 'check' | 'run';
}

export interface FoundApplication {
  framework: Report['framework'];
  application: Application;
  /** The absolute path of the file that declares or starts it. */
  file: string;
  /** Spring: whether the project's own declarations stand for the vocabulary. */
  readsByName?: boolean;
  analyze(): Report;
}

/** What an engine offers to `analyze`. */
export interface Framework {
  /** How its applications are recognised, for the message when none is found. */
  expects: string;
  findApplications(project: Project, settings: Settings): FoundApplication[];
  /** The application that starts from a class, if the class is one of this framework's. */
  applicationAt(
    project: Project,
    settings: Settings,
    file: string,
    name: string,
  ): FoundApplication | undefined;
}
