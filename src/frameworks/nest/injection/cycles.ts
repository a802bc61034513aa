import { cycleKey, cyclesThrough, stronglyConnectedComponents } from '../../../model/index.js';
import type { Remedy } from '../../../model/index.js';
import { pathOf } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Injection, Provider } from '../graph.js';
import { injectLazily, readsTypes } from '../remedies.js';
import { BY_TIMING, type Reach, type Reached } from './reach.js';

/** A consumer that waits, or may wait, for a provider to be created. */
interface Wait {
  from: Provider;
  to: Provider;
  injection: Injection;
  atStartUp: Reached;
}

/**
 * NestJS does not wait for a provider that has a `forwardRef` on any dependency, so one such provider
 * lets a whole cycle resolve. It learns of one on a property only after the constructor's arguments.
 */
function waitsFor(
  context: Context,
  consumer: Provider,
  injection: Injection,
  reach: Reach,
): Wait[] {
  const { provider, point } = injection;
  const isSkipped = context.behaviour.skipsAliases && isAliasWithTarget(provider);
  const forward = provider?.injections.filter((each) => each.point.isForward && !isSkipped) ?? [];
  const isPassedOver = forward.some((each) => each.point.property === undefined);
  if (!provider || (isPassedOver && provider.scope !== 'transient')) return [];
  const follows = reach.waitsFor(consumer, point);
  const atStartUp = forward.length > 0 ? follows && BY_TIMING : follows;
  return forward.length > 0 && !atStartUp
    ? []
    : [{ from: consumer, to: provider, injection, atStartUp }];
}

/** Whether it is an alias that leads to a provider of another form, rather than back to itself. */
function isAliasWithTarget(start: Provider | undefined): boolean {
  const chain = new Set([start]);
  for (const link of chain) {
    if (link?.form !== 'alias') return link !== undefined && link !== start;
    chain.add(link.injections[0]?.provider);
  }
  return false;
}

/** Reports cycles of providers that would deadlock. Each provider is in at most one report. */
export function reportCycles(context: Context, all: Provider[], reach: Reach): void {
  const waits = all.flatMap((consumer) =>
    consumer.injections.flatMap((injection) => waitsFor(context, consumer, injection, reach)),
  );
  const reported = new Set<Provider>();
  const certain = waits.filter(({ atStartUp }) => atStartUp === true);
  const required = certain.filter(({ injection }) => !injection.point.optional);
  const possible = waits.filter(({ atStartUp }) => atStartUp);
  for (const edges of [required, certain, possible, waits]) {
    for (const component of stronglyConnectedComponents(edges)) {
      for (const cycle of cyclesThrough(component)) {
        if (cycle.some(({ from }) => reported.has(from))) continue;
        const fails = failsAtStartUp(context, cycle, component);
        if (fails === undefined) continue;
        for (const { from } of cycle) reported.add(from);
        report(context, cycle, fails);
      }
    }
  }
}

/** Returns `undefined` if the cycle resolves, and `false` if it fails only on first use. */
function failsAtStartUp(context: Context, cycle: Wait[], component: Wait[]): Reached | undefined {
  if (cycle.some(({ atStartUp }) => !atStartUp)) return false;
  const isRace = cycle.some(({ atStartUp }) => atStartUp !== true);
  const optional = component.filter(({ injection }) => injection.point.optional);
  if (optional.length === 0 || !context.behaviour.detectsMutualWait) {
    return isRace ? BY_TIMING : true;
  }
  // A cycle that is longer only by its aliases may be a mutual wait too.
  const direct = cycle.filter(({ from }) => from.form !== 'alias').length;
  if (context.behaviour.skipsAliases && direct <= 2 && direct < cycle.length) return BY_TIMING;
  // Of two providers that wait for each other, the later one throws, which `@Optional()` swallows.
  const isMutual = ({ from, to }: Wait): boolean =>
    component.some((back) => back.from === to && back.to === from);
  if (!optional.some(isMutual)) return isRace ? BY_TIMING : true;
  if (isRace || component.length > 2) return BY_TIMING;
  if (optional.length === 2) return undefined;
  const later = laterOf(cycle);
  if (!later) return BY_TIMING;
  return later.injection.point.optional ? undefined : true;
}

/** Of two providers in one module that look up nothing outside it, the one that is listed later. */
function laterOf(cycle: Wait[]): Wait | undefined {
  const module = cycle[0]?.from.module;
  const isLocal = ({ provider, point }: Injection): boolean =>
    provider?.module === module && provider?.form !== 'alias' && point.property === undefined;
  const isSimple = ({ from }: Wait): boolean =>
    from.module === module && from.scope === 'singleton' && from.injections.every(isLocal);
  return cycle.every(isSimple) ? cycle.toSorted((a, b) => b.from.step - a.from.step)[0] : undefined;
}

/** Warns about two providers that inject each other when only one of them uses `forwardRef`. */
export function reportOneSidedCycles(context: Context, all: Provider[]): void {
  for (const provider of all) {
    if (provider.injections.some(({ point }) => point.isForward)) continue;
    for (const { provider: other, point } of provider.injections) {
      const back = other?.injections.find(
        (injection) => injection.provider === provider && !injection.point.optional,
      );
      if (!other || !back?.point.isForward) continue;
      const links = [
        { from: provider.name, via: point.via, location: point.location },
        { from: other.name, via: back.point.via, location: back.point.location },
      ];
      context.trace.report({
        code: 'circular-dependency',
        key: cycleKey(links),
        severity: 'warning',
        message:
          `${provider.name} and ${other.name} need each other. On this NestJS version, ` +
          `a forwardRef on one side is enough only if ${other.name} is reached first.`,
        help: `Write @Inject(forwardRef(() => ${other.name})) here too.`,
        location: point.location,
        remedies: deferring(context, { from: provider, to: other, injection: { point } }),
        ring: links,
      });
    }
  }
}

function deferring(
  { project }: Context,
  { from, to, injection }: Omit<Wait, 'atStartUp'>,
): Remedy[] {
  const { location: at, isForward } = injection.point;
  if (!at || isForward || from.form !== 'class') return [];
  const hidesType = readsTypes(project.compilerFor(pathOf(project, at.file)).summary);
  const title = `Inject ${to.name} into ${from.name} with forwardRef`;
  return [{ title, safe: false, changes: [injectLazily(at, hidesType)] }];
}

function report(context: Context, waits: Wait[], fails: Reached): void {
  const cycle = waits.map(({ from, injection }) => ({ provider: from, injection }));
  const links = cycle.map(({ provider, injection }) => ({
    from: provider.name,
    via: injection.point.via,
    location: injection.point.location,
  }));
  const hasClass = cycle.some(({ provider }) => provider.form === 'class');
  context.trace.report({
    code: 'circular-dependency',
    key: cycleKey(links),
    severity: fails ? 'error' : 'warning',
    message: `${cycle.length} providers depend on each other in a cycle, so none can be created first.`,
    help: `Remove one dependency from the cycle${hasClass ? ', or inject one with @Inject(forwardRef(() => …))' : ''}.`,
    location:
      links.findLast(({ location }) => context.isOwn(location))?.location ?? links.at(-1)?.location,
    ring: links,
    remedies: waits.flatMap((wait) => deferring(context, wait)),
    step: cycle[0]?.provider.resolvedAt,
    unknown:
      cycle
        .map(
          ({ provider, injection }) =>
            injection.uncertainty ?? provider.uncertainty ?? provider.module.unknown,
        )
        .find(Boolean) ?? (typeof fails === 'object' ? fails : undefined),
  });
}
