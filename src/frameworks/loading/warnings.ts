// Warnings about unknowns, and about exceptions that loading recovered from.
import { namingPackages, rootCause, unknownProblem } from '../../model/index.js';
import type { Problem, RelatedPlace, UnknownCause } from '../../model/index.js';
import { packageNameOf } from '../../source/index.js';
import type { LoadContext } from './context.js';

const MESSAGE_LENGTH = 160;

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const oncePerPlace = <T extends { location?: unknown }>(items: T[]): T[] =>
  [
    ...new Map(items.toReversed().map((item) => [JSON.stringify(item.location), item])).values(),
  ].reverse();

/** One warning for each cause. */
export function reportUnknowns(context: LoadContext): void {
  const groups = new Map<string, LoadContext['unknowns']>();
  for (const unknown of context.unknowns) {
    const { reason, specifier, message, location } = rootCause(unknown.cause);
    if (specifier !== undefined && context.reportedImports.has(specifier)) continue;
    const place = reason === 'unreadable' ? '' : JSON.stringify(location);
    const key = specifier ?? `${message} ${place}`;
    if (!groups.get(key)?.push(unknown)) groups.set(key, [unknown]);
  }
  for (const [first, ...others] of [...groups.values()].map(oncePerPlace)) {
    if (!first) continue;
    const message = `${capitalized(first.what)} is unknown.`;
    context.trace.report({
      ...unknownProblem(first.key, message, first.cause, first.location),
      related: others.map(({ what, location }) => ({ message: `so is ${what}`, location })),
    });
  }
  const { overallLimit } = context.evaluator;
  if (overallLimit) {
    const message = 'Loading takes too much work to follow, so later code was cut short.';
    context.trace.report(unknownProblem(['overall-limit'], message, overallLimit));
  }
}

/** Replaces every warning that a missing package causes with one warning for all of them. */
export function withOneInstallWarning(
  { project }: Pick<LoadContext, 'project'>,
  problems: Problem[],
): Problem[] {
  const packageOf = (unknown: UnknownCause | undefined): string[] => {
    const specifier = unknown && rootCause(unknown).specifier;
    return specifier && project.resolver.isPackage(specifier) ? [packageNameOf(specifier)] : [];
  };
  const caused = problems.filter(({ unknown }) => packageOf(unknown).length > 0);
  const first = caused.find(({ code }) => code === 'unknown') ?? caused[0];
  if (!first?.unknown) return problems;
  const warning: Problem = {
    ...unknownProblem(['not-installed'], '', first.unknown, first.location),
    ...namingPackages(caused.flatMap(({ unknown }) => packageOf(unknown))),
    step: first.step,
  };
  return [...problems.filter((problem) => !caused.includes(problem)), warning];
}

/** One warning for each file that throws. */
export function reportExceptions(context: LoadContext): void {
  const { exceptions } = context.loader;
  const byFile = new Map<string | undefined, Map<number | undefined, RelatedPlace>>();
  for (const { message, location } of exceptions) {
    const lines = byFile.get(location?.file) ?? new Map<number | undefined, RelatedPlace>();
    if (!lines.has(location?.line)) {
      lines.set(location?.line, { message: asShortSentence(message), location });
    }
    byFile.set(location?.file, lines);
  }
  for (const lines of byFile.values()) {
    const [first, ...related] = lines.values();
    context.trace.report({
      code: 'start-up-throws',
      key: ['loading', first?.location?.file ?? ''],
      severity: 'warning',
      message: `With this environment, loading throws ${first?.message}`,
      help: 'Analysis continued. If the code needs variables, set them with --env or --env-file.',
      location: first?.location,
      related,
    });
  }
}

function asShortSentence(text: string): string {
  return text.length > MESSAGE_LENGTH
    ? `${text.slice(0, MESSAGE_LENGTH)}…`
    : text.replace(/[.:]?\s*$/, '.');
}
