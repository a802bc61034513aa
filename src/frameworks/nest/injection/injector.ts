import { Unknown } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Injection, InjectionPoint, Provider } from '../graph.js';
import { reportCycles, reportOneSidedCycles } from './cycles.js';
import { pointsOf } from './injection-points.js';
import { LookUp } from './look-up.js';
import { reportMissing, type MissingDependency } from './missing-dependencies.js';

/** Resolves every injection point, and reports those that NestJS could not. */
export function resolveDependencies(context: Context): void {
  const lookUp = new LookUp(context);
  const all = context.modules.flatMap((module) => [
    ...module.beans,
    ...module.injectables.values(),
  ]);
  const allMissing: Omit<MissingDependency, 'atStartUp'>[] = [];
  const { trace } = context;
  const wire = (consumer: Provider): void => {
    consumer.injections = pointsOf(context, consumer).map((written) => {
      const point = withToken(context, consumer, written);
      const injection = resolve(context, lookUp, consumer, point);
      if (!injection) allMissing.push({ consumer, point });
      return injection ?? { point };
    });
  };
  for (const { id, name, location, beans, injectables } of context.modules) {
    const step = trace.begin('module-resolution', `resolve ${name}`, { location, subject: id });
    for (const bean of beans) {
      const own = trace.step('resolve', `resolve ${bean.name}`, {
        location: bean.location,
        subject: bean.id,
      });
      bean.resolvedAt = own.index;
      trace.within(own, () => wire(bean));
    }
    for (const injectable of injectables.values()) {
      wire(Object.assign(injectable, { resolvedAt: step.index }));
    }
    trace.end(step);
  }
  const atStartUp = resolvedAtStartUp(context, all);
  reportMissing(
    context,
    lookUp,
    allMissing.map((missing) => ({ ...missing, atStartUp: atStartUp.has(missing.consumer) })),
  );
  reportCycles(context, all, atStartUp);
  if (context.behaviour.needsForwardRefOnBothSides) reportOneSidedCycles(context, all);
}

/** If an import cycle left the token undefined, reports that and substitutes the intended token. */
function withToken(context: Context, consumer: Provider, point: InjectionPoint): InjectionPoint {
  if (point.token !== undefined || point.erased || point.optional) return point;
  const uncertainty = point.uncertainty ?? consumer.uncertainty ?? consumer.module.unknown;
  const consequence = `NestJS cannot tell what to inject into ${consumer.name}`;
  const early = context.earlyReads.explain(
    point.location,
    'undefined-dependency',
    consequence,
    uncertainty,
  );
  // The suggested fix is a forwardRef, so act as if it were there: a provider cycle through this
  // point is then not reported as a second error.
  return early ? { ...point, token: early.value, isForward: true, optional: true } : point;
}

/** Returns `undefined` if the dependency is missing. */
function resolve(
  context: Context,
  lookUp: LookUp,
  consumer: Provider,
  point: InjectionPoint,
): Injection | undefined {
  const { token, erased, location, via } = point;
  if (token instanceof Unknown) {
    context.unknowns.push({
      key: ['token', consumer.name],
      what: `a dependency of ${consumer.name} (${via})`,
      cause: token.cause,
      location,
    });
    return { point };
  }
  const requested = erased ? context.evaluator.designTypes.globalForErased(erased) : token;
  // NestJS rejects a provider that injects its own token.
  const found =
    requested === undefined || requested === consumer.token
      ? undefined
      : lookUp.find(consumer.module, requested);
  if (found) return { ...found, point, uncertainty: point.uncertainty ?? found.uncertainty };
  const isModuleClass =
    token === consumer.module.type ||
    lookUp
      .visibleFrom(consumer.module)
      .some(({ module }) => module.type === token && module.exports.has(token));
  return point.optional || isModuleClass || lookUp.isBuiltIn(token) ? { point } : undefined;
}

/**
 * The providers whose dependencies are resolved at start-up. Some NestJS versions skip a
 * request-scoped provider until a request needs it, and a transient one unless it is injected.
 */
function resolvedAtStartUp({ behaviour }: Context, all: Provider[]): Set<Provider> {
  if (behaviour.checksScopedProviders) return new Set(all);
  const perRequest = requestScoped(all);
  const resolved = new Set(
    all.filter(({ role, scope }) => role !== 'provider' || scope === 'singleton'),
  );
  for (const consumer of resolved) {
    if (perRequest.has(consumer)) continue;
    for (const { provider } of consumer.injections) {
      if (provider?.scope === 'transient') resolved.add(provider);
    }
  }
  return resolved;
}

/** The request-scoped providers, including all that depend on one directly or indirectly. */
function requestScoped(all: Provider[]): Set<Provider> {
  const consumers = new Map<Provider, Provider[]>();
  for (const consumer of all) {
    for (const { provider } of consumer.injections) {
      if (provider && !consumers.get(provider)?.push(consumer)) consumers.set(provider, [consumer]);
    }
  }
  const scoped = new Set(
    all.filter(
      ({ scope, injections }) =>
        scope === 'request' || injections.some(({ point }) => point.token === 'REQUEST'),
    ),
  );
  for (const provider of scoped) {
    for (const consumer of consumers.get(provider) ?? []) scoped.add(consumer);
  }
  return scoped;
}
