// What could not be seen, and what loading went past.
import { count, list, looksSecret, mask, rootCause, unknownProblem } from '../model/index.js';
import { packageNameOf } from '../source/index.js';
import type { Context } from './context.js';
import { isPackage } from './missing-dependencies.js';

const MESSAGE_LENGTH = 160;
const SHORTEST_SECRET = 4;

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** One warning for each cause, and one for all packages that are not installed. */
export function reportUnknowns(context: Context): void {
  const groups = new Map<string, Context['unknowns']>();
  const packages = new Set<string>();
  for (const unknown of context.unknowns) {
    const { specifier, message, location } = rootCause(unknown.cause);
    const isUninstalled = specifier !== undefined && isPackage(context, specifier);
    if (isUninstalled) packages.add(packageNameOf(specifier));
    const key = isUninstalled ? '' : (specifier ?? `${message} ${JSON.stringify(location)}`);
    if (!groups.get(key)?.push(unknown)) groups.set(key, [unknown]);
  }
  for (const [key, [first, ...others]] of groups) {
    if (!first) continue;
    const message =
      key === ''
        ? `${list([...packages].sort())} cannot be found, so ${count(others.length + 1, 'entry or token is', 'entries and tokens are')} unknown.`
        : `${capitalized(first.what)} is unknown.`;
    const related = others.map(({ what, location }) => ({ message: `so is ${what}`, location }));
    context.trace.report({ ...unknownProblem(message, first.cause, first.location), related: key === '' ? undefined : related });
  }
}

/** One warning for each `throw`. */
export function reportExceptions(context: Context): void {
  const { exceptions, environment } = context.loader;
  const secrets = Object.entries(environment).flatMap(([name, value = '']) =>
    looksSecret(name) && value.length >= SHORTEST_SECRET ? [value] : [],
  );
  const byPlace = new Map(exceptions.toReversed().map((each) => [JSON.stringify(each.location), each]));
  for (const { message, location } of [...byPlace.values()].reverse()) {
    const safe = mask(secrets.reduce((text, secret) => text.replaceAll(secret, mask(secret, true)), message), false);
    const shown = safe.length > MESSAGE_LENGTH ? `${safe.slice(0, MESSAGE_LENGTH)}…` : safe;
    context.trace.report({
      code: 'start-up-throws',
      severity: 'warning',
      message: `With this environment, loading throws ${shown.replace(/[.:]?\s*$/, '.')}`,
      help: 'The analysis went on past it. If it wants variables, give them with --env or --env-file.',
      location,
    });
  }
}
