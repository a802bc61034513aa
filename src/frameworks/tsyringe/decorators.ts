// tsyringe's decorators, and the parameters that they record for a class.
import { Unknown } from '../../evaluator/index.js';
import type { Evaluator, Value } from '../../evaluator/index.js';
import type { Location } from '../../model/index.js';
import type { Point } from '../binders/graph.js';
import { maySet, optionOf, plainFunction } from '../binders/natives.js';
import {
  emittedParameters,
  lineageOf,
  parameterPoint,
  unknownDecorator,
} from '../binders/parameters.js';

/** A parameter's point, with the transform that its value goes through. */
export interface Parameter extends Point {
  transform?: { token: Value; args: Value[] };
}

interface Injection extends Pick<Parameter, 'token' | 'multiple' | 'optional' | 'transform'> {
  location: Location | undefined;
}

export class ClassParameters {
  /** The classes that a class decorator has run on. */
  readonly recorded = new Set<Value>();
  private readonly injections = new Map<Value, Map<number, Injection>>();
  private readonly known = new Map<Value, Parameter[]>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly supportsOptional: boolean,
  ) {}

  /** The parameter decorators, by name. */
  decorators(): Record<string, (...args: Value[]) => Value> {
    const isOptional = (options: Value): boolean =>
      this.supportsOptional && maySet(optionOf(this.evaluator, options, 'isOptional'));
    return {
      inject: (token, options) => this.decorator({ token, optional: isOptional(options) }),
      injectAll: (token, options) =>
        this.decorator({ token, multiple: true, optional: isOptional(options) }),
      injectWithTransform: (token, transformer, ...args) =>
        this.decorator({ token, transform: { token: transformer, args } }),
      injectAllWithTransform: (token, transformer, ...args) =>
        this.decorator({ token, multiple: true, transform: { token: transformer, args } }),
    };
  }

  /** A class with no constructor of its own inherits the parameters of the nearest one that has. */
  of(type: Value): Parameter[] {
    const parameters = this.known.get(type) ?? this.read(type);
    this.known.set(type, parameters);
    return parameters;
  }

  private read(type: Value): Parameter[] {
    const { evaluator } = this;
    const lineage = lineageOf(type);
    const owner = lineage.find((each) => emittedParameters(evaluator, each)) ?? lineage[0];
    const emitted = (owner && emittedParameters(evaluator, owner)) ?? [];
    const inherited = owner === type || this.recorded.has(owner) ? this.injections.get(owner) : [];
    const injections = new Map([...(inherited ?? []), ...(this.injections.get(type) ?? [])]);
    const length = Math.max(emitted.length, ...[...injections.keys()].map((index) => index + 1));
    return Array.from({ length }, (_, index): Parameter[] => {
      const injection = injections.get(index);
      const failure = unknownDecorator(owner, index);
      if (injection) {
        return [{ ...parameterPoint(evaluator, owner, index, undefined), ...injection }];
      }
      if (failure) return [parameterPoint(evaluator, owner, index, new Unknown(failure))];
      return emitted.slice(index, index + 1).map((point) => point());
    }).flat();
  }

  private decorator(injection: Omit<Injection, 'location'>): Value {
    const location = this.evaluator.ownCallSite;
    return plainFunction(this.evaluator, '', (target, _, index) => {
      if (typeof index !== 'number') return undefined;
      const injections = this.injections.get(target) ?? new Map<number, Injection>();
      this.injections.set(target, injections.set(index, { ...injection, location }));
      return undefined;
    });
  }
}
