// Checks the look-ups that start-up does not make, against the containers as they end up.
import { Unknown, type WrittenCall } from '../../../evaluator/index.js';
import { ImportGraph } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Fault } from '../faults.js';
import { isAmbiguous, plainPoint, type Request } from '../graph.js';
import { isTurnedOff } from './bindings.js';

/** The project's files that start-up has loaded. */
export function loadedFiles({ project, evaluator }: Context): string[] {
  const files = new ImportGraph(project).reachableFrom(project.sourceFiles);
  return files.filter((file) => evaluator.hasLoaded(file));
}

/** The calls of these methods in some files. The text only rules out files that cannot have one. */
export function callsIn(
  context: Context,
  files: string[],
  methods: readonly string[],
): WrittenCall[] {
  const { project, evaluator } = context;
  return files
    .filter((file) => methods.some((method) => project.peek(file).includes(method)))
    .flatMap((file) => evaluator.writtenCalls(file, methods));
}

export function checkLookUps(context: Context): Fault[] {
  const { evaluator, loader } = context;
  const { lookUps } = loader.resolver;
  const later = lookUps.filter(({ isLater }) => isLater).map(({ request }) => request);
  const made = new Set(lookUps.map(({ request }) => JSON.stringify(request.point.location)));
  const written = writtenLookUps(context).filter(
    ({ point }) => !made.has(JSON.stringify(point.location)),
  );
  const faults: Fault[] = [];
  for (const request of [...later, ...written, ...lookUpsOfFunctions(context)]) {
    if (request.point.token instanceof Unknown || !context.isOwn(request.point.location)) continue;
    evaluator.asEvaluation(() => {
      const selection = loader.dialect.select(request, true);
      const isMissing = selection.matches.length === 0 && !selection.mayBeEmpty;
      if (!isMissing && !isAmbiguous(request, selection)) return;
      faults.push({ kind: isMissing ? 'missing' : 'ambiguous', request, selection, path: [] });
    });
  }
  return faults;
}

/** Calls such as `container.get(TYPES.Mailer)`, in functions that were never run. */
function writtenLookUps(context: Context): Request[] {
  const { containers, loader } = context;
  return callsIn(context, loadedFiles(context), loader.binder.lookUpMethods).flatMap((call) => {
    const container = call.isGuarded ? undefined : containers.of(call.receiver());
    const args = container ? call.arguments() : [];
    if (!container || args.length !== 1) return [];
    return [{ container, point: plainPoint(args[0], `${call.method}()`, call.location) }];
  });
}

/** What the functions of bindings that were never asked for would look up. */
function lookUpsOfFunctions(context: Context): Request[] {
  const { evaluator, containers, loader } = context;
  const { resolver, dialect, faults } = loader;
  const requests: Request[] = [];
  const created = new Set(
    containers.events.map((event) => event.kind === 'create' && event.binding),
  );
  const hasChildren = containers.all.some(({ parent }) => parent);
  // A function gets the container that was asked, and a child may have what its parent lacks.
  if (hasChildren) return [];
  resolver.onProbe = (request) => requests.push(request);
  for (const binding of context.present) {
    if (binding.form !== 'factory' || binding.points || created.has(binding)) continue;
    evaluator.asEvaluation(() => {
      if (!isTurnedOff(binding)) {
        faults.quietly(() => dialect.callFunction(binding, binding.container));
      }
    });
  }
  resolver.onProbe = undefined;
  return requests;
}
