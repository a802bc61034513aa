import { cycleKey } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Injection, Provider } from '../graph.js';

/**
 * Whether NestJS waits for this dependency to be instantiated. It does not wait for a provider that
 * has a `forwardRef` on any dependency, so one such provider lets a whole cycle resolve.
 */
const isAwaited = ({ provider, point }: Injection): boolean =>
  provider !== undefined &&
  !point.optional &&
  !provider.injections.some((injection) => injection.point.isForward);

/** Reports cycles of providers that would deadlock. Each provider is in at most one report. */
export function reportCycles(context: Context, all: Provider[], atStartUp: Set<Provider>): void {
  const done = new Set<Provider>();
  const reported = new Set<Provider>();
  for (const start of all) {
    const path: { provider: Provider; waiting: Injection[]; taken?: Injection }[] = [];
    const positions = new Map<Provider, number>();
    const enter = (provider: Provider): void => {
      if (done.has(provider)) return;
      positions.set(provider, path.length);
      path.push({ provider, waiting: provider.injections.filter(isAwaited).reverse() });
    };
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      top.taken = top.waiting.pop();
      const next = top.taken?.provider;
      if (!next) {
        done.add(top.provider);
        positions.delete(top.provider);
        path.pop();
      } else if (!positions.has(next)) {
        enter(next);
      } else {
        const cycle = path
          .slice(positions.get(next))
          .map(({ provider, taken }) => ({ provider, injection: taken as Injection }));
        if (cycle.some(({ provider }) => reported.has(provider))) continue;
        for (const { provider } of cycle) reported.add(provider);
        report(
          context,
          cycle,
          cycle.some(({ provider }) => atStartUp.has(provider)),
        );
      }
    }
  }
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
        ring: links,
      });
    }
  }
}

function report(
  context: Context,
  cycle: { provider: Provider; injection: Injection }[],
  atStartUp: boolean,
): void {
  const links = cycle.map(({ provider, injection }) => ({
    from: provider.name,
    via: injection.point.via,
    location: injection.point.location,
  }));
  const hasClass = cycle.some(({ provider }) => provider.form === 'class');
  context.trace.report({
    code: 'circular-dependency',
    key: cycleKey(links),
    severity: atStartUp ? 'error' : 'warning',
    message: `${cycle.length} providers depend on each other in a cycle, so none can be created first.`,
    help: `Remove one dependency from the cycle${hasClass ? ', or inject one with @Inject(forwardRef(() => …))' : ''}.`,
    location:
      links.findLast(({ location }) => context.isOwn(location))?.location ?? links.at(-1)?.location,
    ring: links,
    step: cycle[0]?.provider.resolvedAt,
    unknown: cycle
      .map(
        ({ provider, injection }) =>
          injection.uncertainty ?? provider.uncertainty ?? provider.module.unknown,
      )
      .find(Boolean),
  });
}
