// Helpers for building the modelled objects of a container library.
import { itemAt, ObjectValue, truthOf, Unknown } from '../../evaluator/index.js';
import type { Evaluator, NativeFunction, Value } from '../../evaluator/index.js';
import type { Containers } from './containers.js';
import type { Container } from './graph.js';

export type Methods<Self> = Record<string, (self: Self, ...args: Value[]) => Value>;

/** How many arguments to pass on from a list of unknown length. No modelled function takes more. */
const MAX_ARGUMENTS = 3;

/** A function that gets an unknown for each argument that may be absent. */
export function modelled(
  evaluator: Evaluator,
  name: string,
  invoke: (self: Value, args: Value[]) => Value,
): NativeFunction {
  return evaluator.native(name, {
    invokeWithItems: (self, items) => {
      const isExact = items.every((item, index) => item === itemAt(items, index));
      const length = isExact ? items.length : Math.max(items.length, MAX_ARGUMENTS);
      return invoke(
        self,
        Array.from({ length }, (_, index) => itemAt(items, index)),
      );
    },
  });
}

export const plainFunction = (
  evaluator: Evaluator,
  name: string,
  invoke: (...args: Value[]) => Value,
): NativeFunction => modelled(evaluator, name, (_, args) => invoke(...args));

export function functionsOf(
  evaluator: Evaluator,
  functions: Record<string, (...args: Value[]) => Value>,
): Record<string, NativeFunction> {
  return Object.fromEntries(
    Object.entries(functions).map(([name, invoke]) => [
      name,
      plainFunction(evaluator, name, invoke),
    ]),
  );
}

/** An object of the library's own, which unknown code leaves unchanged. */
export function libraryObject(
  evaluator: Evaluator,
  properties: Record<string, Value>,
): ObjectValue {
  return evaluator.adopt(() => evaluator.object(Object.entries(properties)));
}

/** The prototype of a library's containers. Its other members are unknown. */
export function containerPrototype(
  evaluator: Evaluator,
  containers: Containers,
  methods: Methods<Container>,
): ObjectValue {
  const cause = {
    reason: 'unsupported',
    message: 'beanscope does not follow this use of a container',
  } as const;
  const entries = Object.entries(methods).map(([name, method]) => [
    name,
    modelled(evaluator, name, (self, args) => {
      const container = containers.of(self);
      if (container) return method(container, ...args);
      // As for a proxy of a container: the call may have changed any of them.
      const unknown =
        self instanceof Unknown ? self.cause : { ...cause, location: evaluator.callSite };
      for (const each of containers.all) containers.noteEscape(each, unknown);
      return evaluator.unknownResult(unknown);
    }),
  ]);
  return libraryObject(evaluator, Object.fromEntries(entries));
}

/** A property of an options object that may be absent. */
export function optionOf(evaluator: Evaluator, options: Value, key: string): Value {
  return options instanceof ObjectValue || options instanceof Unknown
    ? evaluator.read(options, key)
    : undefined;
}

/** Whether a flag is set, or may be. */
export const maySet = (flag: Value): boolean => truthOf(flag) !== false;
