// The exports of a package that is modelled in part. The rest comes from its installed files.
import { ObjectValue, Unknown } from '../../evaluator/index.js';
import type { Evaluator, Key, Property, Value } from '../../evaluator/index.js';

export interface Fallback {
  (key: string): Property | undefined;
  /** The keys that it has, if they can be listed. */
  keys?(): Key[];
}

/** An object whose own properties come first, and whose others come from a function. */
class LayeredObject extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    private readonly fallback: Fallback,
  ) {
    super(prototype.heap, prototype);
  }

  override getOwn(key: Key): Property | undefined {
    const own = super.getOwn(key);
    return own || typeof key !== 'string' ? own : this.fallback(key);
  }

  override ownKeys(): Key[] {
    return [...new Set([...super.ownKeys(), ...(this.fallback.keys?.() ?? [])])];
  }
}

export function layered(
  evaluator: Evaluator,
  modelled: Record<string, Value>,
  fallback: Fallback,
): ObjectValue {
  return evaluator.adopt((prototype) => {
    const object = new LayeredObject(prototype, fallback);
    for (const [key, value] of Object.entries(modelled)) object.put(key, value);
    return object;
  });
}

/** The exports of an installed file, or unknowns if the specifier leads to none. */
export function installedExports(
  evaluator: Evaluator,
  specifier: string,
  file: string | undefined,
): Fallback {
  const message = `the import of '${specifier}' cannot be resolved`;
  const load = (): Value =>
    file
      ? evaluator.exportsOf(file)
      : new Unknown({ reason: 'unresolved-import', message, specifier });
  const read: Fallback = (key) => {
    const exports = load();
    return exports instanceof ObjectValue
      ? exports.getOwn(key)
      : { value: exports, enumerable: true };
  };
  read.keys = (): Key[] => {
    const exports = load();
    return exports instanceof ObjectValue ? exports.ownKeys() : [];
  };
  return read;
}
