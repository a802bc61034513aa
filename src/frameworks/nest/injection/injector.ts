import { Unknown } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Injection, InjectionPoint, Provider } from '../graph.js';
import { isBuiltIn } from './built-ins.js';
import { reportCycles, reportOneSidedCycles } from './cycles.js';
import { checkGlobalEnhancers } from './global-enhancers.js';
import { pointsOf } from './injection-points.js';
import { checkInstantiation } from './instantiation.js';
import { LookUp } from './look-up.js';
import { reportMissing, type MissingDependency } from './missing-dependencies.js';
import { Reach } from './reach.js';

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
  for (const { id, label, location, beans, injectables } of context.modules) {
    const step = trace.begin('module-resolution', `resolve ${label}`, { location, subject: id });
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
  const reach = new Reach(context.behaviour, all);
  reportMissing(
    context,
    lookUp,
    allMissing.map((each) => ({ ...each, atStartUp: reach.looksUp(each.consumer, each.point) })),
  );
  reportCycles(context, all, reach);
  checkGlobalEnhancers(context, reach);
  checkInstantiation(context, all, reach);
  if (context.behaviour.needsForwardRefOnBothSides) reportOneSidedCycles(context, all);
}

/** If an import cycle left the token undefined, reports that and substitutes the intended token. */
function withToken(context: Context, consumer: Provider, point: InjectionPoint): InjectionPoint {
  if (point.token !== undefined || point.erased || point.optional) return point;
  const uncertainty = point.uncertainty ?? consumer.uncertainty ?? consumer.module.unknown;
  const consequence = `NestJS cannot tell what to inject into ${consumer.name}`;
  const early = context.earlyReads.explain(
    point.location,
    {
      code: 'undefined-dependency',
      consequence,
      takesForwardRef: consumer.form === 'class' ? 'in-decorator' : 'in-place',
    },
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
  return point.optional || isModuleClass || isBuiltIn(context, token) ? { point } : undefined;
}
