import type { Context } from '../context.js';
import type { Need, Provider } from '../graph.js';

/** NestJS does not wait for a provider that has a `forwardRef`, so any one of them opens a ring. */
const isAwaited = ({ provider, point }: Need): boolean =>
  provider !== undefined && !point.optional && !provider.needs.some((need) => need.point.isForward);

/** Reports rings of providers that wait for each other for ever. No provider is in two reports. */
export function reportRings(context: Context, all: Provider[], atStartUp: Set<Provider>): void {
  const done = new Set<Provider>();
  const reported = new Set<Provider>();
  for (const start of all) {
    const path: { provider: Provider; waiting: Need[]; taken?: Need }[] = [];
    const positions = new Map<Provider, number>();
    const enter = (provider: Provider): void => {
      if (done.has(provider)) return;
      positions.set(provider, path.length);
      path.push({ provider, waiting: provider.needs.filter(isAwaited).reverse() });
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
        const ring = path
          .slice(positions.get(next))
          .map(({ provider, taken }) => ({ provider, need: taken as Need }));
        if (ring.some(({ provider }) => reported.has(provider))) continue;
        for (const { provider } of ring) reported.add(provider);
        report(
          context,
          ring,
          ring.some(({ provider }) => atStartUp.has(provider)),
        );
      }
    }
  }
}

/** Warns of two providers that need each other, where only one says `forwardRef`. */
export function reportOneSidedRings(context: Context, all: Provider[]): void {
  for (const provider of all) {
    if (provider.needs.some(({ point }) => point.isForward)) continue;
    for (const { provider: other, point } of provider.needs) {
      const back = other?.needs.find((need) => need.provider === provider && !need.point.optional);
      if (!other || !back?.point.isForward) continue;
      context.trace.report({
        code: 'circular-dependency',
        severity: 'warning',
        message:
          `${provider.name} and ${other.name} need each other. On this NestJS version, ` +
          `a forwardRef on one side is enough only if ${other.name} is reached first.`,
        help: `Write @Inject(forwardRef(() => ${other.name})) here too.`,
        location: point.location,
        ring: [
          { from: provider.name, via: point.via, location: point.location },
          { from: other.name, via: back.point.via, location: back.point.location },
        ],
      });
    }
  }
}

function report(
  context: Context,
  ring: { provider: Provider; need: Need }[],
  atStartUp: boolean,
): void {
  const links = ring.map(({ provider, need }) => ({
    from: provider.name,
    via: need.point.via,
    location: need.point.location,
  }));
  const hasClass = ring.some(({ provider }) => provider.form === 'class');
  context.trace.report({
    code: 'circular-dependency',
    severity: atStartUp ? 'error' : 'warning',
    message: `${ring.length} providers need each other in a ring, so none can be made first.`,
    help: `Remove one link of the ring${hasClass ? ', or inject one with @Inject(forwardRef(() => …))' : ''}.`,
    location:
      links.findLast(({ location }) => context.isOwn(location))?.location ?? links.at(-1)?.location,
    ring: links,
    step: ring[0]?.provider.resolvedAt,
    unknown: ring
      .map(({ provider, need }) => need.doubt ?? provider.doubt ?? provider.module.unknown)
      .find(Boolean),
  });
}
