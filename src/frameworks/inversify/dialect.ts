import {
  FunctionValue,
  ObjectValue,
  PromiseValue,
  Unknown,
  type Item,
  type Value,
} from '../../evaluator/index.js';
import type { Bean } from '../../model/index.js';
import type { Dialect, Runtime } from '../binders/dialect.js';
import type { Defect } from '../binders/faults.js';
import { ancestryOf, plainPoint, Reach } from '../binders/graph.js';
import type {
  Binding,
  Container,
  Frame,
  Match,
  Point,
  Request,
  Selection,
} from '../binders/graph.js';
import { functionsOf, libraryObject } from '../binders/natives.js';
import { argumentsOf, unknownPoint } from '../binders/parameters.js';
import { classes } from './api.js';
import { BindingSyntax, scopeOf } from './binding-syntax.js';
import { ClassPoints, unwrapped, type ClassPoint } from './class-points.js';
import { Decorators } from './decorators.js';
import { notAClass } from './defects.js';
import { lookUpMethods } from './look-up-methods.js';
import { RequestObjects } from './request-objects.js';
import { behaviourOf, type Behaviour } from './version.js';

interface ContainerOptions {
  /** The object that the program passed. */
  given: Value;
  scope: Bean['scope'];
  autobinds: boolean;
  checksBase: boolean;
}

const DEFAULTS: ContainerOptions = {
  given: undefined,
  scope: 'transient',
  autobinds: false,
  checksBase: true,
};

export class Inversify implements Dialect {
  readonly awaitsDependencies = true;
  readonly behaviour: Behaviour;
  readonly syntax: BindingSyntax;
  readonly options = new Map<Container, ContainerOptions>();
  /** A binding's own `onActivation` handler. */
  readonly activations = new Map<Binding, Value>();
  /** The containers' `onActivation` handlers. */
  readonly handlers: { container: Container; token: Value; handler: Value }[] = [];
  private readonly decorators: Decorators;
  private readonly classPoints: ClassPoints;
  /** The bindings that autobinding would make. */
  private readonly probed = new Map<Value, Binding>();

  constructor(
    private readonly runtime: Runtime,
    version: string | undefined,
  ) {
    this.behaviour = behaviourOf(version);
    this.decorators = new Decorators(runtime, this.behaviour);
    this.classPoints = new ClassPoints(runtime.evaluator, this.decorators.records, this.behaviour);
    this.syntax = new BindingSyntax(runtime, this);
  }

  exports(): Record<string, Value> {
    return { ...this.decorators.exports(), ...classes(this.runtime, this) };
  }

  optionsOf(container: Container): ContainerOptions {
    return this.options.get(container) ?? DEFAULTS;
  }

  isDecorated(type: Value): boolean {
    return this.decorators.records.has(type);
  }

  /** The scope that `@injectable()` names. */
  declaredScope(type: Value): Bean['scope'] | undefined {
    // Reading metadata applies the decorators of a package's class, which otherwise wait.
    if (type instanceof ObjectValue) this.runtime.evaluator.metadata.ownKeys(type);
    return this.behaviour.isLegacy ? undefined : scopeOf(this.decorators.records.get(type)?.scope);
  }

  /** From version 7 on, `to()` itself throws for a class whose metadata is incomplete. */
  checkAsBound(binding: Binding): void {
    if (binding.form !== 'class' || this.behaviour.isLegacy) return;
    const points = this.pointsOfClass(binding, binding.container, false);
    if (!Array.isArray(points)) {
      this.runtime.faults.raise({ kind: 'defect', defect: points, path: [] });
    }
  }

  select(request: Request, isProbe: boolean): Selection {
    const { containers } = this.runtime;
    const { container, point } = request;
    const bound = this.autobindIfUnbound(request, isProbe);
    const selection = this.filter(
      request,
      bound ?? containers.visible(container, point.token, point.chained && point.multiple),
    );
    const autobinds =
      !this.behaviour.isLegacy && (request.autobinds ?? this.optionsOf(container).autobinds);
    if (selection.matches.length > 0 || !autobinds || !(point.token instanceof FunctionValue)) {
      return selection;
    }
    return { ...selection, matches: this.autobind(container, point.token, isProbe) };
  }

  /** Version 6 binds in the container that is asked. Later ones bind in the topmost that autobinds. */
  autobindIfUnbound(
    { container, point: { token } }: Request,
    isProbe: boolean,
  ): Match[] | undefined {
    if (
      !(token instanceof FunctionValue) ||
      this.runtime.containers.visible(container, token).length > 0
    ) {
      return undefined;
    }
    const candidates = this.behaviour.isLegacy ? [container] : [...ancestryOf(container)];
    const owner = candidates.findLast((each) => this.optionsOf(each).autobinds);
    return owner && this.autobind(owner, token, isProbe);
  }

  /** Applies the bindings' constraints. */
  filter(request: Request, all: Match[]): Selection {
    const { point } = request;
    const mayBeEmpty =
      point.optional === true || (point.multiple === true && !this.behaviour.isLegacy);
    const selection: Selection = { matches: [], passedOver: [], reach: Reach.Nothing, mayBeEmpty };
    for (const match of all) {
      const { binding } = match;
      const verdict = point.ignoresConstraints
        ? undefined
        : binding.constraint?.test(request, binding);
      const { matches = true, reach = Reach.Nothing } = verdict ?? {};
      selection.reach = Math.max(selection.reach, reach);
      if (matches === false) selection.passedOver.push(binding);
      else selection.matches.push(matches === true ? match : { ...match, uncertainty: matches });
    }
    return selection;
  }

  selfBinding(container: Container, type: Value): Binding {
    const { evaluator, containers } = this.runtime;
    const scope = this.declaredScope(type) ?? this.optionsOf(container).scope;
    const definition = {
      form: 'class',
      kind: 'Instance',
      target: type,
      scope,
      written: 'autobinding of {class}',
    } as const;
    const draft = containers.draft(
      { container, location: evaluator.locate(type) },
      type,
      definition,
    );
    return { ...draft, isImplicit: true };
  }

  pointsOf({ binding, request }: Frame): Point[] | Defect {
    const { form, target, added, points = [] } = binding;
    if (form === 'class') return this.pointsOfClass(binding, request.container, true);
    if (form !== 'alias') {
      return points.map((point) => ({
        ...point,
        token: unwrapped(this.runtime.evaluator, point.token),
      }));
    }
    const point = plainPoint(target, 'toService', added.location);
    // From version 7 on, an alias passes the whole request on to its target.
    const { name, tags, multiple, optional, chained } = request.point;
    return [
      this.behaviour.isLegacy ? point : { ...point, name, tags, multiple, optional, chained },
    ];
  }

  create(frame: Frame, points: Point[], values: Value[]): Value {
    const { binding, request } = frame;
    const owners = [...ancestryOf(request.container)];
    const handlers = this.handlers
      .filter(({ container, token }) => token === binding.token && owners.includes(container))
      .map(({ handler }) => handler);
    const own = this.activations.get(binding);
    const activate = (value: Value, handler: Value): Value =>
      this.then(value, (settled) =>
        this.runtime.evaluator.invokeNested(handler, [this.contextFor(frame), settled]),
      );
    return [...(own ? [own] : []), ...handlers].reduce(
      activate,
      this.valueOf(frame, points, values),
    );
  }

  callFunction(binding: Binding, container: Container): Value {
    const point = plainPoint(binding.token, '', undefined);
    return this.valueOf({ binding, request: { container, point } }, [], []);
  }

  private valueOf(frame: Frame, points: ClassPoint[], values: Value[]): Value {
    const { evaluator } = this.runtime;
    const { form, target, points: parameters } = frame.binding;
    if (form === 'value') return target;
    if (form === 'alias') return values[0];
    const args = argumentsOf(points, values);
    if (form === 'factory') {
      return evaluator.invokeNested(target, parameters ? args : [this.contextFor(frame)]);
    }
    const instance = evaluator.constructNested(
      target,
      this.behaviour.isLegacy ? args : withGaps(points, args),
    );
    if (!(instance instanceof ObjectValue)) return instance;
    for (const [index, { key, optional }] of points.entries()) {
      if (key !== undefined && !(optional && values[index] === undefined)) {
        evaluator.write(instance, key, values[index]);
      }
    }
    const initialize = (before: Value, name: Value): Value =>
      this.then(before, () => {
        const method =
          typeof name === 'string' || typeof name === 'symbol'
            ? evaluator.read(instance, name)
            : undefined;
        return this.then(method && evaluator.invokeNested(method, [], instance), () => instance);
      });
    return this.classPoints.initializersOf(target).reduce(initialize, instance);
  }

  private then(value: Value, next: (settled: Value) => Value): Value {
    return value instanceof PromiseValue
      ? this.runtime.evaluator.after([value], ([settled]) => next(settled))
      : next(value);
  }

  /** What a binding's function or activation handler is given. */
  private contextFor(frame: Frame): Value {
    const { evaluator } = this.runtime;
    const { container } = frame.request;
    if (this.behaviour.isLegacy) {
      const objects = new RequestObjects(evaluator, true);
      return objects.computed({
        container: () => container.object,
        currentRequest: () => objects.of(frame),
      });
    }
    const methods = Object.entries(lookUpMethods(this.runtime, this, true)).map(
      ([name, method]) => [name, (...args: Value[]): Value => method(container, ...args)],
    );
    return libraryObject(evaluator, functionsOf(evaluator, Object.fromEntries(methods)));
  }

  private pointsOfClass(binding: Binding, asked: Container, unwraps: boolean): Point[] | Defect {
    const { evaluator } = this.runtime;
    const { target, added } = binding;
    if (target instanceof Unknown) return [unknownPoint(target.cause, added.location)];
    if (!(target instanceof FunctionValue)) return notAClass(evaluator, binding);
    const points = this.classPoints.of(target, this.optionsOf(asked).checksBase);
    if (!unwraps || !Array.isArray(points)) return points;
    return points.map((point) => ({ ...point, token: unwrapped(evaluator, point.token) }));
  }

  private autobind(holder: Container, type: Value, isProbe: boolean): Match[] {
    const { containers } = this.runtime;
    const known = isProbe ? this.probed.get(type) : undefined;
    const binding = known ?? this.selfBinding(holder, type);
    if (isProbe) this.probed.set(type, binding);
    else containers.insert(binding);
    return [{ binding, holder, uncertainty: undefined }];
  }
}

/** Version 6 leaves an `@unmanaged()` parameter out of the arguments. Later ones pass `undefined`. */
function withGaps(points: Point[], args: Item[]): Item[] {
  const indices = points.flatMap(({ index }) => index ?? []);
  if (indices.length !== args.length) return args;
  const length = Math.max(0, ...indices.map((index) => index + 1));
  return Array.from({ length }, (_, index) => args[indices.indexOf(index)]);
}
