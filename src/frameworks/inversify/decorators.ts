// InversifyJS's decorators, and what they record about a class.
import { ArrayValue, FunctionValue, itemAt, ObjectValue } from '../../evaluator/index.js';
import type { Key, Value } from '../../evaluator/index.js';
import type { Location } from '../../model/index.js';
import type { Runtime } from '../binders/dialect.js';
import type { Defect } from '../binders/faults.js';
import { functionsOf, maySet, optionOf, plainFunction } from '../binders/natives.js';
import { lineageOf } from '../binders/parameters.js';
import { tokenName } from '../loading/tokens.js';
import type { Behaviour } from './version.js';

/** What the decorators of one parameter or property say. */
export interface Element {
  /** Absent if it has only decorators such as `@named()`, which give no token. */
  kind?: 'single' | 'multiple' | 'unmanaged';
  token?: Value;
  name?: Value;
  tags?: ReadonlyMap<Value, Value>;
  optional?: boolean;
  chained?: boolean;
  location?: Location;
}

/** A class's own metadata. */
export interface ClassRecord {
  isInjectable: boolean;
  scope?: Value;
  parameters: Map<number, Element>;
  properties: Map<Key, Element>;
  postConstruct: Value[];
  /** The classes whose points it takes over, nearest last. */
  bases: { type: Value; parameters: boolean; properties: boolean }[];
}

export class Decorators {
  readonly records = new Map<Value, ClassRecord>();

  constructor(
    private readonly runtime: Runtime,
    private readonly behaviour: Behaviour,
  ) {}

  exports(): Record<string, Value> {
    const { evaluator } = this.runtime;
    const tagged = (key: Value, value: Value): Value =>
      this.onElement(({ tags = [] }) =>
        key === 'named' && this.behaviour.isLegacy
          ? { name: value }
          : { tags: new Map([...tags, [key, value]]) },
      );
    return functionsOf(evaluator, {
      injectable: (scope) => this.onClass((type) => this.markInjectable(type, scope)),
      inject: (token) => this.injecting('single', token),
      multiInject: (token, options) =>
        this.injecting('multiple', token, maySet(optionOf(evaluator, options, 'chained'))),
      named: (name) => this.onElement(() => ({ name })),
      tagged,
      optional: () => this.onElement(() => ({ optional: true })),
      unmanaged: () => this.onElement(() => ({ kind: 'unmanaged' })),
      targetName: () => this.onElement(() => ({})),
      createTaggedDecorator: (metadata) =>
        this.combined(this.listOf(metadata).map((each) => this.fromMetadata(each, tagged))),
      postConstruct: () =>
        plainFunction(
          evaluator,
          '',
          (target, key) => void this.recordOf(this.classOf(target)).postConstruct.push(key),
        ),
      preDestroy: () => this.combined([]),
      injectFromBase: (options) => this.inheriting(options, 1),
      injectFromHierarchy: (options) => this.inheriting(options, Infinity),
      decorate: (decorators, type, member) => void this.decorate(decorators, type, member),
    });
  }

  private recordOf(type: Value): ClassRecord {
    const record = this.records.get(type) ?? {
      isInjectable: false,
      parameters: new Map(),
      properties: new Map(),
      postConstruct: [],
      bases: [],
    };
    this.records.set(type, record);
    return record;
  }

  private markInjectable(type: Value, scope: Value): void {
    const { evaluator } = this.runtime;
    Object.assign(this.recordOf(type), { isInjectable: true, scope });
    // Libraries test for this key to see whether a class is decorated already.
    if (type instanceof ObjectValue) {
      evaluator.metadata.define('inversify:paramtypes', evaluator.array([]), type);
    }
  }

  private injecting(kind: Element['kind'], token: Value, chained?: boolean): Value {
    const { evaluator, faults } = this.runtime;
    const location = evaluator.ownCallSite;
    return this.onElement((_, type) => {
      if (token !== undefined || !this.behaviour.isLegacy) {
        return { kind, token, chained, location };
      }
      const name = tokenName(evaluator, type);
      const defect = {
        code: 'undefined-dependency',
        key: ['undefined', name],
        message: `@inject() in ${name} is given undefined, so loading this file throws.`,
        help: 'Check the name of the token, and that it is defined before this file runs.',
        ifUndefined: '@inject() throws',
        location,
      } satisfies Defect;
      return { kind, token: faults.raise({ kind: 'defect', defect, path: [] }), location };
    });
  }

  private fromMetadata(metadata: Value, tagged: (key: Value, value: Value) => Value): Value {
    const [key, value] = ['key', 'value'].map((name) =>
      optionOf(this.runtime.evaluator, metadata, name),
    );
    if (key === 'inject' || key === 'multi_inject') {
      return this.injecting(key === 'inject' ? 'single' : 'multiple', value);
    }
    return key === 'optional' ? this.onElement(() => ({ optional: true })) : tagged(key, value);
  }

  private inheriting(options: Value, levels: number): Value {
    const isOn = (key: string): boolean => optionOf(this.runtime.evaluator, options, key) !== false;
    const parts = {
      parameters: isOn('extendConstructorArguments'),
      properties: isOn('extendProperties'),
    };
    return this.onClass((type) => {
      const bases = lineageOf(type)
        .slice(1, 1 + levels)
        .reverse();
      this.recordOf(type).bases.push(...bases.map((base) => ({ type: base, ...parts })));
    });
  }

  private decorate(decorators: Value, type: Value, member: Value): void {
    const { evaluator } = this.runtime;
    const holder = this.behaviour.isLegacy ? type : optionOf(evaluator, type, 'prototype');
    const onMember = typeof member === 'number' ? [type, undefined, member] : [holder, member];
    for (const decorator of this.listOf(decorators)) {
      evaluator.invoke(decorator, member === undefined ? [type] : onMember);
    }
  }

  private listOf(value: Value): Value[] {
    return value instanceof ArrayValue
      ? value.items.map((_, index) => itemAt(value.items, index))
      : [value];
  }

  private combined(decorators: Value[]): Value {
    const { evaluator } = this.runtime;
    return plainFunction(evaluator, '', (...args) => {
      for (const decorator of decorators) evaluator.invoke(decorator, args);
      return undefined;
    });
  }

  private onClass(apply: (type: Value) => void): Value {
    return plainFunction(this.runtime.evaluator, '', (type) => {
      apply(type);
      return this.behaviour.isLegacy ? type : undefined;
    });
  }

  private onElement(change: (element: Element, type: Value) => Element): Value {
    const { evaluator } = this.runtime;
    const location = evaluator.ownCallSite;
    return plainFunction(evaluator, '', (target, key, index) => {
      const type = this.classOf(target);
      const update = (element: Element = { location }): Element => ({
        ...element,
        ...change(element, type),
      });
      const { parameters, properties } = this.recordOf(type);
      if (typeof index === 'number') parameters.set(index, update(parameters.get(index)));
      else if (typeof key === 'string' || typeof key === 'symbol') {
        properties.set(key, update(properties.get(key)));
      }
      return undefined;
    });
  }

  /** A member's decorator is given the prototype. */
  private classOf(target: Value): Value {
    return target instanceof FunctionValue
      ? target
      : optionOf(this.runtime.evaluator, target, 'constructor');
  }
}
