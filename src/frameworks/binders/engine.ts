import { basename } from 'node:path';
import { Closure, ObjectValue } from '../../evaluator/index.js';
import type { Application, UnknownCause } from '../../model/index.js';
import { ImportGraph, type Project } from '../../source/index.js';
import type { Engine, Root, Settings } from '../shared/engine.js';
import type { Binder } from './dialect.js';
import { findEntries, importsPackage } from './entries.js';
import { BinderLoader, type BinderMode } from './loader.js';
import { startUp } from './start-up.js';

/** A program that has been run to its end. */
export interface Loaded {
  loader: BinderLoader;
  file: string;
  /** The container or function that was named, or guessed. */
  name?: string;
  /** Set if nothing says that the application is started this way. */
  guess?: UnknownCause;
}

/** How many files of each kind are loaded in search of the entry. */
const MAX_ATTEMPTS = 4;

const GUESSED: UnknownCause = {
  reason: 'run-time',
  message: 'no entry file was found, so other code may add to the container',
};

function load(
  project: Project,
  binder: Binder,
  file: string,
  name?: string,
  mode?: BinderMode,
): Loaded {
  const loader = new BinderLoader(project, binder, mode);
  loader.start(file, name);
  return { loader, file, name };
}

/** Whether the project's own code used a container. With `isCertain`, not only behind an unknown branch. */
function usesContainer({ loader }: Loaded, isCertain: boolean): boolean {
  return (
    loader.faults.hits.length > 0 ||
    loader.containers.events.some(
      ({ kind, fact }) =>
        kind !== 'container' &&
        fact.holds &&
        !(isCertain && fact.uncertainty) &&
        fact.location !== undefined,
    )
  );
}

/** Each way to run the project that is worth trying, lazily and in order. */
function* attempts(project: Project, binder: Binder): Generator<Loaded> {
  const { named, unimported, users } = findEntries(project, binder.packageName);
  const entries = new Set([...named.slice(0, MAX_ATTEMPTS), ...unimported.slice(0, 1)]);
  for (const file of entries) yield load(project, binder, file);
  // A server may create its container on the first request, and a serverless function always does.
  const creators = users.filter((file) => project.mentions(file, binder.creation));
  const graph = new ImportGraph(project);
  const sizes = new Map(creators.map((file) => [file, graph.reachableFrom([file]).length]));
  const bySize = (a: string, b: string): number => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0);
  for (const file of creators.toSorted(bySize).slice(0, MAX_ATTEMPTS)) {
    const loaded = load(project, binder, file);
    yield { ...loaded, guess: GUESSED };
    for (const name of exportedFunctions(loaded).slice(0, MAX_ATTEMPTS)) {
      yield { ...load(project, binder, file, name), guess: GUESSED };
    }
  }
}

function exportedFunctions({ loader: { evaluator }, file }: Loaded): string[] {
  const exports = evaluator.exportsOf(file);
  if (!(exports instanceof ObjectValue)) return [];
  return exports
    .ownKeys()
    .filter((key) => typeof key === 'string')
    .flatMap((key) => {
      const value = evaluator.get(exports, key);
      return value instanceof Closure ? [key === 'default' ? value.name : key] : [];
    })
    .filter((name) => name !== 'default');
}

function rootOf(loaded: Loaded, settings: Settings): Root {
  const { loader, file, name, guess } = loaded;
  const { project, binder } = loader;
  const path = project.relative(file);
  const application: Application = {
    name: name ?? basename(file),
    entry: name === undefined ? path : `${path}#${name}`,
    location: { file: path, line: 1, column: 1 },
  };
  const reload = (mode: BinderMode): Loaded => ({
    ...load(project, binder, file, name, mode),
    guess,
  });
  return {
    framework: binder.framework,
    project,
    application,
    file,
    analyze: () => startUp(loaded, application, reload, settings),
  };
}

/** Finds and analyses the applications of a container that resolves on demand. */
export function engineFor(binder: Binder): Engine {
  return {
    expects: binder.expects,
    hint: new RegExp(binder.packageName),
    isFallback: true,

    findRoots(project, settings) {
      let uncertain: Loaded | undefined;
      for (const loaded of attempts(project, binder)) {
        if (usesContainer(loaded, true)) return [rootOf(loaded, settings)];
        if (usesContainer(loaded, false)) uncertain ??= loaded;
      }
      return uncertain ? [rootOf(uncertain, settings)] : [];
    },

    rootAt(project, settings, file, name) {
      const reached = new ImportGraph(project).reachableFrom([file]);
      if (!reached.some((each) => importsPackage(project, each, binder.packageName))) {
        return undefined;
      }
      const loader = new BinderLoader(project, binder);
      const value = loader.start(file, name);
      const loaded = { loader, file, name };
      const isFunction = value instanceof Closure && usesContainer(loaded, false);
      return isFunction || loader.containers.of(value) ? rootOf(loaded, settings) : undefined;
    },
  };
}
