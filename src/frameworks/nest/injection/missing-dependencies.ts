import { ClassValue, Unknown, type Value } from '../../../evaluator/index.js';
import { list, ONLY_ON_FIRST_USE, rootCause, type UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ALREADY_REPORTED, type InjectionPoint, type NestModule, type Provider } from '../graph.js';
import { diagnose, type Diagnosis } from './diagnosis.js';
import type { LookUp } from './look-up.js';

export interface MissingDependency {
  consumer: Provider;
  point: InjectionPoint;
  /** Whether it stops start-up, rather than the first request that needs it. */
  atStartUp: boolean;
}

interface Group {
  diagnosis: Diagnosis;
  allMissing: (MissingDependency & { unknown: UnknownCause | undefined })[];
}

/** Reports each cause once, with all the injection points that it leaves empty. */
export function reportMissing(
  context: Context,
  lookUp: LookUp,
  allMissing: MissingDependency[],
): void {
  const groups = new Map<string, Group>();
  for (const missing of allMissing) {
    const { consumer, point } = missing;
    const gap =
      point.token === undefined ? undefined : gapFor(context, lookUp, consumer.module, point.token);
    const isProvided = context.modules.some(({ providers }) => providers.has(point.token));
    // A token that is most likely a library's, where that library is unknown, has its warning.
    const isExpected = gap && !isProvided && !context.isOwnClass(point.token);
    if (gap === ALREADY_REPORTED || isExpected || context.reportedTokens.has(point.token)) continue;
    const diagnosis = diagnose(context, lookUp, consumer, point);
    const group = groups.get(diagnosis.group) ?? { diagnosis, allMissing: [] };
    const unknown =
      gap ??
      point.uncertainty ??
      consumer.uncertainty ??
      consumer.module.unknown ??
      inheritedUncertainty(consumer) ??
      libraryUncertainty(context, point);
    group.allMissing.push({ ...missing, unknown });
    groups.set(diagnosis.group, group);
  }
  for (const group of groups.values()) report(context, group);
}

/** A base class that we cannot see may pass on its `@Inject()` and `@Optional()`. */
function inheritedUncertainty({ classes }: Provider): UnknownCause | undefined {
  const bases = classes.map(
    ({ value }) => value instanceof ClassValue && value.lineage.at(-1)?.parent,
  );
  const cause = bases.find((base) => base instanceof Unknown)?.cause;
  // One of Node's own classes has neither.
  return cause && rootCause(cause).reason !== 'run-time' ? cause : undefined;
}

/** A library that works for others is more likely misread by us than built with a hole in it. */
function libraryUncertainty(
  context: Context,
  { token, location }: InjectionPoint,
): UnknownCause | undefined {
  if (token !== undefined || context.isOwn(location)) return undefined;
  return { reason: 'unsupported', message: "a library's metadata may have been misread", location };
}

function report(context: Context, { diagnosis, allMissing }: Group): void {
  const weight = ({ atStartUp, unknown }: Group['allMissing'][number]): number =>
    Number(!atStartUp) + Number(unknown !== undefined);
  const [worst] = allMissing.toSorted((a, b) => weight(a) - weight(b));
  if (!worst) return;
  const needed = list([...new Set(allMissing.map(({ point }) => context.nameOf(point.token)))]);
  const consumers = [...new Set(allMissing.map(({ consumer }) => consumer.name))];
  const isAtPoint = diagnosis.location === undefined;
  const by =
    allMissing.length === 1 || worst.point.erased
      ? `${worst.consumer.name} (${worst.point.via})`
      : list(consumers);
  const location = diagnosis.location ?? ownPlace(context, worst);
  const others = allMissing.filter(
    (missing) =>
      !isAtPoint ||
      missing.point.location?.line !== location?.line ||
      missing.point.location?.file !== location?.file,
  );
  const later = worst.atStartUp ? [] : [{ message: ONLY_ON_FIRST_USE }];
  context.trace.report({
    code: diagnosis.code,
    key: diagnosis.key(worst.point.erased ? worst.consumer.name : (consumers[0] ?? '')),
    severity: worst.atStartUp ? 'error' : 'warning',
    message: diagnosis.message(needed, by),
    help: diagnosis.help(needed),
    location,
    related: [
      ...others.map(({ consumer, point }) => ({
        message: `${consumer.name} in ${consumer.module.name} (${point.via})`,
        location: point.location,
      })),
      ...(diagnosis.related ?? []),
      ...later,
    ],
    unknown: worst.unknown,
    step: worst.consumer.resolvedAt,
  });
}

/** A library's class is mended where the application lists it. */
function ownPlace(
  context: Context,
  { point, consumer }: MissingDependency,
): InjectionPoint['location'] {
  const places = [point.location, consumer.location, consumer.module.importedBy[0]?.location];
  return places.find((place) => context.isOwn(place)) ?? point.location;
}

/** An unknown behind which the token may be provided after all. */
function gapFor(
  context: Context,
  lookUp: LookUp,
  module: NestModule,
  token: Value,
): UnknownCause | undefined {
  const near = [
    ...module.gaps.filter((gap) => gap.list === 'imports' || gap.list === 'providers'),
    ...lookUp.visibleFrom(module).flatMap(({ module: other }) => {
      const mayExport =
        other.exports.has(token) || other.gaps.some((gap) => gap.list === 'exports');
      return mayExport ? other.gaps : [];
    }),
  ];
  // Any unknown module may be global.
  const far = context.modules.flatMap(({ gaps }) =>
    gaps.filter((gap) => gap.list === 'imports' && gap.cause !== ALREADY_REPORTED),
  );
  const causes = [...near, ...far].map(({ cause }) => cause);
  if (causes.includes(ALREADY_REPORTED)) return ALREADY_REPORTED;
  const handedOver = context.modules.find((each) => each.isHandedOver && each.exports.has(token));
  return (
    handedOver?.unknown ??
    causes.find((cause) => !isFromLibrary(context, cause) || mayKnow(context, token))
  );
}

function isFromLibrary(context: Context, cause: UnknownCause): boolean {
  const { reason, specifier, location } = rootCause(cause);
  if (specifier !== undefined) return isPackage(context, specifier);
  return (
    reason !== 'budget' &&
    location !== undefined &&
    !context.isOwn(location) &&
    cause.reason !== 'branch'
  );
}

/** As against a path, or an alias for one. */
export function isPackage({ project }: Context, specifier: string): boolean {
  const aliases = Object.keys(project.options.paths ?? {}).map((pattern) =>
    pattern.replace(/\*$/, ''),
  );
  const isAlias = aliases.some((alias) => alias !== '' && specifier.startsWith(alias));
  return /^(@[\w.-]+\/)?\w/.test(specifier) && !isAlias && !specifier.startsWith('src/');
}

/** A library cannot provide a class of the project's unless it was handed it. */
function mayKnow(context: Context, token: Value): boolean {
  return !context.isOwnClass(token) || context.evaluator.escaped.has(token);
}
