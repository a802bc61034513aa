import { basename } from 'node:path';
import { alternativesOf, ClassValue, type Value } from '../../evaluator/index.js';
import { isInside } from '../../host/index.js';
import { groupBy, isLibraryFile, list, type Application } from '../../model/index.js';
import { hasCall, type Project } from '../../source/index.js';
import type { Engine, Root, Settings } from '../shared/engine.js';
import { entryFiles, importersOf, importsNest, type EntryFile } from './loading/entries.js';
import { byImportance, startOf, type Start } from './loading/factory.js';
import { Loader } from './loading/loader.js';
import { KEYS } from './loading/primitives.js';
import { startUp, type Loaded, type Reload } from './start-up.js';
import { checkTests } from './testing/index.js';

type Load = (loader: Loader) => Loaded | undefined;

/** The class of a root module, static or dynamic. */
function rootClassOf({ evaluator }: Loader, root: Value): ClassValue | undefined {
  return alternativesOf(evaluator.awaited(root))
    .flatMap((each) =>
      each instanceof ClassValue || !each ? [each] : alternativesOf(evaluator.get(each, 'module')),
    )
    .find((each) => each instanceof ClassValue);
}

function createRoot(
  loaded: Loaded,
  load: Load,
  settings: Settings,
  file: string,
  entry?: string,
): Root | undefined {
  const { loader, start } = loaded;
  const { project, evaluator } = loader;
  const type = rootClassOf(loader, start.root);
  const location = evaluator.locate(type);
  if (!type || !location) return undefined;
  // A dynamic or library root is identified by its entry file, which holds the call's arguments.
  const own =
    type === start.root && !isLibraryFile(location.file)
      ? `${location.file}#${type.name}`
      : project.relative(file);
  const application: Application = { name: type.name, entry: entry ?? own, location };
  const reload: Reload = (mode) => load(new Loader(project, mode));
  return {
    framework: 'nest',
    project,
    application,
    file,
    analyze: () => startUp(loaded, application, reload, settings),
  };
}

function startedBy(project: Project, settings: Settings, { file }: EntryFile): Root[] {
  const loader = new Loader(project);
  const identify = (owner: Loader, { root, location }: Start): string =>
    JSON.stringify([location, owner.evaluator.locate(rootClassOf(owner, root))]);
  const starts = loader.start(file).toSorted(byImportance);
  const all = starts.flatMap((start) => {
    const load: Load = (other) => {
      const identity = identify(loader, start);
      const counterpart = other.start(file).find((each) => identify(other, each) === identity);
      return counterpart && { loader: other, start: counterpart };
    };
    return createRoot({ loader, start }, load, settings, file) ?? [];
  });
  const [main, ...others] = distinct(all);
  if (!main || others.length === 0 || settings.purpose === 'check') return all;
  const names = list(others.map(({ application }) => application.name));
  const note = `${project.relative(file)} also starts ${names}. Select one with --entry file#Class.`;
  return [withNote(main, note)];
}

function distinct(roots: Root[]): Root[] {
  const byName = groupBy(roots, ({ application }) => `${application.entry} ${application.name}`);
  return [...byName.values()].flatMap((same) => same.slice(0, 1));
}

function rootAt(
  project: Project,
  settings: Settings,
  file: string,
  expression: string,
): Root | undefined {
  const mains = entryFiles(project).filter((entry) =>
    isInside(entry.file.replace(/[^/]*$/, ''), file),
  );
  const loadFrom =
    (main: string | undefined): Load =>
    (loader) => {
      const starts = main === undefined ? [] : loader.start(main);
      if (main !== undefined && !loader.evaluator.hasLoaded(file)) return undefined;
      // Reuse the entry file's dynamic root: a second evaluation would see the environment
      // variables that the first one set.
      const isSame =
        main !== undefined && starts.length === 1 && hasCall(project, main, expression);
      const root = isSame ? starts[0]?.root : loader.evaluator.evaluateIn(file, expression);
      const type = rootClassOf(loader, root);
      if (!type || (root === type && !loader.evaluator.metadata.get(KEYS.module, type))) {
        return undefined;
      }
      const counterpart = starts.find((start) => rootClassOf(loader, start.root) === type);
      const start = { ...(counterpart ?? startOf('create', root)), root };
      const loadOrderUncertainty = {
        reason: 'run-time',
        message: 'no entry file was found to determine the load order',
      } as const;
      return {
        loader,
        start,
        loadOrderUncertainty: main === undefined ? loadOrderUncertainty : undefined,
      };
    };
  for (const load of [...mains.map((entry) => loadFrom(entry.file)), loadFrom(undefined)]) {
    const loaded = load(new Loader(project));
    if (loaded) {
      return createRoot(loaded, load, settings, file, `${project.relative(file)}#${expression}`);
    }
  }
  return undefined;
}

function withNote(application: Root, note: string): Root {
  const analyze: Root['analyze'] = () => {
    const report = application.analyze();
    return { ...report, notes: [...report.notes, note] };
  };
  return { ...application, analyze };
}

/** The fallback if no `NestFactory` call can be followed: `AppModule` in `app.module.ts`. */
function byConvention(project: Project, settings: Settings): Root[] {
  const files = project.sourceFiles.filter(
    (file) => basename(file) === 'app.module.ts' && importsNest(project, file),
  );
  const note = 'No call of NestFactory could be followed, so AppModule is assumed to be the root.';
  return files
    .flatMap((file) => rootAt(project, settings, file, 'AppModule') ?? [])
    .map((each) => withNote(each, note));
}

/** Finds and analyses NestJS applications, which need no changes for beanscope. */
export const engine: Engine = {
  expects: 'a call of NestFactory.create()',
  hint: /@nestjs\//,
  rootAt,
  checkTests,

  findRoots(project, settings) {
    const all = entryFiles(project);
    const inFocus = all.filter(({ file }) => isInside(project.focus, file));
    const entries = inFocus.length > 0 ? inFocus : all;
    const load = (chosen: EntryFile[]): Root[] =>
      chosen.flatMap((entry) => startedBy(project, settings, entry));
    const scripts = entries.filter(({ isMain }) => !isMain);
    const mains = load(entries.filter(({ isMain }) => isMain));
    if (settings.purpose !== 'check' && mains.length > 0) {
      const files = list(scripts.map(({ file }) => project.relative(file)));
      const note = `NestFactory is also called in ${files}. Select one with --entry.`;
      return scripts.length > 0 ? mains.map((each) => withNote(each, note)) : mains;
    }
    const applications = distinct([...mains, ...load(scripts)]);
    if (applications.length > 0) return applications;
    // The file that calls `NestFactory` may be a helper that is given the root module.
    const callers = distinct(load(importersOf(project, scripts)));
    return callers.length > 0 ? callers : byConvention(project, settings);
  },
};
