// Selects the beans for an injection point, without creating any.
import type { Dependency } from '../../../model/index.js';
import { ancestorsOf, assignability, isGlobal, type Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Plain } from '../user-code/runtime.js';
import type { InjectionPoint } from './injection-points.js';

export type Collection = 'Array' | 'Set' | 'Map';

export type Choice = Pick<Dependency, 'chosenBy' | 'chosenOver'>;

export type Selection =
  | { kind: 'one'; name: string; choice?: Choice }
  | { kind: 'many'; names: string[]; collection: Collection }
  | { kind: 'none'; wanted: Type; collection?: Collection }
  | { kind: 'ambiguous'; names: string[]; allPrimary: boolean };

/** The element type of `Foo[]`, `Set<Foo>` or `Map<string, Foo>`. */
function collectionOf(type: Type): { collection: Collection; element: Type } | undefined {
  if (type.kind !== 'nominal') return undefined;
  const [first, second] = type.arguments;
  if (isGlobal(type, 'Map')) {
    return second && isGlobal(first, 'string') ? { collection: 'Map', element: second } : undefined;
  }
  const collection = (['Array', 'Set'] as const).find((name) => isGlobal(type, name));
  return collection && first && { collection, element: first };
}

export function select(
  context: Context,
  requester: string,
  point: InjectionPoint,
  type: Type,
): Selection {
  const multiple = collectionOf(type);
  if (multiple) {
    const found = autowireCandidates(context, requester, point, multiple.element);
    const names = found.filter((name) => name !== requester);
    if (names.length > 0) return { kind: 'many', names, collection: multiple.collection };
  }
  const among = autowireCandidates(context, requester, point, type);
  const [first] = among;
  if (first === undefined) {
    return { kind: 'none', wanted: multiple?.element ?? type, collection: multiple?.collection };
  }
  const winner = (name: string, chosenBy: string, rivals = among): Selection => {
    const chosenOver = rivals.filter((each) => each !== name);
    return { kind: 'one', name, choice: { chosenBy, chosenOver } };
  };
  if (among.length === 1) {
    if (!point.find('Qualifier')) return { kind: 'one', name: first };
    const rivals = type.kind === 'any' ? [] : beansOfType(context, type).map(({ name }) => name);
    return winner(first, '@Qualifier', rivals);
  }
  const primaries = among.filter((name) => context.registry.find(name)?.primary);
  if (primaries.length > 1) return { kind: 'ambiguous', names: primaries, allPrimary: true };
  if (primaries[0]) return winner(primaries[0], '@Primary');
  const named = context.registry.canonicalName(point.name);
  if (among.includes(named)) return winner(named, 'its name');
  return { kind: 'ambiguous', names: among, allPrimary: false };
}

/** The beans whose type matches. `exact` is false if a type argument is unresolved. */
export function beansOfType(context: Context, wanted: Type): { name: string; exact: boolean }[] {
  const { registry, factory } = context;
  const main = wanted.kind === 'intersection' ? wanted.parts[0] : wanted;
  const symbol = main?.kind === 'nominal' ? main.symbol : undefined;
  factory.factoryBeans.askUndeclared();
  return (symbol ? registry.namesForType(symbol) : registry.names()).flatMap((name) => {
    // Try the declared type first: it has type arguments that the instance's class may lack.
    const type = factory.typesOf(name).find((each) => !symbol || ancestorsOf(each).has(symbol));
    const verdict = wanted.kind === 'any' ? 'yes' : type && assignability(type, wanted);
    return verdict && verdict !== 'no' ? [{ name, exact: verdict === 'yes' }] : [];
  });
}

/**
 * Returns the first non-empty group of: exact matches, matches with unresolved type arguments, and
 * self-references (the requester itself and the beans from its own `@Bean` methods).
 */
export function autowireCandidates(
  context: Context,
  requester: string,
  point: InjectionPoint,
  wanted: Type,
): string[] {
  const { registry } = context;
  const qualifier = point.find('Qualifier')?.text('value');
  const all = beansOfType(context, wanted).filter(
    ({ name }) =>
      (registry.find(name)?.autowireCandidate ?? true) &&
      (!qualifier || hasQualifier(context, name, qualifier)),
  );
  const isOwn = (name: string): boolean =>
    name === requester || registry.find(name)?.factoryMethod?.factoryBeanName === requester;
  const others = all.filter(({ name }) => !isOwn(name));
  const tiers = [others.filter(({ exact }) => exact), others, all];
  return (tiers.find((tier) => tier.length > 0) ?? []).map(({ name }) => name);
}

function hasQualifier({ registry, factory }: Context, name: string, qualifier: string): boolean {
  if (registry.canonicalName(qualifier) === registry.canonicalName(name)) return true;
  const own = factory.annotationsOf(name).map((annotations) => annotations.find('Qualifier'));
  return own.find(Boolean)?.text('value') === qualifier;
}

export function collect(collection: Collection, entries: [string, Plain][]): Plain {
  if (collection === 'Map') return new Map(entries);
  const objects = entries.map(([, object]) => object);
  return collection === 'Set' ? new Set(objects) : objects;
}
