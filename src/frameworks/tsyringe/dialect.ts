import semver from 'semver';
import {
  firstUncertain,
  FunctionValue,
  NativeFunction,
  ObjectValue,
  Unknown,
} from '../../evaluator/index.js';
import type { ClassValue, Item, Value } from '../../evaluator/index.js';
import type { Dialect, Runtime } from '../binders/dialect.js';
import { Fact } from '../binders/fact.js';
import type { Defect } from '../binders/faults.js';
import { plainPoint, Reach } from '../binders/graph.js';
import type { Binding, Container, Frame, Point, Request, Selection } from '../binders/graph.js';
import { functionsOf, libraryObject } from '../binders/natives.js';
import { argumentsOf, lengthOf, unknownMetadata, unknownPoint } from '../binders/parameters.js';
import { classDecorators, createContainer, lifecycleEnum } from './api.js';
import { ClassParameters, type Parameter } from './decorators.js';
import { noProvider, unknownParameters } from './defects.js';
import { Registrations } from './registrations.js';

interface Interceptor {
  container: Container;
  token: Value;
  callback: Value;
  when: 'before' | 'after';
  /** How many more times it runs. */
  remaining: number;
}

const TRANSFORM = 'transform of ';

export class Tsyringe implements Dialect {
  readonly awaitsDependencies = false;
  readonly registrations: Registrations;
  readonly parameters: ClassParameters;
  readonly root: Container;
  readonly interceptors: Interceptor[] = [];
  /** The classes with `@autoInjectable()`. */
  readonly selfInjecting = new Set<Value>();
  /** The classes that are created with no registration. */
  private readonly unregistered = new Map<Value, Binding>();

  constructor(
    private readonly runtime: Runtime,
    version: string | undefined,
  ) {
    this.registrations = new Registrations(runtime);
    this.parameters = new ClassParameters(
      runtime.evaluator,
      !version || semver.gte(version, '4.9.0'),
    );
    this.root = createContainer(runtime, this);
  }

  exports(): Record<string, Value> {
    const { runtime } = this;
    const delay = (wrapped: Value): Value => {
      const token = libraryObject(runtime.evaluator, {});
      this.registrations.delayed.set(token, wrapped);
      return token;
    };
    return {
      container: this.root.object,
      Lifecycle: lifecycleEnum(runtime),
      ...classDecorators(runtime, this),
      ...functionsOf(runtime.evaluator, { ...this.parameters.decorators(), delay }),
    };
  }

  select({ container, point }: Request): Selection {
    const { token, multiple, optional = false } = point;
    const all = this.runtime.containers.visible(container, token);
    // A child's registrations come first in `all`, and within a container the last one wins.
    const holders = [...new Set(all.map(({ holder }) => holder))];
    const ranked = holders.flatMap((each) => all.filter(({ holder }) => holder === each).reverse());
    const end = ranked.findIndex(({ uncertainty }) => !uncertainty);
    const chosen = end < 0 ? ranked : ranked.slice(0, end + 1);
    const { uncertainty } = chosen[0] ?? {};
    const matches = multiple
      ? all
      : chosen.map((match) => ({ ...match, uncertainty: match.uncertainty ?? uncertainty }));
    const isClass = token instanceof FunctionValue && !point.erased && !this.isErased(token);
    if (end < 0 && isClass) {
      matches.push({ binding: this.bindingOf(token), holder: this.root, uncertainty });
    }
    return {
      matches,
      passedOver: multiple ? [] : ranked.slice(chosen.length).map(({ binding }) => binding),
      reach: Reach.Nothing,
      mayBeEmpty: optional && token !== undefined,
    };
  }

  pointsOf({ binding }: Frame): Point[] | Defect {
    const { form, target, kind, added } = binding;
    if (kind === 'no provider') return noProvider(this.runtime.evaluator, binding);
    if (form === 'alias' || (form === 'class' && this.registrations.delayed.has(target))) {
      return [
        this.undelayed(plainPoint(target, form === 'alias' ? 'useToken' : kind, added.location)),
      ];
    }
    if (form !== 'class') return [];
    if (target instanceof Unknown) return [unknownPoint(target.cause, added.location)];
    if (!(target instanceof FunctionValue)) return noProvider(this.runtime.evaluator, binding);
    const parameters = this.isDecorated(target) ? this.parameters.of(target) : [];
    if (parameters.length > 0) return parameters.flatMap((each) => this.withTransform(each));
    const length = lengthOf(this.runtime.evaluator, target) ?? 0;
    const cause = length > 0 ? unknownMetadata(target) : undefined;
    if (cause) return [unknownPoint(cause, this.runtime.evaluator.locate(target))];
    return length === 0
      ? []
      : unknownParameters(this.runtime.evaluator, target, this.isDecorated(target));
  }

  create({ binding, request }: Frame, points: Point[], values: Value[]): Value {
    const { form, target } = binding;
    if (form === 'value') return target;
    if (form === 'factory') return this.callFunction(binding, request.container);
    if (form === 'alias' || this.registrations.delayed.has(target)) return values[0];
    return this.runtime.evaluator.constructNested(target, this.transformed(points, values));
  }

  callFunction({ target }: Binding, container: Container): Value {
    return this.runtime.evaluator.invokeNested(target, [container.object]);
  }

  intercept({ container, point }: Request, resolve: () => Value): Value {
    const type = point.multiple ? 'All' : 'Single';
    const notify = (when: Interceptor['when'], args: Value[]): void => {
      for (const each of this.interceptors) {
        const applies =
          each.container === container && each.token === point.token && each.when === when;
        if (!applies || each.remaining === 0) continue;
        if (!this.runtime.evaluator.anyUncertainty) each.remaining -= 1;
        this.runtime.evaluator.invokeNested(each.callback, args);
      }
    };
    notify('before', [point.token, type]);
    const value = resolve();
    notify('after', [point.token, value, type]);
    return value;
  }

  /** A decorated class that is loaded can be asked for, unless it only serves another token. */
  addUnbound(): void {
    const { containers } = this.runtime;
    const present = containers.bindings.filter((binding) => containers.presenceOf(binding));
    const used = new Set(
      present.map(({ form, target }) =>
        form === 'value' && target instanceof ObjectValue
          ? target.prototype?.getOwn('constructor')?.value
          : target,
      ),
    );
    const classes = present.filter(({ form }) => form === 'alias').map(({ target }) => target);
    for (const type of this.parameters.recorded) {
      const isRegistered = used.has(type) && !classes.includes(type);
      if (!isRegistered && containers.own(this.root, type).length === 0) this.bindingOf(type);
    }
  }

  isDecorated(type: Value): boolean {
    return this.parameters.recorded.has(type) || this.selfInjecting.has(type);
  }

  /** For `@autoInjectable()`: adds the arguments that a `new` leaves out, from the global container. */
  completeArguments(type: ClassValue, given: readonly Item[]): Item[] {
    const missing = firstUncertain(given) ? [] : this.parameters.of(type).slice(given.length);
    if (missing.length === 0) return [...given];
    const point = plainPoint(type, 'new', this.runtime.evaluator.ownCallSite);
    const frame = { binding: this.bindingOf(type), request: { container: this.root, point } };
    const points = missing.flatMap((each) => this.withTransform(each));
    return [...given, ...this.transformed(points, this.runtime.resolver.inject(frame, points))];
  }

  /** Replaces a token from `delay()` by the class that it stands for. */
  undelayed(point: Point): Point {
    const wrapped = this.registrations.delayed.get(point.token);
    if (wrapped === undefined) return point;
    return { ...point, token: this.runtime.evaluator.invokeNested(wrapped, []), isDelayed: true };
  }

  private withTransform(parameter: Parameter): Point[] {
    const { transform, via, location } = parameter;
    const point = this.undelayed(parameter);
    return transform ? [point, plainPoint(transform.token, TRANSFORM + via, location)] : [point];
  }

  private transformed(points: Parameter[], values: Value[]): Item[] {
    const { evaluator } = this.runtime;
    const results = points.map(({ transform }, index) => {
      const transformer = values[index + 1];
      if (!transform) return values[index];
      return evaluator.invokeNested(
        evaluator.read(transformer, 'transform'),
        [values[index], ...transform.args],
        transformer,
      );
    });
    return argumentsOf(points, results);
  }

  /** Whether it is a global that the compiler emits for a type with no class, such as `Object`. */
  private isErased(token: FunctionValue): boolean {
    const names = ['Object', 'Function', 'String', 'Number', 'Boolean', 'Array', 'Promise'];
    return (
      token instanceof NativeFunction &&
      names.some((name) => this.runtime.evaluator.globals.getOwn(name)?.value === token)
    );
  }

  private bindingOf(type: Value): Binding {
    const { evaluator, containers } = this.runtime;
    const known = this.unregistered.get(type);
    if (known) return known;
    const definition = {
      form: 'class',
      kind: 'class',
      target: type,
      scope: 'transient',
      written: 'class {class}, which needs no registration',
    } as const;
    const draft = containers.draft({ container: this.root, location: undefined }, type, definition);
    // The class can be asked for in any branch, whichever one first does so.
    const binding = containers.adopt({
      ...draft,
      isImplicit: true,
      added: Fact.given(evaluator, evaluator.locate(type)),
    });
    this.unregistered.set(type, binding);
    return binding;
  }
}
