import type { ErrorName, Realm } from '../builtins/realm.js';
import { ArrayValue, BoxedValue, NativeFunction, ObjectValue } from '../values/index.js';
import type { Heap, Item, NativeBehaviour, Primitive, Value } from '../values/index.js';
import type { Budget } from './budget.js';

/** Creates values on one run's heap, with that run's prototypes. */
export class Factory {
  constructor(
    private readonly heap: Heap,
    private readonly realm: Realm,
    private readonly budget: Budget,
  ) {}

  instance(prototype: ObjectValue | null): ObjectValue {
    return new ObjectValue(this.heap, prototype);
  }

  error(name: ErrorName, message: string): ObjectValue {
    const error = this.instance(this.realm.errors[name]);
    error.put('message', message, false);
    return error;
  }

  object(entries: Iterable<readonly [string, Value]> = []): ObjectValue {
    const object = this.instance(this.realm.object);
    for (const [key, value] of entries) object.put(key, value);
    return object;
  }

  array(items: Item[]): ArrayValue {
    this.budget.allocate('array', items.length);
    return new ArrayValue(this.realm.array, items);
  }

  boxed(primitive: NonNullable<Primitive>): BoxedValue {
    return new BoxedValue(this.realm.prototypeOf(primitive), primitive);
  }

  native(name: string, behaviour: NativeBehaviour): NativeFunction {
    return new NativeFunction(this.realm.function, name, behaviour);
  }
}
