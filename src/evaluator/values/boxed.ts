import { isArrayIndex, ObjectValue, type Key, type Property } from './object.js';
import type { Primitive } from './value.js';

/** The result of `Object(primitive)`. */
export class BoxedValue extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    readonly primitive: Primitive,
  ) {
    super(prototype.heap, prototype);
  }

  override getOwn(key: Key): Property | undefined {
    const { primitive } = this;
    if (typeof primitive !== 'string') return super.getOwn(key);
    if (key === 'length') return { value: primitive.length, enumerable: false, readOnly: true };
    const unit = isArrayIndex(key) ? primitive[Number(key)] : undefined;
    return unit ? { value: unit, enumerable: true, readOnly: true } : super.getOwn(key);
  }

  override ownKeys(): Key[] {
    const { primitive } = this;
    const own = typeof primitive === 'string' ? Reflect.ownKeys(Object(primitive)) : [];
    return [...own, ...super.ownKeys()];
  }
}
