import type { Application, Report } from '../../model/index.js';
import type { Project } from '../../source/index.js';

/** What the user chose for one analysis. */
export interface Settings {
  profiles: readonly string[];
  properties: Readonly<Record<string, string>>;
  /** `explain` describes one application in full, `check` covers all, and `run` starts one. */
  purpose: 'explain' | 'check' | 'run';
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

/** The part of a framework that reads source. */
export interface Engine {
  /** How its applications are recognised, for the message when none is found. */
  expects: string;
  findRoots(project: Project, settings: Settings): Root[];
  /** The application that `--entry file#name` names, if it is one of this framework's. */
  rootAt(project: Project, settings: Settings, file: string, name: string): Root | undefined;
}
