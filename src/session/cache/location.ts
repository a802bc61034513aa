// Where the cache lives: in the user's cache folder, and never in a project.
import { isAbsolute, join, resolve } from 'node:path';
import { Host, isInside, toPosix, upwards, type VariableValues } from '../../host/index.js';

/** A folder that has one of these belongs to a project. */
const PROJECT_MARKS = ['.git', 'package.json', 'pnpm-workspace.yaml', 'tsconfig.json'];

/**
 * The cache's folder for a command on these paths. Absent if the variables name none, or if it is
 * in one of the projects, where whoever can commit a file could plant an answer.
 */
export function cacheFolderFor(paths: string[], variables: VariableValues): string | undefined {
  const parent = userCacheFolder(variables);
  if (parent === undefined) return undefined;
  const folder = join(parent, 'beanscope');
  const host = new Host();
  const named = paths.map((path) => resolve(path));
  // A link may lead into a project or out of it, so both ends of each one count.
  const withTargets = (all: string[]): string[] =>
    all.flatMap((path) => [toPosix(path), host.realpath(path)]);
  const around = withTargets([...named, resolve('.')]).flatMap((path) => projectsAt(host, path));
  const projects = withTargets([...named, ...around]);
  const isInProject = (path: string): boolean => projects.some((each) => isInside(each, path));
  return withTargets([...upwards(folder)]).some(isInProject) ? undefined : folder;
}

function userCacheFolder(variables: VariableValues): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = variables;
  const belowHome = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  const usual = process.platform === 'win32' ? LOCALAPPDATA : HOME && join(HOME, belowHome);
  return [XDG_CACHE_HOME, usual].find((folder) => folder && isAbsolute(folder));
}

/** The project folders at and above a path, up to the root of its repository. */
function projectsAt(host: Host, path: string): string[] {
  const exists = (entry: string): boolean => host.isFile(entry) || host.isFolder(entry);
  const found: string[] = [];
  for (const folder of upwards(path)) {
    if (PROJECT_MARKS.some((name) => exists(join(folder, name)))) found.push(folder);
    // The `.git` of a submodule is a file, and the repository around it counts too.
    if (host.isFolder(join(folder, '.git'))) break;
  }
  return found;
}
