import type { UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ContainerError, UnknownValue, type Exposed, type Plain } from './runtime.js';

export type ApiMethods = Exposed['methods'];

/**
 * Lets methods that expect known arguments take uncertain ones: each is called, as a mere
 * possibility, with every value that the argument can have. `onOpen` hears of an argument that
 * can be anything.
 */
export function distributing(
  context: Context,
  methods: ApiMethods,
  onOpen?: (cause: UnknownCause) => void,
): ApiMethods {
  const apply = (method: ApiMethods[string], args: Plain[]): Plain => {
    const position = args.findIndex((argument) => argument instanceof UnknownValue);
    const argument = args[position];
    if (!(argument instanceof UnknownValue)) return method(...args) as Plain;
    const { cause, alternatives, complete } = argument;
    if (!complete) onOpen?.(cause);
    const results = alternatives.flatMap((each): Plain[] => {
      try {
        return [context.under(cause, () => apply(method, args.with(position, each)))];
      } catch (error) {
        if (error instanceof ContainerError) return [];
        throw error;
      }
    });
    return new UnknownValue(cause, results, complete && results.length > 0);
  };
  return Object.fromEntries(
    Object.entries(methods).map(([name, method]) => [name, (...args) => apply(method, args)]),
  );
}
