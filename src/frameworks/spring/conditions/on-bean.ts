// `@ConditionalOnBean`, `@ConditionalOnMissingBean` and `@ConditionalOnSingleCandidate`.
import { list, type ConditionFact, type UnknownCause } from '../../../model/index.js';
import { ancestorsOf, type TypeSymbol } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Annotation } from '../metadata/annotations.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import { allOf, answer, unknownAnswer } from './condition.js';
import type { Answer, Facts, Subject } from './condition.js';
import { beanFacts, type Sought } from './facts.js';

interface Search extends Sought {
  /** Set if unknown beans may also match. */
  gap: UnknownCause | undefined;
}

type SearchResult = Search & { names: string[] };

export function onBean(context: Context, annotation: Annotation, subject: Subject): Answer {
  const searches = searchesOf(context, annotation, subject);
  if (searches.length === 0) return reportEmptyCondition(context, annotation, subject);
  const single = annotation.is('ConditionalOnSingleCandidate');
  const wanted = !annotation.is('ConditionalOnMissingBean');
  return allOf(
    searches.map((search) => {
      const result = { ...search, names: search.find() };
      const verdict = single ? isSingle(context, result) : isFound(context, result, wanted);
      if (verdict.unknown) return verdict;
      const facts: Facts = (outcome) => beanFacts(context, search, result.names, subject, outcome);
      return {
        ...verdict,
        facts:
          single && result.names.length > 1
            ? (outcome) => facts(outcome).map(withPrimaryFix)
            : facts,
      };
    }),
  );
}

const withPrimaryFix = (fact: ConditionFact): ConditionFact => ({
  ...fact,
  fix: 'mark exactly one of them @Primary()',
});

function isFound(
  { factory }: Context,
  { what, names, gap }: SearchResult,
  wanted: boolean,
): Answer {
  const certain = names.filter((name) => !factory.uncertaintyOf(name));
  if (certain.length > 0) return answer(wanted, `found ${list(certain)} (${what})`);
  const uncertainty = names.map((name) => factory.uncertaintyOf(name)).find(Boolean);
  if (uncertainty) {
    return unknownAnswer(uncertainty, `${list(names)} (${what}) may or may not exist`);
  }
  const evidence = `there is no bean ${what} so far`;
  return gap
    ? unknownAnswer(gap, `${evidence}, but some beans are unknown`)
    : answer(!wanted, evidence);
}

function isSingle(context: Context, search: SearchResult): Answer {
  const { what, names, gap } = search;
  if (names.length === 0) return isFound(context, search, true);
  const found = `found ${list(names)} (${what})`;
  const uncertainty = gap ?? names.map((name) => context.factory.uncertaintyOf(name)).find(Boolean);
  if (uncertainty) return unknownAnswer(uncertainty, `${found}, but the count is uncertain`);
  if (names.length === 1) return answer(true, found);
  const primaries = names.filter((name) => context.registry.find(name)?.primary);
  const verdict =
    primaries.length === 0
      ? 'none is'
      : `${list(primaries)} ${primaries.length > 1 ? 'are' : 'is'}`;
  return answer(primaries.length === 1, `${found}, and ${verdict} primary`);
}

function searchesOf(context: Context, annotation: Annotation, subject: Subject): Search[] {
  const { registry, factory } = context;
  const types = [...annotation.list('value'), ...annotation.list('type')];
  const names = annotation.texts('name');
  const searches = types.map((type) => byType(context, type));
  // As in Spring Boot 2.7, the method's return type is searched for unless a type or a name is
  // given. Giving only `annotation` does not prevent that.
  if (types.length === 0 && names.length === 0 && subject.method) {
    searches.push(byOwnType(context, subject));
  }
  for (const type of annotation.list('annotation')) {
    const isAnnotated = (name: string): boolean =>
      factory.annotationsOf(name).some((annotations) => annotations.ofType(type));
    const what = `annotated with @${context.classes.nameOf(type)}`;
    const wouldFit: Sought['wouldFit'] = (_, absent) =>
      context.classes.classOf(absent)?.annotations.ofType(type) !== undefined;
    const find = (): string[] => registry.names().filter(isAnnotated);
    searches.push({ what, find, wouldFit, gap: registry.gapFor() });
  }
  for (const name of names) {
    const find = (): string[] =>
      [registry.canonicalName(name)].filter((each) => factory.contains(each));
    searches.push({
      what: `named ${name}`,
      find,
      wouldFit: (absent) => absent === name,
      gap: registry.gapFor(),
    });
  }
  const ignored = annotation.list('ignored').map((type) => byType(context, type));
  return searches.map((search) => ({
    ...search,
    find: () => {
      const ignoredNames = new Set(ignored.flatMap((each) => each.find()));
      return search.find().filter((name) => !ignoredNames.has(name));
    },
  }));
}

function byType(context: Context, reference: Plain): Search {
  const { classes, registry } = context;
  const loaded = classes.resolve(reference);
  const name = classes.nameOf(reference);
  if (loaded instanceof ClassMetadata) return bySymbol(context, loaded.symbol);
  const what = `of type ${name}`;
  if (loaded instanceof UnknownValue) return unknownSearch(what, loaded.cause);
  const isNamed = (symbol: TypeSymbol): boolean => symbol.name === name;
  return {
    what,
    find: () => registry.namesForType(isNamed),
    wouldFit: (_, type) => type !== undefined && [...ancestorsOf(type).keys()].some(isNamed),
    gap: registry.gapFor(),
  };
}

function bySymbol({ registry }: Context, symbol: TypeSymbol): Search {
  return {
    what: `of type ${symbol.name}`,
    find: () => registry.namesForType(symbol),
    wouldFit: (_, type) => type !== undefined && ancestorsOf(type).has(symbol),
    gap: registry.gapFor(symbol),
  };
}

function unknownSearch(what: string, gap: UnknownCause): Search {
  return { what, find: () => [], wouldFit: () => false, gap };
}

function byOwnType(context: Context, { beanType, method }: Subject): Search {
  if (beanType?.kind === 'nominal') return bySymbol(context, beanType.symbol);
  const message = `${method?.name}() declares no class or interface as its return type`;
  const gap: UnknownCause = { reason: 'unresolved-type', message, location: method?.location };
  return unknownSearch('of its type', gap);
}

function reportEmptyCondition(context: Context, annotation: Annotation, { type }: Subject): Answer {
  const { location } = annotation.root;
  context.report({
    code: 'invalid-bean-condition',
    key: ['condition', annotation.name, type.simpleName],
    severity: 'error',
    message: `@${annotation.name} on the class ${type.simpleName} has nothing to look for.`,
    help: 'Give it a class, type, name or annotation. It defaults to the return type only on a @Bean method.',
    location,
  });
  return unknownAnswer(
    { reason: 'threw', message: 'the condition is invalid', location },
    'it is invalid',
  );
}
