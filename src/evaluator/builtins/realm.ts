import { ObjectValue, type Heap, type Primitive } from '../values/index.js';

export const ERROR_NAMES = [
  'Error',
  'TypeError',
  'RangeError',
  'SyntaxError',
  'ReferenceError',
  'URIError',
] as const;

export type ErrorName = (typeof ERROR_NAMES)[number];

/** The built-in prototypes of one run. They are interpreted values, separate from the host's. */
export class Realm {
  readonly object = this.prototype(null);
  readonly function = this.prototype(this.object);
  readonly array = this.prototype(this.object);
  readonly iterator = this.prototype(this.object);
  readonly string = this.prototype(this.object);
  readonly number = this.prototype(this.object);
  readonly bigint = this.prototype(this.object);
  readonly boolean = this.prototype(this.object);
  readonly symbol = this.prototype(this.object);
  readonly regExp = this.prototype(this.object);
  readonly map = this.prototype(this.object);
  readonly set = this.prototype(this.object);
  readonly promise = this.prototype(this.object);
  readonly url = this.prototype(this.object);
  private readonly error = this.prototype(this.object);
  readonly errors = Object.fromEntries(
    ERROR_NAMES.map((name) => [name, name === 'Error' ? this.error : this.prototype(this.error)]),
  ) as Record<ErrorName, ObjectValue>;

  constructor(private readonly heap: Heap) {}

  prototypeOf(value: NonNullable<Primitive>): ObjectValue {
    return this[typeof value as 'string' | 'number' | 'bigint' | 'boolean' | 'symbol'];
  }

  private prototype(parent: ObjectValue | null): ObjectValue {
    const created = new ObjectValue(this.heap, parent);
    created.safeFromUnknownCode = true;
    return created;
  }
}
