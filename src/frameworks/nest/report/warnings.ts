// Warnings about unknowns, and about exceptions that loading recovered from.
import { count, list, rootCause, unknownProblem, type RelatedPlace } from '../../../model/index.js';
import { packageNameOf } from '../../../source/index.js';
import type { Context } from '../context.js';
import { isPackage } from '../injection/missing-dependencies.js';

const MESSAGE_LENGTH = 160;

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** One warning for each cause, and one for all packages that are not installed. */
export function reportUnknowns(context: Context): void {
  const groups = new Map<string, Context['unknowns']>();
  const packages = new Set<string>();
  for (const unknown of context.unknowns) {
    const { reason, specifier, message, location } = rootCause(unknown.cause);
    const isUninstalled = specifier !== undefined && isPackage(context, specifier);
    if (isUninstalled) packages.add(packageNameOf(specifier));
    const place = reason === 'unreadable' ? '' : JSON.stringify(location);
    const key = isUninstalled ? '' : (specifier ?? `${message} ${place}`);
    if (!groups.get(key)?.push(unknown)) groups.set(key, [unknown]);
  }
  for (const [key, [first, ...others]] of groups) {
    if (!first) continue;
    const affected = count(others.length + 1, 'entry or token is', 'entries and tokens are');
    const message =
      key === ''
        ? `${list([...packages].sort())} cannot be found, so ${affected} unknown.`
        : `${capitalized(first.what)} is unknown.`;
    const related = others.map(({ what, location }) => ({ message: `so is ${what}`, location }));
    context.trace.report({
      ...unknownProblem(
        key === '' ? ['not-installed'] : first.key,
        message,
        first.cause,
        first.location,
      ),
      related: key === '' ? undefined : related,
    });
  }
}

/** One warning for each file that throws. */
export function reportExceptions(context: Context): void {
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
