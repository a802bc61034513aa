import type { Application, Report, TestCheck } from '../../model/index.js';
import type { Project } from '../../source/index.js';

/** What the user chose for one analysis. */
export interface Settings {
  profiles: readonly string[];
  properties: Readonly<Record<string, string>>;
  /** The application's own arguments. */
  args: readonly string[];
  /** `explain` describes one application in full, `check` covers all, and `run` starts one. */
  purpose: 'explain' | 'check' | 'run';
  /** Set if the report's `switches` are wanted. `explain` always has them. */
  findsSwitches?: boolean;
}

/** An application that has been found, and can be analysed. */
export interface Root {
  framework: Report['framework'];
  application: Application;
  project: Project;
  /** The absolute path of the file that declares or starts it. */
  file: string;
  analyze(): Report;
}

/** Finds a framework's applications in source, and replays their start-up. */
export interface Engine {
  /** How its applications are recognised, for the message when none is found. */
  expects: string;
  /** Text that suggests a file is this framework's. It decides only which engine is asked first. */
  hint: RegExp;
  /** Set if it is asked only when the other engines find nothing, since their applications may use its container too. */
  isFallback?: boolean;
  findRoots(project: Project, settings: Settings): Root[];
  /** The application that `--entry file#name` selects, if it belongs to this framework. */
  rootAt(project: Project, settings: Settings, file: string, name: string): Root | undefined;
  /** Checks the containers that tests build. `only` limits it to those spec files. Absent if no test runner is configured. */
  checkTests?(projects: Project[], only?: readonly string[]): TestCheck | undefined;
}
