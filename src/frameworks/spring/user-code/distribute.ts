import type { UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ContainerError, UnknownValue, type Exposed, type Plain } from './runtime.js';

export type ApiMethods = Exposed['methods'];

/**
 * Wraps methods that expect known arguments so that they accept unknown ones. The method is called
 * once for each value that the argument can have, and each call is uncertain. For example,
 * `getProperty(flag ? 'a' : 'b')` reads both keys. `onIncomplete` is called if the argument may
 * also have values other than its known alternatives.
 */
export function distributing(
  context: Context,
  methods: ApiMethods,
  onIncomplete?: (cause: UnknownCause) => void,
): ApiMethods {
  const apply = (method: ApiMethods[string], args: Plain[]): Plain => {
    const position = args.findIndex((argument) => argument instanceof UnknownValue);
    const argument = args[position];
    if (!(argument instanceof UnknownValue)) return method(...args) as Plain;
    const { cause, alternatives, complete } = argument;
    if (!complete) onIncomplete?.(cause);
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
