import { dirname, resolve } from 'node:path';
import type { FoundApplication, Framework, Settings } from './framework.js';
import { CannotAnalyzeError, list, type Report } from './model/index.js';
import { nest } from './nest/index.js';
import { canonical, enclosingPackage, isFile, isInside, Project } from './source/index.js';
import { spring } from './spring/index.js';

const FRAMEWORKS: Framework[] = [spring, nest];

/** Containers that we do not read, by a package that gives them away. */
const UNSUPPORTED = new Map([
  ['@angular/core', 'Angular'],
  ['@midwayjs/core', 'Midway'],
  ['@tsed/di', 'Ts.ED'],
  ['@tsed/common', 'Ts.ED'],
  ['@loopback/core', 'LoopBack'],
  ['inversify', 'InversifyJS'],
  ['tsyringe', 'TSyringe'],
  ['typedi', 'TypeDI'],
  ['awilix', 'Awilix'],
]);

export interface AnalyzeOptions {
  /** `file#Class`, relative to the path. Picks one of several applications. */
  entry?: string;
  /** The profiles to activate, as `--profile` does. */
  profiles?: readonly string[];
  /** Properties that override all others, as `--set` does. */
  properties?: Readonly<Record<string, string>>;
  /** The environment variables that the application would see. By default, this process's. */
  env?: Record<string, string | undefined>;
}

export interface Analysis {
  /** The absolute path that the reports' paths are relative to. */
  root: string;
  reports: [Report, ...Report[]];
}

/** Analyses the one application at `path`, or all of them. Throws `CannotAnalyzeError`. */
export function analyzeApplications(
  path: string,
  options: AnalyzeOptions,
  which: 'one' | 'all',
): Analysis {
  const project = Project.open(path);
  const { entry, profiles = [], properties = {}, env = process.env } = options;
  const settings: Settings = { profiles, properties, variables: env };
  const found = entry === undefined ? search(project, settings) : named(project, settings, entry);
  const [first, ...others] = found;
  if (!first) throw noApplication(project, path);
  if (others.length > 0 && which === 'one') {
    const entries = found.map(({ application }) => application.entry);
    throw new CannotAnalyzeError(
      `There are ${found.length} applications in ${describePath(path)}: ${list(entries)}.`,
      `Pick one, as in --entry '${first.application.entry}'`,
    );
  }
  const analyze = (each: FoundApplication): Report => withFileProblems(project, each.analyze());
  return { root: project.root, reports: [analyze(first), ...others.map(analyze)] };
}

const describePath = (path: string): string => (path === '.' ? 'this folder' : path);

function search(project: Project, settings: Settings): FoundApplication[] {
  const all = FRAMEWORKS.flatMap((framework) => framework.findApplications(project, settings));
  const inFocus = all.filter(({ file }) => isInside(project.focus, file));
  if (inFocus.length > 0) return inFocus;
  // From a subfolder of an application, that application is the one that is meant.
  const above = all.filter(({ file }) => isInside(dirname(file), project.focus));
  return above.length > 0 ? above : all;
}

function named(project: Project, settings: Settings, entry: string): FoundApplication[] {
  const [path = '', name] = entry.split('#');
  const base = isFile(project.focus) ? dirname(project.focus) : project.focus;
  const file = [base, project.root, '.']
    .map((folder) => canonical(resolve(folder, path)))
    .find(isFile);
  if (file === undefined) {
    throw new CannotAnalyzeError(
      `--entry names ${path || 'no file'}, and there is no such file.`,
      'Give it as file#Class, relative to the project: --entry src/app.ts#App',
    );
  }
  const found = name
    ? FRAMEWORKS.flatMap(
        (framework) => framework.applicationAt(project, settings, file, name) ?? [],
      )
    : search(project, settings).filter((each) => each.file === file);
  if (found.length > 0) return name ? found.slice(0, 1) : found;
  throw (
    brokenFile(project) ??
    new CannotAnalyzeError(
      name
        ? `${path} has no configuration class or module named ${name}.`
        : `${path} has no application.`,
      'Give it as file#Class, or leave --entry out to have the application found.',
    )
  );
}

function brokenFile({ problems }: Project): CannotAnalyzeError | undefined {
  const problem = problems.find(({ severity }) => severity === 'error');
  if (!problem?.location) return undefined;
  const { file, line, column } = problem.location;
  return new CannotAnalyzeError(
    `No application was found, and ${file}:${line}:${column} is broken: ${problem.message}`,
    'Correct that file first.',
  );
}

function noApplication(project: Project, path: string): CannotAnalyzeError {
  const dependencies = enclosingPackage(project, project.root)?.dependencies ?? {};
  const isUsed = (name: string): boolean =>
    name in dependencies ||
    project.sourceFiles.some((file) => new RegExp(`from ['"]${name}['"]`).test(project.peek(file)));
  const other = [...UNSUPPORTED].find(([name]) => isUsed(name))?.[1];
  const expected = FRAMEWORKS.map(({ expects }) => expects).join(', or ');
  if (other) {
    return new CannotAnalyzeError(
      `This project uses ${other}, which beanscope does not read.`,
      "Run it on a NestJS application, or on one written with beanscope's decorators.",
    );
  }
  return (
    brokenFile(project) ??
    new CannotAnalyzeError(
      `No application was found in ${describePath(path)}.`,
      `It takes ${expected}. Or name one with --entry file#Class.`,
    )
  );
}

/** Problems with files come first, since others may follow from them. */
function withFileProblems(project: Project, report: Report): Report {
  return { ...report, problems: [...project.problems, ...report.problems] };
}
