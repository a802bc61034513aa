// Finds provided tokens that differ from a missing one only by the name of a connection, a queue or the
// like. Libraries build such tokens from words, so this compares words. It affects only the advice.
import type { Value } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Provider } from '../graph.js';
import { decoratedClasses } from '../../loading/other-classes.js';

const MAX_MATCHES = 3;

const wordsOf = (name: string): string[] => name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z\d]+/g) ?? [];

/** What is left of two names without the words that they share at the start and at the end. */
function difference(first: string, second: string): { shared: number; rests: string[][] } {
  const rests = [wordsOf(first), wordsOf(second)];
  const [a = [], b = []] = rests;
  let shared = 0;
  for (; a.length > 0 && a[0] === b[0]; shared += 1) rests.forEach((words) => words.shift());
  for (; a.length > 0 && a.at(-1) === b.at(-1); shared += 1) rests.forEach((words) => words.pop());
  return { shared, rests };
}

/** The nearest exported providers of dynamic modules. */
export function nearProviders(context: Context, missing: Value): Provider[] {
  const name = context.nameOf(missing);
  const classNames = new Set(decoratedClasses(context).map((each) => each.name));
  const distanceTo = (other: Provider): number => {
    const { shared, rests } = difference(name, other.name);
    const lengths = rests.map(({ length }) => length);
    // `UserRepository` and `OrderRepository` belong to two entities, not to two connections.
    if (shared === 0 || rests.some((words) => classNames.has(words.join('')))) return Infinity;
    if (lengths.includes(0)) return shared > 1 || Math.max(...lengths) === 1 ? 0 : Infinity;
    return Math.max(...lengths) <= shared ? Math.max(...lengths) : Infinity;
  };
  const ranked = context.modules
    .filter(({ dynamic }) => dynamic)
    .flatMap(({ beans, exports }) => beans.filter(({ token }) => exports.has(token)))
    .filter(({ token }) => typeof token === 'string' || typeof missing === 'string')
    .map((provider) => ({ provider, distance: distanceTo(provider) }));
  const least = Math.min(...ranked.map(({ distance }) => distance));
  return ranked
    .filter(({ distance }) => distance === least && least !== Infinity)
    .slice(0, MAX_MATCHES)
    .map(({ provider }) => provider);
}
