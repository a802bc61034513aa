import { Unknown, type Value } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Injection, InjectionPoint, NestModule, Provider } from '../graph.js';
import { isBuiltIn } from './built-ins.js';
import { reportCycles, reportOneSidedCycles } from './cycles.js';
import { checkGlobalEnhancers } from './global-enhancers.js';
import { pointsOf } from './injection-points.js';
import { checkInstantiation } from './instantiation.js';
import { LookUp } from './look-up.js';
import { assess, reportMissing, type MissingDependency } from './missing-dependencies.js';
import { Reach, type Reached } from './reach.js';

/** What a testing module does differently. */
export interface InjectorOptions {
  /** A provider for a token that no module has, or that is built into NestJS. */
  supply?(token: Value, isBuiltIn: boolean): Provider | undefined;
  reportMissing?(missing: MissingDependency[]): void;
}

/** Resolves injection points, and reports those that NestJS could not. */
export class Injector {
  /** As of the latest `resolve()`. */
  reach: Reach;

  constructor(
    private readonly context: Context,
    private readonly options: InjectorOptions = {},
  ) {
    this.reach = new Reach(context.behaviour, []);
  }

  /** Resolves the providers that have been added since the last call. */
  resolve(): void {
    const { context } = this;
    const lookUp = new LookUp(context);
    const all = context.instantiated;
    const added = all.filter(({ resolvedAt }) => resolvedAt === undefined);
    for (const module of new Set(added.map((each) => each.module))) this.wireModule(lookUp, module);
    const reach = new Reach(context.behaviour, all);
    this.reach = reach;
    this.reportMissing(added, (consumer, point) => reach.looksUp(consumer, point), lookUp);
    reportCycles(context, all, reach);
    checkGlobalEnhancers(context, reach);
    checkInstantiation(context, added, reach);
    if (context.behaviour.needsForwardRefOnBothSides) reportOneSidedCycles(context, all);
  }

  /** Reports what a scoped provider lacks, now that it is asked for. */
  instantiate(provider: Provider, reached: Reached): void {
    const created = new Set([provider]);
    for (const { injections } of created) {
      for (const { provider: next, point } of injections) {
        const isScoped = next && (next.scope === 'transient' || this.reach.perRequest.has(next));
        if (isScoped && !point.optional) created.add(next);
      }
    }
    const unchecked = (consumer: Provider, point: InjectionPoint): Reached =>
      this.reach.looksUp(consumer, point) !== true && reached;
    this.reportMissing([...created], unchecked, new LookUp(this.context));
  }

  private reportMissing(
    consumers: Provider[],
    isReached: (consumer: Provider, point: InjectionPoint) => Reached,
    lookUp: LookUp,
  ): void {
    const { context, options } = this;
    const missing = consumers.flatMap((consumer) =>
      consumer.injections
        .filter(({ isMissing }) => isMissing)
        .flatMap(({ point }) =>
          assess(context, lookUp, consumer, point, isReached(consumer, point)),
        ),
    );
    if (options.reportMissing) options.reportMissing(missing);
    else reportMissing(context, lookUp, missing);
  }

  private wireModule(lookUp: LookUp, module: NestModule): void {
    const { context, options } = this;
    const { trace } = context;
    const wire = (consumer: Provider, step: number): void => {
      consumer.resolvedAt = step;
      consumer.injections = pointsOf(context, consumer).map((written) =>
        resolve(context, lookUp, consumer, withToken(context, consumer, written), options),
      );
    };
    const isNew = ({ resolvedAt }: Provider): boolean => resolvedAt === undefined;
    const { id, label, location, beans, injectables } = module;
    const step = trace.begin('module-resolution', `resolve ${label}`, { location, subject: id });
    for (const bean of beans.filter(isNew)) {
      const own = trace.step('resolve', `resolve ${bean.name}`, {
        location: bean.location,
        subject: bean.id,
      });
      trace.within(own, () => wire(bean, own.index));
    }
    for (const injectable of [...injectables.values()].filter(isNew)) wire(injectable, step.index);
    trace.end(step);
  }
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

function resolve(
  context: Context,
  lookUp: LookUp,
  consumer: Provider,
  point: InjectionPoint,
  { supply }: InjectorOptions,
): Injection {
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
  if (isModuleClass) return { point };
  const isProvidedByNest = isBuiltIn(context, token);
  const provider = requested === undefined ? undefined : supply?.(requested, isProvidedByNest);
  if (provider) return { point, provider, uncertainty: provider.uncertainty };
  return { point, isMissing: !point.optional && !isProvidedByNest };
}
