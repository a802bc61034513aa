import type { Location, UnknownCause } from '../../model/index.js';
import type ts from '../../source/typescript.cjs';
import type { ModuleRecord } from '../modules/module-record.js';
import type { Scope } from '../syntax/scope.js';
import { ObjectValue, type Key } from './object.js';
import type { Item, Value } from './value.js';

export abstract class FunctionValue extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    readonly name: string,
  ) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    this.properties.set('name', { value: name, enumerable: false, readOnly: true });
  }
}

export type FunctionNode = ts.FunctionLikeDeclaration;

/** A function written in the code that we read. */
export class Closure extends FunctionValue {
  constructor(
    prototype: ObjectValue,
    name: string,
    readonly node: FunctionNode,
    readonly scope: Scope,
    /** For a method: the object in whose prototype `super.x` looks. */
    readonly home?: ObjectValue,
  ) {
    super(prototype, name);
  }
}

export interface NativeBehaviour {
  invoke?: (self: Value, args: Value[]) => Value;
  /** In place of `invoke`, for a function that copes with arguments that are only possible. */
  invokeWithItems?: (self: Value, args: readonly Item[]) => Value;
  construct?: (args: Value[], prototype: ObjectValue) => Value;
  /** Whether it changes its receiver, or its first argument where it has none. */
  mutates?: 'self' | 'first';
}

/** A function that we model. Interpreted code can call it, but never reach its behaviour. */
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
 * A decorator that does nothing but carry metadata. When a function returns a marker, the call
 * becomes a marker around it, which is how a composed annotation keeps its name and attributes.
 */
export class Marker extends NativeFunction {
  constructor(
    prototype: ObjectValue,
    /** The function that was called to make it. A plain group of markers has none. */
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
  location: Location;
  /** Written for the standard decorator protocol, rather than the experimental one. */
  standard: boolean;
  /** Whether applying it can wait until something looks at the class. */
  canWait: boolean;
  applied: boolean;
  /** Set where it could not be evaluated or applied, or called something unknown. */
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
  /** The expressions that compiled code gives as `design:paramtypes` and `design:type <key>`. */
  readonly compiledMetadata = new Map<string, ts.Expression>();
  /** The file that was being loaded when the class was defined. */
  definedDuring: ModuleRecord | undefined;
  /** The class that one of its decorators has returned in its place. */
  replacement: ClassValue | undefined;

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

  /** Itself, then its ancestors. */
  get lineage(): ClassValue[] {
    return [this, ...(this.parent instanceof ClassValue ? this.parent.lineage : [])];
  }
}
