import { ObjectValue, type Primitive } from '../values/index.js';

export const ERROR_NAMES = [
  'Error',
  'TypeError',
  'RangeError',
  'SyntaxError',
  'ReferenceError',
  'URIError',
] as const;

export type ErrorName = (typeof ERROR_NAMES)[number];

function prototype(parent: ObjectValue | null): ObjectValue {
  const created = new ObjectValue(parent);
  created.safeFromUnknownCode = true;
  return created;
}

/** The built-in prototypes of one evaluator. They are its own values, not the host's. */
export class Realm {
  readonly object = prototype(null);
  readonly function = prototype(this.object);
  readonly array = prototype(this.object);
  readonly iterator = prototype(this.object);
  readonly string = prototype(this.object);
  readonly number = prototype(this.object);
  readonly bigint = prototype(this.object);
  readonly boolean = prototype(this.object);
  readonly symbol = prototype(this.object);
  readonly regExp = prototype(this.object);
  readonly map = prototype(this.object);
  readonly set = prototype(this.object);
  readonly promise = prototype(this.object);
  private readonly error = prototype(this.object);
  readonly errors = Object.fromEntries(
    ERROR_NAMES.map((name) => [name, name === 'Error' ? this.error : prototype(this.error)]),
  ) as Record<ErrorName, ObjectValue>;

  prototypeOf(value: NonNullable<Primitive>): ObjectValue {
    return this[typeof value as 'string' | 'number' | 'bigint' | 'boolean' | 'symbol'];
  }
}
