import { ClassValue, Unknown, type Value } from '../../../evaluator/index.js';
import { list, ONLY_ON_FIRST_USE, rootCause, type UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ALREADY_REPORTED, type InjectionPoint, type NestModule, type Provider } from '../graph.js';
import { diagnose, type Diagnosis } from './diagnosis.js';
import type { LookUp } from './look-up.js';
import type { Reached } from './reach.js';

export interface MissingDependency {
  consumer: Provider;
  point: InjectionPoint;
  /** Whether it fails at start-up, rather than on first use. */
  atStartUp: Reached;
  /** Set if it may not be missing after all. */
  unknown: UnknownCause | undefined;
}

interface Group {
  diagnosis: Diagnosis;
  allMissing: MissingDependency[];
}

/** Works out how certain it is that a dependency is missing. Empty if another problem covers it. */
export function assess(
  context: Context,
  lookUp: LookUp,
  consumer: Provider,
  point: InjectionPoint,
  atStartUp: Reached,
): MissingDependency[] {
  const gap =
    point.token === undefined ? undefined : gapFor(context, lookUp, consumer.module, point.token);
  const isProvided = context.modules.some(({ providers }) => providers.has(point.token));
  // The token probably comes from an unknown library module, which already has a warning.
  const isExpected = gap && !isProvided && !context.isOwnClass(point.token);
  if (gap === ALREADY_REPORTED || isExpected || context.reportedTokens.has(point.token)) return [];
  const unknown =
    gap ??
    point.uncertainty ??
    consumer.uncertainty ??
    consumer.module.unknown ??
    inheritedUncertainty(consumer) ??
    // Such a file may have added a provider to a list.
    (isProvided ? undefined : context.evaluator.unknownLoad) ??
    libraryUncertainty(context, consumer, point) ??
    (typeof atStartUp === 'object' ? atStartUp : undefined);
  return [{ consumer, point, atStartUp, unknown }];
}

/** Reports one problem per cause, listing all the injection points that it affects. */
export function reportMissing(
  context: Context,
  lookUp: LookUp,
  allMissing: MissingDependency[],
): void {
  const groups = new Map<string, Group>();
  for (const missing of allMissing) {
    const diagnosis = diagnose(context, lookUp, missing.consumer, missing.point);
    const group = groups.get(diagnosis.group) ?? { diagnosis, allMissing: [] };
    group.allMissing.push(missing);
    groups.set(diagnosis.group, group);
  }
  for (const group of groups.values()) report(context, group);
}

/** An unknown base class may have `@Inject()` or `@Optional()` metadata that is inherited. */
function inheritedUncertainty({ classes }: Provider): UnknownCause | undefined {
  const bases = classes.map(
    ({ value }) => value instanceof ClassValue && value.lineage.at(-1)?.parent,
  );
  const cause = bases.find((base) => base instanceof Unknown)?.cause;
  // A base class that is built into Node has no such metadata.
  return cause && rootCause(cause).reason !== 'run-time' ? cause : undefined;
}

/** An undefined token in a library is more likely a mistake of the analysis than a library bug. */
function libraryUncertainty(
  context: Context,
  { classes }: Provider,
  { token, location }: InjectionPoint,
): UnknownCause | undefined {
  if (
    token !== undefined ||
    context.isOwn(location ?? context.evaluator.locate(classes[0]?.value))
  ) {
    return undefined;
  }
  return { reason: 'unsupported', message: "a library's metadata may have been misread", location };
}

function report(context: Context, { diagnosis, allMissing }: Group): void {
  const weight = ({ atStartUp, unknown }: MissingDependency): number =>
    2 * Number(!atStartUp) + Number(unknown !== undefined);
  const [worst] = allMissing.toSorted((a, b) => weight(a) - weight(b));
  if (!worst) return;
  const needed = list([...new Set(allMissing.map(({ point }) => context.nameOf(point.token)))]);
  const consumers = [...new Set(allMissing.map(({ consumer }) => consumer.name))];
  const isAtPoint = diagnosis.location === undefined;
  const by =
    allMissing.length === 1 || worst.point.erased
      ? `${worst.consumer.name} (${worst.point.via})`
      : list(consumers);
  const location = diagnosis.location ?? editableLocation(context, worst);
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
    remedies: diagnosis.remedies,
    location,
    related: [
      ...others.map(({ consumer, point }) => ({
        message: `${consumer.name} in ${consumer.module.name} (${point.via})`,
        location: point.location,
      })),
      ...(diagnosis.related ?? []),
      ...later,
    ],
    missingLinks: allMissing.map(({ consumer, point }) => ({
      bean: consumer.id,
      needs: point.erased?.text ?? context.nameOf(point.token),
      via: point.via,
      location: point.location,
    })),
    unknown: worst.unknown,
    step: worst.consumer.resolvedAt,
  });
}

/**
 * The nearest location in the project's own code: the injection point, the provider's entry, or the
 * import of its module.
 */
function editableLocation(
  context: Context,
  { point, consumer }: MissingDependency,
): InjectionPoint['location'] {
  const places = [point.location, consumer.location, consumer.module.importedBy[0]?.location];
  return places.find((place) => context.isOwn(place)) ?? point.location;
}

/** The cause of a gap that may contain a provider for the token, if there is one. */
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
  const escapedModule = context.modules.find(
    (each) => each.isHandedOver && each.exports.has(token),
  );
  return escapedModule?.unknown ?? causes.find((cause) => mayHide(context, cause, token));
}

/** Whether an unknown entry with this cause may provide the token. */
export const mayHide = (context: Context, cause: UnknownCause, token: Value): boolean =>
  !isFromLibrary(context, cause) || libraryMayProvide(context, token);

function isFromLibrary(context: Context, cause: UnknownCause): boolean {
  const { reason, specifier, location } = rootCause(cause);
  if (specifier !== undefined) return context.project.resolver.isPackage(specifier);
  return (
    reason !== 'budget' &&
    location !== undefined &&
    !context.isOwn(location) &&
    cause.reason !== 'branch'
  );
}

/** A library can provide one of the project's classes only if that class escaped. */
function libraryMayProvide(context: Context, token: Value): boolean {
  return !context.isOwnClass(token) || context.evaluator.escaped.has(token);
}
