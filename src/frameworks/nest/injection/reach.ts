// Which injection points start-up resolves. Some releases leave scoped providers until they are used.
import type { UnknownCause } from '../../../model/index.js';
import type { Behaviour } from '../version.js';
import { injectsRequest, type InjectionPoint, type Provider } from '../graph.js';

/** Whether start-up does something. NestJS creates providers concurrently, so it can be a race. */
export type Reached = boolean | UnknownCause;

export const BY_TIMING: UnknownCause = {
  reason: 'run-time',
  message: 'it depends on the order in which NestJS creates these providers',
};

const both = (a: Reached, b: Reached): Reached => (a === true ? b : a && b && BY_TIMING);

/** Adds every provider that `edgesOf` leads from to one that is in the set. */
export function withConsumers(
  all: Provider[],
  start: Provider[],
  edgesOf: (consumer: Provider) => (Provider | undefined)[],
): Set<Provider> {
  const consumers = new Map<Provider | undefined, Provider[]>();
  for (const consumer of all) {
    for (const provider of edgesOf(consumer)) {
      if (!consumers.get(provider)?.push(consumer)) consumers.set(provider, [consumer]);
    }
  }
  const found = new Set(start);
  for (const provider of found) {
    for (const consumer of consumers.get(provider) ?? []) found.add(consumer);
  }
  return found;
}

const parametersOf = ({ injections }: Provider): Provider['injections'] =>
  injections.filter(({ point }) => point.property === undefined);

/** Whether NestJS knows from the provider's own constructor that it is created per request. */
const isPlainlyPerRequest = (consumer: Provider): boolean =>
  consumer.scope === 'request' ||
  parametersOf(consumer).some((each) => each.provider?.scope === 'request' || injectsRequest(each));

/** Start-up looks up its dependencies, but does not create them. */
const isTransientController = ({ role, scope }: Provider): boolean =>
  role === 'controller' && scope === 'transient';

export class Reach {
  /** The providers that are created per request, by their own scope or by what they need. */
  readonly perRequest: Set<Provider>;
  /** Those of them that never get their constructor's arguments at start-up. */
  private readonly incomplete: Set<Provider>;
  private readonly loaded = new Map<Provider, Reached>();
  /** The transient providers that are loaded for an optional injection point. */
  private readonly optionallyLoaded = new Set<Provider>();

  constructor(
    private readonly behaviour: Behaviour,
    all: Provider[],
  ) {
    const scoped = all.filter(
      ({ scope, injections }) => scope === 'request' || injections.some(injectsRequest),
    );
    this.perRequest = withConsumers(all, scoped, ({ injections }) =>
      injections.map(({ provider }) => provider),
    );
    const waiting = all.filter((each) => each.scope !== 'request' && isPlainlyPerRequest(each));
    this.incomplete = withConsumers(all, waiting, (consumer) =>
      parametersOf(consumer).map(({ provider }) =>
        provider?.injections.some(({ point }) => point.isForward) ? undefined : provider,
      ),
    );
    this.findLoaded(all);
  }

  /** Whether the token of this point is looked up, so that a missing provider stops start-up. */
  looksUp(consumer: Provider, point: InjectionPoint): Reached {
    if (this.behaviour.checksScopedProviders) return true;
    const loaded = this.loaded.get(consumer) ?? false;
    if (point.property === undefined) return loaded;
    // Properties come after the constructor's arguments, and only if all of those were created.
    if (this.incomplete.has(consumer)) return false;
    return both(loaded, this.mayLackArguments(consumer) ? BY_TIMING : true);
  }

  /** Whether start-up goes on to create the provider that this point asks for. */
  follows(consumer: Provider, point: InjectionPoint): Reached {
    if (this.behaviour.loadsScopedProviders) return true;
    if (isTransientController(consumer)) return false;
    const isStatic = !this.perRequest.has(consumer);
    const waits = isStatic || (!isPlainlyPerRequest(consumer) && BY_TIMING);
    return both(both(this.loaded.get(consumer) ?? false, this.looksUp(consumer, point)), waits);
  }

  /** Whether start-up waits for that provider. `@Optional()` swallows a failure, but not a deadlock. */
  waitsFor(consumer: Provider, point: InjectionPoint): Reached {
    return this.follows(consumer, point) || (this.optionallyLoaded.has(consumer) && BY_TIMING);
  }

  private mayLackArguments(consumer: Provider): boolean {
    const parameters = parametersOf(consumer);
    if (consumer.scope === 'request' || isTransientController(consumer)) {
      return parameters.length > 0;
    }
    return parameters.some(({ provider }) => provider && this.perRequest.has(provider));
  }

  /** A transient provider is loaded only for a consumer. An optional one swallows its failure. */
  private findLoaded(all: Provider[]): void {
    const { loaded } = this;
    const isLeft = ({ role, scope }: Provider): boolean =>
      role === 'provider' && scope !== 'singleton';
    const pending = all.filter((each) => !isLeft(each));
    for (const provider of pending) loaded.set(provider, true);
    for (const consumer of pending) {
      for (const { provider, point } of consumer.injections) {
        if (provider?.scope !== 'transient') continue;
        const follows = this.follows(consumer, point);
        if (follows && point.optional) this.optionallyLoaded.add(provider);
        // A consumer's points share one instance, and only the first to load it sees it fail.
        const isShared = consumer.injections.some(
          (other) => other.provider === provider && other.point.optional,
        );
        const reached = both(follows, !point.optional && (isShared ? BY_TIMING : true));
        const known = loaded.get(provider);
        if (!reached || known === true || known === reached) continue;
        loaded.set(provider, reached);
        pending.push(provider);
      }
    }
    for (const { injections } of this.optionallyLoaded) {
      for (const { provider } of injections) {
        if (provider?.scope === 'transient') this.optionallyLoaded.add(provider);
      }
    }
  }
}
