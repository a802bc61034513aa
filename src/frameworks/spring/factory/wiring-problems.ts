// Problems for an injection point that matches no bean, or several.
import { list, withoutPath } from '../../../model/index.js';
import type { Problem, RelatedPlace, UnknownCause } from '../../../model/index.js';
import { ancestorsOf, assignability, typeText, type Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import { beansOfType } from './candidates.js';
import type { InjectionPoint } from './injection-points.js';

const PRIMITIVES = new Set(['string', 'number', 'boolean']);

export const subjectOf = (bean: string, { via }: InjectionPoint): string =>
  `${withoutPath(bean)} (${via})`;

export function missingDependency(
  context: Context,
  bean: string,
  point: InjectionPoint,
  wanted: Type,
): Problem {
  for (const [other, { type }] of context.registry.definitions()) {
    const replaced =
      type &&
      assignability(type, wanted) !== 'no' &&
      noLongerOfType(context, bean, point, other, wanted);
    if (replaced) return replaced;
  }
  const qualifier = point.find('Qualifier')?.text('value');
  const qualified = qualifier ? ` with the qualifier ${qualifier}` : '';
  const name = typeText(wanted);
  const absent = [...context.absentTypes]
    .filter(([, type]) => assignability(type, wanted) !== 'no')
    .map(([each]) => each);
  const passedOver = beansOfType(context, wanted).map(({ name: other }): RelatedPlace => {
    const definition = context.registry.find(other);
    const why =
      definition?.autowireCandidate === false
        ? 'has autowireCandidate false'
        : 'lacks that qualifier';
    return {
      message: `${withoutPath(other)} has the right type, but ${why}`,
      location: definition?.location,
    };
  });
  const leftOut = absent.map(({ name: other, reason, location }) => ({
    message: `${withoutPath(other)} is left out: ${reason}`,
    location,
  }));
  const help = absent[0]
    ? `Run "beans why ${withoutPath(absent[0].name)}" to see why it is left out.`
    : helpFor(context, wanted);
  return {
    code: 'missing-dependency',
    key: ['type', withoutPath(bean), name, ...(qualifier ? [qualifier] : [])],
    severity: 'error',
    message: `${subjectOf(bean, point)} needs a bean of type ${name}${qualified}, and there is none.`,
    help:
      passedOver.length > 0 && qualifier ? 'Correct the qualifier, or put it on the bean.' : help,
    location: point.location,
    related: [...passedOver, ...leftOut],
    missingLinks: [{ bean, needs: name, via: point.via, location: point.location }],
    // If a matching bean was rejected for a name conflict, treat this as a follow-on error.
    unknown:
      hiddenCandidate(context, wanted) ??
      point.find('Qualifier')?.unknown ??
      rejectionAmong(absent),
  };
}

/** A bean was chosen by its declared type, and then a post-processor replaced it with another class. */
export function noLongerOfType(
  context: Context,
  bean: string,
  point: InjectionPoint,
  name: string,
  wanted: Type,
): Problem | undefined {
  const replacement = context.factory.replacementOf(name);
  if (
    !replacement ||
    wanted.kind !== 'nominal' ||
    ancestorsOf(replacement.type).has(wanted.symbol)
  ) {
    return undefined;
  }
  return {
    code: 'missing-dependency',
    key: ['replaced', withoutPath(bean), withoutPath(name)],
    severity: 'error',
    message: `${subjectOf(bean, point)} needs the type ${typeText(wanted)}, but a post-processor has replaced ${withoutPath(name)} with a ${replacement.simpleName}.`,
    help: 'Inject it by an interface that both classes implement, or wrap it in a Proxy.',
    location: point.location,
    unknown: replacement.unknownBase,
  };
}

function rejectionAmong(absent: Context['result']['absentBeans']): UnknownCause | undefined {
  const refused = absent.find(({ kind }) => kind === 'refused');
  return (
    refused && {
      reason: 'threw',
      message: `${refused.name} was rejected`,
      location: refused.location,
    }
  );
}

function helpFor(context: Context, wanted: Type): string {
  const name = typeText(wanted);
  if (PRIMITIVES.has(name)) return "For a setting, inject a property with @Value('${some.key}').";
  const type = context.classes.classOf(wanted);
  if (!type || type.isAbstract) {
    return `Define a component or a @Bean method whose class names ${name} in "implements" or "extends".`;
  }
  if (type.annotations.has('ConfigurationProperties') && !type.annotations.has('Component')) {
    return `@ConfigurationProperties registers no bean. Add @EnableConfigurationProperties(${name}) or @ConfigurationPropertiesScan() to a configuration class.`;
  }
  return type.annotations.has('Component')
    ? `No scan reaches ${type.location.file}. Move it into a scanned folder, or @Import(${name}).`
    : `Mark ${name} with @Component(), or return it from a @Bean method.`;
}

/** The unknown that could hide a matching bean, if there is one. */
function hiddenCandidate(context: Context, wanted: Type): UnknownCause | undefined {
  const symbol = wanted.kind === 'nominal' ? wanted.symbol : undefined;
  const gap = context.registry.gapFor(symbol) ?? symbol?.unknown;
  if (gap) return gap;
  for (const [name, definition] of context.registry.definitions()) {
    const [type] = context.factory
      .typesOf(name)
      .filter(({ kind }) => kind === 'nominal' || kind === 'intersection');
    if (!type) {
      // A factory that has been asked, and has named no type, hides nothing.
      if (context.factory.factoryBeans.hasAnswered(name)) continue;
      // Like Java's `Object`, the declared type `object` matches nothing until the bean is created.
      if (definition.type?.kind === 'any' && !context.factory.hasUnknownObject(name)) continue;
      const message = `the type of ${name} is not known`;
      return { reason: 'unresolved-type', message, location: definition.location };
    }
    // An unknown supertype could extend the wanted type. A library's type cannot extend one of the
    // project's, but a type from an unresolved relative import can.
    const hidden = [...ancestorsOf(type).keys()].find(
      (each) => each.unknown && (symbol?.origin !== 'project' || each.specifier?.startsWith('.')),
    );
    if (hidden && !PRIMITIVES.has(symbol?.name ?? '')) return hidden.unknown;
  }
  return undefined;
}

export function ambiguousDependency(
  context: Context,
  bean: string,
  point: InjectionPoint,
  wanted: Type,
  { names, allPrimary }: { names: string[]; allPrimary: boolean },
): Problem {
  const { registry, factory } = context;
  const short = names.map(withoutPath);
  const uncertainties = names.flatMap((name) => factory.uncertaintyOf(name) ?? []);
  const isCertain = names.length - uncertainties.length > 1;
  const all = names.length === 2 ? 'both' : 'all';
  const state = allPrimary ? `are ${all} @Primary` : `${all} match`;
  return {
    code: 'ambiguous-dependency',
    key: ['type', withoutPath(bean), typeText(wanted)],
    severity: 'error',
    message: `${subjectOf(bean, point)} needs one bean of type ${typeText(wanted)}, and ${list(short)} ${state}.`,
    help: allPrimary
      ? 'Keep @Primary() on one of them.'
      : `Mark one @Primary(), or pick one with @Qualifier('${names[0]}'), or inject all as ${typeText(wanted)}[].`,
    location: point.location,
    related: names.map((name) => ({
      message: withoutPath(name),
      location: registry.find(name)?.location,
    })),
    unknown:
      (isCertain ? undefined : uncertainties[0]) ??
      registry.gapFor(wanted.kind === 'nominal' ? wanted.symbol : undefined) ??
      point.find('Qualifier')?.unknown,
  };
}
