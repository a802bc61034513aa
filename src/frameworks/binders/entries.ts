// Finds the files that may start an application, the most likely first.
import { posix } from 'node:path';
import { isInside } from '../../host/index.js';
import {
  commandsOf,
  enclosingPackage,
  ImportGraph,
  isTestFile,
  readJson,
  scriptsIn,
} from '../../source/index.js';
import type { Project } from '../../source/index.js';

export interface Entries {
  /** The files that the manifest names, and then those with a usual name. */
  named: string[];
  /** The files that no other imports, those that reach most files first. */
  unimported: string[];
  /** The files that import the container's package. */
  users: string[];
}

/** The scripts to look in, each with its variants such as `start:prod`. */
const SCRIPTS = ['start', 'serve', 'dev', 'run'];
const USUAL_NAMES = ['main', 'index', 'server', 'app'];
const SOURCE_EXTENSIONS = ['.ts', '.mts', '.cts', '.tsx', '/index.ts'];
const TEST_FOLDERS = /(^|\/)(test|tests|__tests__|__mocks__|e2e)\//;

export function importsPackage(project: Project, file: string, name: string): boolean {
  return project.peek(file).includes(name) && project.files.specifiersIn(file).includes(name);
}

/** Every candidate reaches a file that imports the package. Loading one shows whether it binds anything. */
export function findEntries(project: Project, packageName: string): Entries {
  const isListed = packageName in (enclosingPackage(project, project.root)?.dependencies ?? {});
  const isUser = (file: string): boolean => importsPackage(project, file, packageName);
  const sources = project.sourceFiles.filter((file) => !TEST_FOLDERS.test(project.relative(file)));
  if (!isListed && !sources.some(isUser)) return { named: [], unimported: [], users: [] };

  const graph = new ImportGraph(project);
  const usual = ['src', '.'].flatMap((folder) => USUAL_NAMES.map((name) => `${folder}/${name}`));
  const named = [...manifestPaths(project), ...usual].flatMap(
    (path) => sourceOf(project, path) ?? [],
  );
  const files = graph.reachableFrom([...named, ...sources]);
  const users = files.filter(isUser);
  const leading = graph.reaching(users, files);
  const imported = new Set(files.flatMap((file) => graph.importsOf(file)));
  const unimported = files
    .filter((file) => leading.has(file) && !imported.has(file))
    .map((file) => ({ file, size: graph.reachableFrom([file]).length }))
    .sort((a, b) => b.size - a.size)
    .map(({ file }) => file);
  const inFocus = (file: string): boolean => isInside(project.focus, file);
  const focused = (some: string[]): string[] => (some.some(inFocus) ? some.filter(inFocus) : some);
  if (project.host.isFile(project.focus) && leading.has(project.focus)) {
    return { named: [project.focus], unimported: [], users: users.filter(inFocus) };
  }
  return {
    named: focused([...new Set(named)].filter((file) => leading.has(file))),
    unimported: focused(unimported),
    users,
  };
}

/** The paths in the manifest's start scripts, `main` and `bin`. */
function manifestPaths({ host, root }: Project): string[] {
  const scripts = scriptsIn(host, root);
  const { main, bin } = readJson(host, `${root}/package.json`) ?? {};
  // The entry comes after the files that options such as `--require` name.
  const names = SCRIPTS.flatMap((first) =>
    Object.keys(scripts)
      .filter((name) => name.split(':')[0] === first)
      .sort(),
  );
  const words = names
    .flatMap((name) => commandsOf(scripts, [name]))
    .flatMap((command) => command.words.slice(1).toReversed());
  const programs: unknown[] = typeof bin === 'object' && bin ? Object.values(bin) : [bin];
  return [...words, main, ...programs].filter((each) => typeof each === 'string');
}

/** The source file for a path, which may be that of compiled output, such as `dist/main.js`. */
function sourceOf(project: Project, path: string): string | undefined {
  const { host, root } = project;
  const stem = posix.normalize(path).replace(/\.[cm]?[jt]sx?$/, '');
  const belowOutput = stem.split('/').slice(1).join('/');
  const stems = belowOutput ? [stem, `src/${belowOutput}`, belowOutput] : [stem];
  return stems
    .flatMap((each) => SOURCE_EXTENSIONS.map((extension) => `${root}/${each}${extension}`))
    .filter((file) => host.isFile(file) && !isTestFile(file))
    .map((file) => host.realpath(file))
    .find((file) => isInside(root, file) && !project.isLibrary(file));
}
