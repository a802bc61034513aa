import type { Property } from './object.js';
import { Unknown, type Item, type Value } from './value.js';

const NOT_EVALUATED = {
  reason: 'unsupported',
  message: 'a call into a package was not evaluated',
} as const;

/**
 * A use of a package that is evaluated when its result is first needed. Variables and properties
 * hide it, and give the result. It is an unknown only so that it is safe wherever else it ends up.
 */
export class Deferred extends Unknown {
  /** The deferred calls of its methods, oldest first. They may change it. */
  readonly methodCalls: Deferred[] = [];
  /** The deferred calls that are given it as an argument. They must see it before other code changes it. */
  readonly consumers: Deferred[] = [];
  /** Set once other code has had the result, and so may change it at any time. */
  isExposed = false;
  private result: Value;

  constructor(
    private work: (() => Value) | undefined,
    /** Its position among the deferred calls. It is 0 for a package itself, or a part of one. */
    readonly order = 0,
  ) {
    super(NOT_EVALUATED);
  }

  get value(): Value {
    this.isExposed = true;
    for (const consumer of this.consumers.splice(0)) consumer.valueAt(0);
    return this.valueAt(Infinity);
  }

  /** The result as the deferred call at this position has to see it. */
  valueAt(order: number): Value {
    const { work, methodCalls } = this;
    if (work) {
      this.work = undefined;
      this.result = new Unknown(NOT_EVALUATED);
      this.result = work();
    }
    for (let [call] = methodCalls; call && call.order < order; [call] = methodCalls) {
      methodCalls.shift();
      call.valueAt(0);
    }
    return this.result;
  }
}

export const valueAt = (value: Value, order: number): Value =>
  value instanceof Deferred ? value.valueAt(order) : value;

export const forced = <T extends Item>(item: T): T | Value =>
  item instanceof Deferred ? item.value : item;

export function propertyOf(value: Value, enumerable: boolean): Property {
  if (!(value instanceof Deferred)) return { value, enumerable };
  return {
    enumerable,
    get value(): Value {
      return value.value;
    },
  };
}
