// What `bind()` returns: `to…`, followed by scopes, constraints and handlers.
import { ArrayValue, itemAt, Unknown, WatchedObject } from '../../evaluator/index.js';
import type { Evaluator, ObjectValue, Value } from '../../evaluator/index.js';
import type { Bean, UnknownCause } from '../../model/index.js';
import { callAt } from '../../source/index.js';
import type { Place } from '../binders/containers.js';
import type { Runtime } from '../binders/dialect.js';
import { plainPoint, Reach } from '../binders/graph.js';
import type { Binding, Constraint, Definition, Point } from '../binders/graph.js';
import { libraryObject, maySet, modelled, optionOf, plainFunction } from '../binders/natives.js';
import { unknownPoint } from '../binders/parameters.js';
import { tokenName } from '../loading/tokens.js';
import { constraintMethods } from './constraints.js';
import type { Inversify } from './dialect.js';

export const SCOPES: Record<string, Bean['scope']> = {
  Singleton: 'singleton',
  Transient: 'transient',
  Request: 'request',
};

export function scopeOf(value: Value): Bean['scope'] | undefined {
  if (value instanceof Unknown) return 'unknown';
  return typeof value === 'string' ? SCOPES[value] : undefined;
}

interface Pending {
  place: Place;
  token: Value;
}

export class BindingSyntax {
  /** For each result of `getIdentifier()`, and each object that `to…` has returned. */
  readonly bindings = new Map<Value, Binding[]>();
  private readonly pending = new Map<Value, Pending>();
  private readonly toPrototype: ObjectValue;
  private readonly refiningPrototype: ObjectValue;

  constructor(
    private readonly runtime: Runtime,
    private readonly dialect: Inversify,
  ) {
    this.toPrototype = this.prototypeOf(this.pending, this.targets());
    this.refiningPrototype = this.prototypeOf(this.bindings, this.refinements());
  }

  bind(place: Place, token: Value): Value {
    const { evaluator, containers } = this.runtime;
    const object = evaluator.adopt(
      (prototype) => new WatchedObject(prototype.heap, this.toPrototype),
    );
    object.onEscape = (cause) => containers.noteEscape(place.container, cause);
    this.pending.set(object, { place, token });
    return object;
  }

  private prototypeOf<State>(
    states: Map<Value, State>,
    methods: Record<string, (state: State, ...args: Value[]) => Value>,
  ): ObjectValue {
    const { evaluator } = this.runtime;
    const entries = Object.entries(methods).map(([name, method]) => [
      name,
      modelled(evaluator, name, (self, args) => {
        const state = states.get(self);
        return state
          ? method(state, ...args)
          : evaluator.unknownResult({
              reason: 'unsupported',
              message: `beanscope does not follow this use of ${name}()`,
              location: evaluator.callSite,
            });
      }),
    ]);
    return libraryObject(evaluator, Object.fromEntries(entries));
  }

  private targets(): Record<string, (pending: Pending, ...args: Value[]) => Value> {
    const { evaluator } = this.runtime;
    const { dialect } = this;
    const as =
      (form: Definition['form'], kind: string, method: string, scope?: Bean['scope']) =>
      (pending: Pending, target: Value, points?: Point[]): Value =>
        this.add(pending, {
          form,
          kind,
          target,
          points,
          scope: scope ?? dialect.optionsOf(pending.place.container).scope,
          written: `bind({token}).${method}`,
        });
    const simple =
      (...args: Parameters<typeof as>) =>
      (pending: Pending, target: Value): Value =>
        as(...args)(pending, target);
    const toClass = (pending: Pending, type: Value, method: string): Value =>
      as('class', 'Instance', method, dialect.declaredScope(type))(pending, type);
    const autoFactory =
      (method: string) =>
      (pending: Pending, token: Value): Value => {
        const make = plainFunction(evaluator, '', (context) =>
          plainFunction(evaluator, '', (name) => {
            const container = evaluator.read(context, 'container');
            return evaluator.invoke(
              evaluator.read(container, method),
              [token, name].slice(0, method === 'get' ? 1 : 2),
              container,
            );
          }),
        );
        return as('factory', 'Factory', 'toAutoFactory(…)', 'singleton')(pending, make);
      };
    return {
      to: (pending, type) => toClass(pending, type, 'to({class})'),
      toSelf: (pending) => toClass(pending, pending.token, 'toSelf()'),
      toConstantValue: simple('value', 'ConstantValue', 'toConstantValue(…)', 'singleton'),
      toConstructor: simple('value', 'Constructor', 'toConstructor(…)', 'singleton'),
      toFunction: simple('value', 'Function', 'toFunction(…)', 'singleton'),
      toDynamicValue: simple('factory', 'DynamicValue', 'toDynamicValue(…)'),
      toFactory: simple('factory', 'Factory', 'toFactory(…)', 'singleton'),
      toProvider: simple('factory', 'Provider', 'toProvider(…)', 'singleton'),
      toAutoFactory: autoFactory('get'),
      toAutoNamedFactory: autoFactory('getNamed'),
      toResolvedValue: (pending, factory, list) =>
        as('factory', 'ResolvedValue', 'toResolvedValue(…)')(
          pending,
          factory,
          this.argumentPoints(list, pending),
        ),
      toService: (pending, target) =>
        void as(
          'alias',
          'ServiceRedirection',
          `toService(${tokenName(evaluator, target)})`,
          'transient',
        )(pending, target),
    };
  }

  private add({ place, token }: Pending, definition: Definition): Value {
    const { evaluator, containers } = this.runtime;
    const bindings = containers.bind(place, token, definition);
    for (const binding of bindings) this.dialect.checkAsBound(binding);
    const object = evaluator.adopt(
      (prototype) => new WatchedObject(prototype.heap, this.refiningPrototype),
    );
    // Unknown code may give it any constraint.
    object.onEscape = (cause) =>
      this.constrain(bindings, '…', () => ({ matches: cause, reach: Reach.Point }));
    this.bindings.set(object, bindings);
    return object;
  }

  private refinements(): Record<string, (bindings: Binding[], ...args: Value[]) => Value> {
    const { evaluator } = this.runtime;
    const changes: Record<string, (bindings: Binding[], ...args: Value[]) => void> = {
      getIdentifier: () => {},
      onDeactivation: () => {},
      onActivation: (bindings, handler) => {
        for (const binding of bindings) this.dialect.activations.set(binding, handler);
      },
    };
    for (const [name, scope] of Object.entries(SCOPES)) {
      changes[`in${name}Scope`] = (bindings) => {
        for (const binding of bindings) {
          binding.scope = this.doubtAbout(binding) ? 'unknown' : scope;
        }
      };
    }
    for (const [name, make] of Object.entries(
      constraintMethods(evaluator, this.dialect.behaviour.isLegacy),
    )) {
      changes[name] = (bindings, ...args) => {
        const written = evaluator.callSite && callAt(evaluator.project, evaluator.callSite);
        this.constrain(bindings, written ?? `${name}(…)`, make(...args));
      };
    }
    const entries = Object.entries(changes).map(([name, change]) => [
      name,
      (bindings: Binding[], ...args: Value[]): Value => {
        change(bindings, ...args);
        const next = evaluator.adopt(() => evaluator.instance(this.refiningPrototype));
        this.bindings.set(next, bindings);
        return next;
      },
    ]);
    return Object.fromEntries(entries);
  }

  private constrain(bindings: Binding[], written: string, test: Constraint['test']): void {
    const location = this.runtime.evaluator.ownCallSite;
    for (const binding of bindings) {
      const doubt = this.doubtAbout(binding);
      binding.constraint = {
        written,
        location,
        test: doubt ? () => ({ matches: doubt, reach: Reach.Point }) : test,
      };
    }
    this.runtime.containers.version += 1;
  }

  /** Set if the code that is running may be skipped although the binding is made. */
  private doubtAbout({ added }: Binding): UnknownCause | undefined {
    const { anyUncertainty } = this.runtime.evaluator;
    return anyUncertainty === added.uncertainty ? undefined : anyUncertainty;
  }

  /** The second argument of `toResolvedValue()`. */
  private argumentPoints(list: Value, { place }: Pending): Point[] {
    const { evaluator } = this.runtime;
    if (list instanceof Unknown) return [unknownPoint(list.cause, place.location)];
    const items = list instanceof ArrayValue ? list.items : [];
    return items.map((_, index): Point => {
      const item = itemAt(items, index);
      const location = evaluator.locateElement(list, index) ?? place.location;
      const base = { ...plainPoint(item, `argument ${index + 1}`, location), index };
      if (!evaluator.isPlainObject(item)) return base;
      const option = (key: string): Value => optionOf(evaluator, item, key);
      const tagList = option('tags');
      const tags = (tagList instanceof ArrayValue ? tagList.items : []).map((_tag, position) =>
        tagOf(evaluator, optionOf(evaluator, tagList, String(position))),
      );
      const [multiple, optional, chained] = ['isMultiple', 'optional', 'chained'].map((key) =>
        maySet(option(key)),
      );
      return {
        ...base,
        token: option('serviceIdentifier'),
        name: option('name'),
        tags: new Map(tags),
        multiple,
        optional,
        chained,
      };
    });
  }
}

/** Reads `{ key, value }`. */
export const tagOf = (evaluator: Evaluator, tag: Value): [Value, Value] => [
  optionOf(evaluator, tag, 'key'),
  optionOf(evaluator, tag, 'value'),
];
