import type { UnknownCause } from '../../model/index.js';
import type { Heap } from './heap.js';
import { ObjectValue, type Key, type Property } from './object.js';
import type { Value } from './value.js';

/** The traps that property access calls. A proxy with any other trap is not modelled. */
export type Trap = 'get' | 'set' | 'has';

/** A `Proxy`. It has no state of its own: whatever no trap handles goes to its target. */
export class ProxyValue extends ObjectValue {
  constructor(
    readonly target: ObjectValue,
    readonly handler: ObjectValue,
  ) {
    super(target.heap, target.prototype);
    for (const field of ['prototype', 'unknownProperties', 'frozen', 'extensible'] as const) {
      Object.defineProperty(this, field, {
        get: () => target[field],
        set: (value: unknown) => Reflect.set(target, field, value),
      });
    }
  }

  override getOwn(key: Key): Property | undefined {
    return this.target.getOwn(key);
  }

  override ownKeys(): Key[] {
    return this.target.ownKeys();
  }

  override define(key: Key, property: Property): void {
    this.target.define(key, property);
  }

  override remove(key: Key): void {
    this.target.remove(key);
  }

  override setPrototype(prototype: ObjectValue | null): void {
    this.target.setPrototype(prototype);
  }

  override contents(): Value[] {
    return [this.target, this.handler];
  }

  override invalidate(cause: UnknownCause): void {
    this.target.invalidate(cause);
  }
}

/** A proxy whose target is not resolved until the proxy is used. */
export class LazyProxy extends ObjectValue {
  constructor(
    heap: Heap,
    readonly target: () => Value,
  ) {
    super(heap, null);
    this.safeFromUnknownCode = true;
  }
}
