import type { Location, UnknownCause } from '../../model/index.js';
import { parametersOf, perNode } from '../../source/syntax.js';
import type ts from '../../source/typescript.cjs';
import type { Scope } from '../syntax/scope.js';
import { ObjectValue, type Key, type Properties, type Property } from './object.js';
import type { Item, Value } from './value.js';

const nameProperty = (value: string): Property => ({ value, enumerable: false, readOnly: true });

export abstract class FunctionValue extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    readonly name: string,
    properties: Properties = new Map([['name', nameProperty(name)]]),
  ) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    this.useProperties(properties);
  }
}

export type FunctionNode = ts.FunctionLikeDeclaration;

const propertiesByName = perNode<FunctionNode, Map<string, Properties>>(() => new Map());

/** `name` and `length`. All closures of one function share them, since few ever change. */
function initialProperties(node: FunctionNode, name: string): Properties {
  const byName = propertiesByName(node);
  let properties = byName.get(name);
  if (!properties) {
    const parameters = parametersOf(node);
    const required = parameters.findIndex((each) => each.initializer ?? each.dotDotDotToken);
    const length = { value: required < 0 ? parameters.length : required, enumerable: false };
    properties = new Map([
      ['name', nameProperty(name)],
      ['length', length],
    ]);
    byName.set(name, properties);
  }
  return properties;
}

/** A function that is defined in interpreted code. */
export class Closure extends FunctionValue {
  constructor(
    prototype: ObjectValue,
    name: string,
    readonly node: FunctionNode,
    readonly scope: Scope,
    /** For a method: the object that it is defined on. `super.x` reads from its prototype. */
    readonly home?: ObjectValue,
  ) {
    super(prototype, name, initialProperties(node, name));
  }
}

export interface NativeBehaviour {
  invoke?: (self: Value, args: Value[]) => Value;
  /** Replaces `invoke` for a function that can handle uncertain arguments. */
  invokeWithItems?: (self: Value, args: readonly Item[]) => Value;
  construct?: (args: Value[], prototype: ObjectValue) => Value;
  /**
   * What the function changes: `this` or its first argument. If the call cannot be evaluated, that
   * object is invalidated.
   */
  mutates?: 'self' | 'first';
}

/** A modelled function. Interpreted code can call it, but cannot access the host code behind it. */
export class NativeFunction extends FunctionValue {
  constructor(
    prototype: ObjectValue,
    name: string,
    readonly behaviour: NativeBehaviour,
  ) {
    super(prototype, name);
  }
}

/**
 * A decorator that only carries metadata. When a named function returns a marker, the result is
 * wrapped in another marker that records the function and its arguments. This is how a composed
 * annotation keeps its own name and attributes.
 */
export class Marker extends NativeFunction {
  constructor(
    prototype: ObjectValue,
    /** The function whose call created the marker. Absent for a plain group of markers. */
    readonly type: FunctionValue | undefined,
    readonly attributes: ReadonlyMap<string, Value>,
    readonly parts: readonly Item[],
    readonly location: Location | undefined,
  ) {
    super(prototype, '', { invoke: () => undefined });
  }
}

/** One decorator on a class, on one of its members, or on a parameter. */
export interface DecoratorUse {
  /** The member's key. Absent for the class itself and for its constructor's parameters. */
  key?: string;
  isStatic: boolean;
  parameterIndex?: number;
  /** Absent if compiled code has evaluated it already. */
  expression?: ts.Expression;
  location: Location;
  /** Whether it uses the standard decorator protocol, rather than the experimental one. */
  standard: boolean;
  /** Whether it can be deferred until the class is instantiated or its metadata is read. */
  canWait: boolean;
  applied: boolean;
  /** Set if the decorator could not be evaluated or applied, or if it called unknown code. */
  failure?: UnknownCause;
  /** Evaluates the decorator's expression, once. */
  value(): Value;
}

export class ClassValue extends FunctionValue {
  /** In source order. */
  readonly decorators: DecoratorUse[] = [];
  readonly fields: { key: Key; node: ts.PropertyDeclaration }[] = [];
  /** The classes of the namespace that is merged with it. */
  readonly nested: ClassValue[] = [];
  /**
   * In compiled code: the metadata expressions, keyed `design:paramtypes` or `design:type <key>`.
   */
  readonly compiledMetadata = new Map<string, ts.Expression>();
  /** The class that a decorator returned to replace this one. */
  replacement: ClassValue | undefined;
  /** Set by a modelled decorator that supplies the constructor's missing arguments. */
  completeArguments: ((given: readonly Item[]) => readonly Item[]) | undefined;

  constructor(
    prototype: ObjectValue,
    name: string,
    readonly node: ts.ClassLikeDeclaration,
    readonly scope: Scope,
    /** The value after `extends`. */
    readonly parent: Value,
    readonly instancePrototype: ObjectValue,
  ) {
    super(prototype, name);
  }

  /** This class, followed by its ancestors. */
  get lineage(): ClassValue[] {
    return [this, ...(this.parent instanceof ClassValue ? this.parent.lineage : [])];
  }
}
