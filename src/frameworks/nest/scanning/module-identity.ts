import {
  ArrayValue,
  ClassValue,
  Closure,
  FunctionValue,
  ObjectValue,
  Unknown,
} from '../../../evaluator/index.js';
import type { Item } from '../../../evaluator/index.js';

const MAX_VALUES = 20_000;

/** Identifies dynamic modules by their contents, as NestJS 10 and earlier do with a deep hash. */
export class StructuralKeys {
  private readonly numbers = new Map<unknown, number>();

  keyOf(type: FunctionValue, dynamic: ObjectValue): string {
    const parts: string[] = [String(this.numberOf(type))];
    const stack: Item[] = [dynamic];
    const seen = new Set<ObjectValue>();
    while (stack.length > 0) {
      if (parts.length > MAX_VALUES) return String(this.numberOf(dynamic));
      const value = stack.pop();
      if (!(value instanceof ObjectValue) || value instanceof FunctionValue || seen.has(value)) {
        parts.push(this.describe(value));
      } else if (value instanceof ArrayValue) {
        parts.push(`[${value.items.length}`);
        stack.push(...value.items);
      } else {
        seen.add(value);
        const keys = value
          .ownKeys()
          .filter((key) => typeof key === 'string' && value.getOwn(key)?.value !== undefined);
        parts.push(`{${keys.join()}`);
        stack.push(...keys.map((key) => value.getOwn(key)?.value));
      }
    }
    return JSON.stringify(parts);
  }

  private describe(value: Item): string {
    // `mixin()` gives a class another name.
    if (value instanceof ClassValue) return String(value.getOwn('name')?.value);
    // Functions with the same source are equal, whatever variables they capture.
    if (value instanceof Closure) return `function ${this.numberOf(value.node)}`;
    // Unknowns from the same location are assumed to be equal.
    if (value instanceof Unknown) return `unknown ${JSON.stringify(value.cause.location)}`;
    return typeof value === 'object' && value !== null
      ? 'object'
      : `${typeof value} ${String(value)}`;
  }

  private numberOf(thing: unknown): number {
    const number = this.numbers.get(thing) ?? this.numbers.size;
    this.numbers.set(thing, number);
    return number;
  }
}
