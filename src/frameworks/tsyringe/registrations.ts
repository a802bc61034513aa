// `register()` and its shorthands.
import { FunctionValue, ObjectValue, Unknown } from '../../evaluator/index.js';
import type { Value } from '../../evaluator/index.js';
import { cycleKey, type Bean } from '../../model/index.js';
import type { Runtime } from '../binders/dialect.js';
import type { Container, Definition } from '../binders/graph.js';
import { optionOf } from '../binders/natives.js';
import { tokenName } from '../loading/tokens.js';

/** By the value of `Lifecycle`. */
export const LIFECYCLES = [
  ['Transient', 'transient'],
  ['Singleton', 'singleton'],
  ['ResolutionScoped', 'resolution'],
  ['ContainerScoped', 'container'],
] as const;

export const isNormalToken = (token: Value): boolean =>
  typeof token === 'string' || typeof token === 'symbol';

/** A provider's property and its value. `none` is for an object that is no provider. */
export type Provider = [
  key: 'useValue' | 'useToken' | 'useClass' | 'useFactory' | 'none',
  value: Value,
];

export class Registrations {
  /** For each result of `delay()`: the function that it was given. */
  readonly delayed = new Map<Value, Value>();

  constructor(private readonly runtime: Runtime) {}

  scopeOf(lifecycle: Value): Bean['scope'] {
    if (lifecycle instanceof Unknown) return 'unknown';
    return (typeof lifecycle === 'number' && LIFECYCLES[lifecycle]?.[1]) || 'transient';
  }

  /** `written` is the call, if it is a decorator or a shorthand. */
  register(
    container: Container,
    token: Value,
    given: Value,
    options: Value,
    written?: string,
  ): void {
    const { evaluator, containers } = this.runtime;
    const scope = this.scopeOf(optionOf(evaluator, options, 'lifecycle'));
    containers.forEachAlternative(given, (each) => {
      this.add(container, token, this.providerOf(each), scope, written);
    });
  }

  registerSingleton(
    container: Container,
    token: Value,
    given: Value,
    written = 'registerSingleton({token}, {class})',
  ): void {
    const { evaluator, containers, faults } = this.runtime;
    containers.forEachAlternative(given, (target) => {
      if (!isNormalToken(token)) {
        const type = target && !isNormalToken(target) ? target : token;
        this.add(container, token, ['useClass', type], 'singleton', written);
      } else if (isNormalToken(target)) {
        this.add(container, token, ['useToken', target], 'singleton');
      } else if (target) this.add(container, token, ['useClass', target], 'singleton', written);
      else {
        const name = tokenName(evaluator, token);
        faults.refuseToken(token, {
          code: 'invalid-definition',
          key: ['no-class', name],
          message: `registerSingleton() is given ${String(target)} as the class of ${name}.`,
          help: 'Pass a class in every environment, for example with a default.',
          ifUndefined: 'registerSingleton() throws',
        });
      }
    });
  }

  add(
    container: Container,
    token: Value,
    provider: Provider,
    scope: Bean['scope'],
    written?: string,
  ): void {
    const { evaluator, containers, faults } = this.runtime;
    const [key, target] = provider;
    const name = tokenName(evaluator, token);
    if (key === 'useToken' && this.refusesAlias(container, token, target)) return;
    if (
      (key === 'useValue' || key === 'useFactory') &&
      scope !== 'transient' &&
      scope !== 'unknown'
    ) {
      faults.refuseToken(token, {
        code: 'invalid-definition',
        key: ['lifecycle', name],
        message: `${name} has a lifecycle, which tsyringe refuses with ${key}.`,
        help:
          key === 'useValue'
            ? 'Remove the lifecycle.'
            : 'Remove the lifecycle, and wrap the factory in instanceCachingFactory().',
      });
      return;
    }
    const definition = this.definitionOf(provider, scope);
    const location = evaluator.ownCallSite;
    containers.bind({ container, location }, token, {
      ...definition,
      written: written ?? definition.written,
    });
  }

  providerOf(given: Value): Provider {
    const { evaluator } = this.runtime;
    if (
      !(given instanceof ObjectValue) ||
      given instanceof FunctionValue ||
      this.delayed.has(given)
    ) {
      return ['useClass', given];
    }
    const keys = ['useValue', 'useToken', 'useClass', 'useFactory'] as const;
    const found = keys
      .map((key): Provider => [key, evaluator.read(given, key)])
      .filter(([key, value]) =>
        key === 'useValue' ? value !== undefined && value !== null : value,
      );
    // An object that unknown code has had may have any key. Those that it was given come first.
    return found.find(([key]) => given.getOwn(key)) ?? found[0] ?? ['none', given];
  }

  private definitionOf([key, target]: Provider, scope: Bean['scope']): Definition {
    const call = (text: string): string => `register({token}, { ${text} })`;
    if (key === 'useClass') {
      return { form: 'class', kind: key, target, scope, written: call('useClass: {class}') };
    }
    if (key === 'useToken') {
      const name = tokenName(this.runtime.evaluator, target);
      return {
        form: 'alias',
        kind: `useToken ${name}`,
        target,
        scope,
        written: call(`useToken: ${name}`),
      };
    }
    if (key === 'useFactory') {
      return { form: 'factory', kind: key, target, scope, written: call(key) };
    }
    return {
      form: 'value',
      kind: key === 'none' ? 'no provider' : key,
      target,
      scope: 'singleton',
      written: call('useValue'),
    };
  }

  /** Aliases that lead back to their own token are refused as the last is registered. */
  private refusesAlias(container: Container, token: Value, target: Value): boolean {
    const { evaluator, containers, faults } = this.runtime;
    const path = [{ token, location: evaluator.ownCallSite }];
    for (let next = target; !path.some((each) => each.token === next);) {
      const last = containers.own(container, next).at(-1);
      if (last?.binding.form !== 'alias' || last.uncertainty) return false;
      path.push({ token: next, location: last.binding.added.location });
      next = last.binding.target;
    }
    const ring = path.map((each) => ({
      from: tokenName(evaluator, each.token),
      via: 'useToken',
      location: each.location,
    }));
    faults.refuseToken(token, {
      code: 'circular-dependency',
      key: cycleKey(ring),
      message: `${ring[0]?.from} is an alias that leads back to itself.`,
      help: 'Register one of these tokens with a class, a value or a factory.',
      ring,
    });
    return true;
  }
}
