import { dirname, resolve } from 'node:path';
import { findProblems } from '../frameworks/index.js';
import { applyPolicy, type Levels } from './policy.js';
import type { FoundApplication, Framework, Settings } from '../frameworks/shared/engine.js';
import { CannotAnalyzeError, describePath, list, type Report } from '../model/index.js';
import { nest } from '../frameworks/nest/engine.js';
import { loadConfig } from './stored/config.js';
import {
  canonical,
  enclosingPackage,
  FileCache,
  isFile,
  isInside,
  Project,
  toPosix,
} from '../source/index.js';
import { spring } from '../frameworks/spring/engine.js';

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
  /** The severity of rules, by code, as `--rule` gives it. */
  rules?: Levels;
  /** The config file. By default it is the project's `beans.config.json`, and other options go above it. */
  config?: string;
  /** Hears of each file that is parsed, by its absolute path. */
  onProgress?: (file: string) => void;
}

export interface Analysis {
  /** The absolute path that the reports' paths are relative to. */
  root: string;
  reports: [Report, ...Report[]];
}

/** Analyses the one application at `path`, or all of them. Throws `CannotAnalyzeError`. */
export function analyzeApplications(
  path: string,
  given: AnalyzeOptions,
  purpose: Settings['purpose'],
  files?: FileCache,
): Analysis {
  const options = withConfig(path, given);
  const [first, ...others] = findApplications(path, options, purpose, files);
  const reportOf = (found: Found): Report => analyze(found, options.rules ?? {});
  return { root: first.project.base, reports: [reportOf(first), ...others.map(reportOf)] };
}

export function withConfig<T extends AnalyzeOptions>(path: string, options: T): T {
  const config = loadConfig(path, options.config);
  return {
    ...options,
    entry: options.entry ?? config.entry,
    profiles: options.profiles ?? config.profiles,
    properties: { ...config.properties, ...options.properties },
    rules: { ...config.rules, ...options.rules },
  };
}

/** There is more than one only for `check`. Throws `CannotAnalyzeError`. */
export function findApplications(
  path: string,
  options: AnalyzeOptions,
  purpose: Settings['purpose'],
  files = new FileCache(),
): [Found, ...Found[]] {
  const projects = Project.open(path, files);
  const { entry, onProgress } = options;
  files.onParse = onProgress;
  const settings = settingsOf(options, purpose);
  const found = entry === undefined ? search(projects, settings) : named(projects, settings, entry);
  const [first, ...others] = found;
  if (!first) throw noApplication(projects, path);
  if (others.length > 0 && purpose !== 'check') {
    const entries = found.map(({ application }) => application.entry);
    throw new CannotAnalyzeError(
      `There are ${found.length} applications in ${describePath(path)}: ${list(entries)}.`,
      `Pick one, as in --entry '${first.application.entry}'`,
    );
  }
  return [first, ...others];
}

export function settingsOf(options: AnalyzeOptions, purpose: Settings['purpose']): Settings {
  const { profiles = [], properties = {}, env = process.env } = options;
  return { profiles, properties, variables: env, purpose };
}

export type Found = FoundApplication & { project: Project };

/** Problems with files come first, since others may follow from them. */
function analyze({ project, analyze: startUp }: Found, levels: Levels): Report {
  const report = startUp();
  const problems = [...project.problems, ...report.problems, ...findProblems(report)];
  const textOf = (file: string): string => project.peek(toPosix(resolve(project.base, file)));
  return { ...report, problems: applyPolicy(problems, levels, textOf) };
}

function search(projects: Project[], settings: Settings): Found[] {
  const all = projects.flatMap((project) =>
    FRAMEWORKS.flatMap((framework) => framework.findApplications(project, settings)).map(
      (each) => ({ ...each, project }),
    ),
  );
  const inFocus = all.filter(({ file, project }) => isInside(project.focus, file));
  // From a subfolder of an application, that application is the one that is meant.
  const above = all.filter(({ file, project }) => isInside(dirname(file), project.focus));
  return [inFocus, above].find((found) => found.length > 0) ?? all;
}

function named(projects: Project[], settings: Settings, entry: string): Found[] {
  const [path = '', name] = entry.split(/#(.*)/s);
  const folders = projects.flatMap(({ focus, root, base }) => [
    isFile(focus) ? dirname(focus) : focus,
    base,
    root,
  ]);
  const file = [...folders, '.'].map((folder) => canonical(resolve(folder, path))).find(isFile);
  const project = projects.find(({ root }) => file && isInside(root, file)) ?? projects[0];
  if (file === undefined || !project) {
    throw new CannotAnalyzeError(
      `--entry names ${path || 'no file'}, and there is no such file.`,
      'Give it as file#Class, relative to the project: --entry src/app.ts#App',
    );
  }
  if (!name) {
    const found = search([project.focusedOn(file)], settings).filter((each) => each.file === file);
    if (found.length > 0) return found;
  }
  for (const framework of name ? FRAMEWORKS : []) {
    const found = framework.applicationAt(project, settings, file, name ?? '');
    if (found) return [{ ...found, project }];
  }
  throw (
    brokenFile([project]) ??
    new CannotAnalyzeError(
      name
        ? `${path} has no configuration class or module named ${name}.`
        : `${path} has no application.`,
      'Give it as file#Class, or leave --entry out to have the application found.',
    )
  );
}

function brokenFile(projects: Project[]): CannotAnalyzeError | undefined {
  const problem = projects
    .flatMap(({ problems }) => problems)
    .find(({ severity }) => severity === 'error');
  if (!problem?.location) return undefined;
  const { file, line, column } = problem.location;
  return new CannotAnalyzeError(
    `No application was found, and ${file}:${line}:${column} is broken: ${problem.message}`,
    'Correct that file first.',
  );
}

function uses(project: Project, name: string): boolean {
  const importing = new RegExp(`from ['"]${name}['"]`);
  const dependencies = enclosingPackage(project, project.root)?.dependencies ?? {};
  return (
    name in dependencies || project.sourceFiles.some((file) => project.mentions(file, importing))
  );
}

function noApplication(projects: Project[], path: string): CannotAnalyzeError {
  // It may be in a file that cannot be read.
  for (const project of projects) project.sourceFiles.forEach((file) => project.text(file));
  const other = [...UNSUPPORTED].find(([name]) =>
    projects.some((project) => uses(project, name)),
  )?.[1];
  const expected = FRAMEWORKS.map(({ expects }) => expects).join(', or ');
  if (other) {
    return new CannotAnalyzeError(
      `This project uses ${other}, which beanscope does not read.`,
      "Run it on a NestJS application, or on one written with beanscope's decorators.",
    );
  }
  return (
    brokenFile(projects) ??
    new CannotAnalyzeError(
      `No application was found in ${describePath(path)}.`,
      `It takes ${expected}. Or name one with --entry file#Class.`,
    )
  );
}
