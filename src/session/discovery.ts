// Finds the applications in a project, and explains why if there is none.
import { dirname, resolve } from 'node:path';
import { FRAMEWORKS, type Engine, type Root, type Settings } from '../frameworks/index.js';
import { isInside, type Host } from '../host/index.js';
import { CannotAnalyzeError, describePath, list } from '../model/index.js';
import { enclosingPackage, Project } from '../source/index.js';

/** Unsupported containers, keyed by a package that identifies each. */
const UNSUPPORTED = new Map([
  ['@angular/core', 'Angular'],
  ['@midwayjs/core', 'Midway'],
  ['@tsed/di', 'Ts.ED'],
  ['@tsed/common', 'Ts.ED'],
  ['@loopback/core', 'LoopBack'],
  ['typedi', 'TypeDI'],
  ['awilix', 'Awilix'],
]);

export class NoApplicationError extends CannotAnalyzeError {}

interface Search {
  host: Host;
  engines: Engine[];
  settings: Settings;
  /** The path as the user gave it, for messages. */
  path: string;
  entry: string | undefined;
}

/** Finds the applications at a path. Only `check` accepts several. Throws `CannotAnalyzeError`. */
export function findRoots(projects: Project[], search: Search): [Root, ...Root[]] {
  const { path, entry, settings } = search;
  const found = entry === undefined ? discover(projects, search) : named(projects, search, entry);
  const [first, ...others] = found;
  if (!first) throw noApplication(projects, search);
  if (others.length > 0 && settings.purpose !== 'check') {
    const entries = found.map(({ application }) => application.entry);
    throw new CannotAnalyzeError(
      `There are ${found.length} applications in ${describePath(path)}: ${list(entries)}.`,
      `Pick one, as in --entry '${first.application.entry}'`,
    );
  }
  return [first, ...others];
}

function discover(projects: Project[], { engines, settings }: Search): Root[] {
  const rootsOf = (isFallback: boolean): Root[] => {
    const asked = engines.filter((engine) => (engine.isFallback ?? false) === isFallback);
    return projects.flatMap((project) =>
      asked.flatMap((engine) => engine.findRoots(project, settings)),
    );
  };
  const preferred = rootsOf(false);
  const all = preferred.length > 0 ? preferred : rootsOf(true);
  const inFocus = all.filter(({ file, project }) => isInside(project.focus, file));
  // If the path is a subfolder of an application, use that application.
  const above = all.filter(({ file, project }) => isInside(dirname(file), project.focus));
  return [inFocus, above].find((found) => found.length > 0) ?? all;
}

/** Looks for the file of `--entry` in the given folder, the project and the current folder. */
function entryFile({ host }: Search, projects: Project[], path: string): string | undefined {
  const folders = projects.flatMap(({ focus, root, base }) => [
    host.isFile(focus) ? dirname(focus) : focus,
    base,
    root,
  ]);
  return [...folders, '.']
    .map((folder) => host.realpath(resolve(folder, path)))
    .find((file) => host.isFile(file));
}

function named(projects: Project[], search: Search, entry: string): Root[] {
  const [path = '', name] = entry.split(/#(.*)/s);
  const file = entryFile(search, projects, path);
  const project = projects.find(({ root }) => file && isInside(root, file)) ?? projects[0];
  if (file === undefined || !project) {
    throw new CannotAnalyzeError(
      `--entry names ${path || 'no file'}, and there is no such file.`,
      'Write it as file#Class, relative to the project: --entry src/app.ts#App',
    );
  }
  if (!name) {
    const found = discover([project.focusedOn(file)], search).filter((each) => each.file === file);
    if (found.length > 0) return found;
  }
  const rank = ({ hint }: Engine): number => Number(!project.mentions(file, hint));
  for (const engine of name ? search.engines.toSorted((a, b) => rank(a) - rank(b)) : []) {
    const found = engine.rootAt(project, search.settings, file, name ?? '');
    if (found) return [found];
  }
  throw (
    brokenFile([project]) ??
    new CannotAnalyzeError(
      name
        ? `${path} has no configuration class, module or container named ${name}.`
        : `${path} has no application.`,
      'Write it as file#Class, or omit --entry to detect the application.',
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

function noApplication(projects: Project[], { engines, path }: Search): CannotAnalyzeError {
  // Read every file so that read errors are recorded: the application may be in an unreadable one.
  for (const project of projects) project.sourceFiles.forEach((file) => project.text(file));
  const other = [...UNSUPPORTED].find(([name]) =>
    projects.some((project) => uses(project, name)),
  )?.[1];
  const expected = engines.map(({ expects }) => expects).join(', or ');
  if (other) {
    return new CannotAnalyzeError(
      `This project uses ${other}, which beanscope does not support.`,
      `It supports applications written with ${list(
        FRAMEWORKS.map(({ title }) => title),
        'or',
      )}.`,
    );
  }
  return (
    brokenFile(projects) ??
    new NoApplicationError(
      `No application was found in ${describePath(path)}.`,
      `beanscope looks for ${expected}. You can also use --entry file#Class.`,
    )
  );
}
