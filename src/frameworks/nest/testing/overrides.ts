// What a testing module has in place of a provider: an override, or a mock from `useMocker()`.
import { truthOf, Unknown, type Value } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Provider } from '../graph.js';
import { isBuiltIn } from '../injection/built-ins.js';
import type { Reach } from '../injection/reach.js';
import { classProvider } from '../scanning/class-provider.js';
import type { Blueprint, Override } from './builder.js';

export class Overrides {
  /** The providers that were made for tokens that no module has. */
  readonly supplied = new Map<Value, Provider>();

  private isCompiled = false;

  constructor(
    private readonly context: Context,
    private readonly blueprint: Blueprint,
  ) {}

  /** An override changes a provider where one is registered. It never adds one. */
  apply(): void {
    for (const [token, override] of this.blueprint.overrides) {
      for (const { providers, injectables } of this.context.modules) {
        const provider = (override.isProvider ? providers : injectables).get(token);
        if (provider && provider.role !== 'module') this.replace(provider, override);
      }
    }
  }

  supply(token: Value, isOfNest: boolean): Provider | undefined {
    const { context, blueprint, supplied } = this;
    const {
      evaluator,
      modules: [root],
    } = context;
    const known = supplied.get(token);
    if (known || !root) return known;
    const mock = isOfNest ? blueprint.overrides.get(token)?.isProvider : this.mockOf(token);
    const isSupplied = truthOf(mock);
    if (!isSupplied) return undefined;
    const uncertainty = isSupplied instanceof Unknown ? isSupplied.cause : undefined;
    const entry = { value: token, location: evaluator.locate(blueprint.mocker), uncertainty };
    const provider: Provider = {
      ...classProvider(context, root, 'provider', entry),
      form: 'value',
      classes: [],
      scope: 'singleton',
    };
    supplied.set(token, provider);
    return provider;
  }

  /**
   * The mocker is asked only during `compile()`. This takes back the mocks of the tokens that no
   * provider asks for until later, such as a request-scoped one.
   */
  endCompilation(reach: Reach): void {
    const { supplied, context } = this;
    this.isCompiled = true;
    const uses = context.instantiated.flatMap((consumer) =>
      consumer.injections
        .filter(
          ({ point, provider }) =>
            provider &&
            supplied.get(provider.token) === provider &&
            !isBuiltIn(context, point.token),
        )
        .map((injection) => ({
          injection,
          isEarly: reach.looksUp(consumer, injection.point) !== false,
        })),
    );
    const early = new Set(
      uses.filter(({ isEarly }) => isEarly).map(({ injection }) => injection.provider),
    );
    for (const { injection } of uses.filter((use) => !early.has(use.injection.provider))) {
      supplied.delete(injection.provider?.token);
      Object.assign(injection, {
        provider: undefined,
        uncertainty: undefined,
        isMissing: !injection.point.optional,
      });
    }
  }

  private mockOf(token: Value): Value {
    if (this.isCompiled) return undefined;
    const { evaluator } = this.context;
    const { mocker } = this.blueprint;
    return mocker && evaluator.valueOf(evaluator.call(mocker, undefined, [token]));
  }

  private replace(provider: Provider, { kind, value, location }: Override): void {
    const { context } = this;
    const { evaluator } = context;
    // A value already counts as instantiated, so NestJS never uses a class or factory in its place.
    // It does not take `undefined` for a value at all.
    if (provider.form === 'value' || (kind === 'useValue' && value === undefined)) return;
    const emptied = { classes: [], inject: [], factory: undefined };
    if (kind === 'useValue') {
      Object.assign(provider, emptied, { form: 'value', scope: 'singleton' });
    } else if (kind === 'useClass') {
      Object.assign(provider, emptied, {
        form: 'class',
        classes: context.expand({ value, location }),
      });
    } else {
      const inject = context.entriesOf(evaluator.get(value, 'inject'), location);
      Object.assign(provider, emptied, {
        form: 'factory',
        factory: evaluator.get(value, 'factory'),
        inject,
      });
    }
  }
}
