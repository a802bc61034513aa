// The parts of NestJS's packages that are modelled by hand. Everything else in them is evaluated.
import { ObjectValue, Unknown } from '../../../evaluator/index.js';
import type { Evaluator, Key, Property, Value } from '../../../evaluator/index.js';
import type { PlaceholderIds } from '../tokens.js';

// These also match the deep import paths that an editor's auto-import may choose.
export const COMMON =
  /^@nestjs\/common(\/(decorators|interfaces|utils\/forward-ref)\b.*|\/utils)?$/;
export const CORE = /^@nestjs\/core(\/(constants|nest-factory)(\.js)?)?$/;
/** Swagger's decorators only add documentation, and evaluating them would double the run time. */
export const SWAGGER = '@nestjs/swagger';
/** An HTTP adapter sets up a web server, which has no part in the graph. */
export const HTTP_ADAPTER = /\/@nestjs\/platform-\w+\/adapters\/\w+-adapter\.js$/;
/** The files that generate NestJS's random names and keys. */
export const RANDOM_STRINGS =
  /\/@nestjs\/common\/utils\/random-string-generator\.util\.js$|\/node_modules\/uid\//;

export const GLOBAL_ENHANCERS = ['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER'];
export const CORE_CONSTANTS = Object.fromEntries(
  [...GLOBAL_ENHANCERS, 'REQUEST', 'INQUIRER'].map((token) => [token, token]),
);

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

/** Exports that do nothing when called, constructed, extended or used as decorators. */
export function inertExports(evaluator: Evaluator, what: string): Fallback {
  const cause = { reason: 'unsupported', message: `beanscope does not follow ${what}` } as const;
  const prototype = Object.assign(evaluator.object(), { unknownProperties: cause });
  const inert: ObjectValue = evaluator.native('', {
    invokeWithItems: (_, [target, , detail]) =>
      detail === undefined || !(target instanceof ObjectValue) ? inert : undefined,
    construct: (_, wanted) => evaluator.instance(wanted),
  });
  inert.put('prototype', prototype, false);
  inert.unknownProperties = cause;
  return () => ({ value: inert, enumerable: true });
}

export function randomStrings(evaluator: Evaluator, ids: PlaceholderIds): Record<string, Value> {
  const uid = evaluator.native('uid', { invoke: () => ids.uid() });
  return { uid, randomStringGenerator: uid };
}
