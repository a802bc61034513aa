// Finds the import cycles that break start-up. The engine reads classes from source in any order,
// so the files are loaded again here, in the order and in the way that `beans run` loads them.
import {
  Evaluator,
  Unknown,
  type EarlyRead,
  type EvaluatorOptions,
} from '../../evaluator/index.js';
import { cycleKey, type FileCycle, type Problem } from '../../model/index.js';
import { ImportGraph, isInDecorator, type Project, type RunnerBuild } from '../../source/index.js';
import { avoidingBarrel, barrelHelp, fileCycles } from '../loading/file-cycles.js';
import { VocabularyModel } from './metadata/vocabulary-model.js';

const CONTAINER_BUILD: RunnerBuild = {
  tool: {
    name: 'tsc',
    reason: 'the container compiles it',
    isTranspileOnly: true,
    compilerOptions: { esModuleInterop: true },
  },
  choice: { name: 'tsc', modules: 'commonjs' },
  redirect: () => [],
};

const OF_CONTAINER = new Unknown({ reason: 'run-time', message: 'the container provides it' });

class OrderedLoading extends VocabularyModel implements EvaluatorOptions {
  readonly loadsInOrder = true;

  /** Other exceptions are reported where the engine meets them. */
  onRecovered(): void {}
}

/** `files` are those that the container asks for, in order. */
export function replayLoading(
  project: Project,
  files: Iterable<string>,
): { problems: Problem[]; cycles: FileCycle[] } {
  if (!new ImportGraph(project).reachesCycleFrom(files)) return { problems: [], cycles: [] };
  const hooks = {
    evaluator: () => evaluator,
    newDefinition: () => OF_CONTAINER,
    callStatic: () => OF_CONTAINER,
  };
  const evaluator: Evaluator = new Evaluator(
    project.builtBy(CONTAINER_BUILD),
    new OrderedLoading(hooks, false),
  );
  for (const file of files) evaluator.exportsOf(file);
  // The container reads decorators from source, so an `undefined` in one of them does no harm.
  const harmful = evaluator.earlyReads
    .filter(({ cycle }) => cycle.length > 0)
    .filter(
      ({ failure, typeOf, location }) => failure ?? (!typeOf && !isInDecorator(project, location)),
    )
    .sort((a, b) => Number(!a.failure) - Number(!b.failure));
  // One problem for each import, however many of its names are read.
  const byImport = new Map(
    harmful.toReversed().map((read) => [JSON.stringify(read.importedAt), read]),
  );
  return {
    problems: [...byImport.values()].reverse().map(problemOf),
    cycles: fileCycles(evaluator),
  };
}

function problemOf(read: EarlyRead): Problem {
  const { name, location, cycle, barrelImport, importedAt, uncertainty, failure } = read;
  const consequence = failure ? 'so loading this file throws' : 'and may be kept that way';
  return {
    code: 'undefined-import',
    key: cycleKey(cycle),
    severity: failure ? 'error' : 'warning',
    message: `${name} is still undefined here, ${consequence}: these files import each other, and this one runs first.`,
    help: barrelImport
      ? barrelHelp(barrelImport)
      : `To break the cycle, move ${name} to a file outside it, and import it from there.`,
    location,
    ring: cycle,
    related: [
      { message: 'this is the import to change', location: barrelImport?.location ?? importedAt },
    ],
    remedies: avoidingBarrel(read),
    unknown: uncertainty,
  };
}
