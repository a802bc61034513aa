// Resolves `@Value` and XML values: expands placeholders, evaluates expressions, then converts to the declared type.
import { withoutPath, type Location } from '../../../model/index.js';
import { typeText, type Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Resolved } from '../environment/environment.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { evaluateTemplate, hasExpression } from '../expressions/index.js';
import { textOf } from '../expressions/operations.js';
import { aggregateOf, itemsIn, scalarOf, UNCONVERTIBLE } from '../properties/conversion.js';
import { Fields, UnknownValue, type Plain } from '../user-code/runtime.js';

export interface ValueTarget {
  /** Such as `mailer (field port)`. */
  subject: string;
  /** The name of the bean that gets the value. */
  bean: string;
  location: Location | undefined;
  type: Type | undefined;
  optional?: boolean;
  /** Set if the placeholders in the text stay as they are. */
  isResolved?: boolean;
}

export function resolveValue(context: Context, text: string, target: ValueTarget): Plain {
  const { environment, factory } = context;
  const { subject, location, type } = target;
  let resolved: Resolved;
  try {
    resolved = target.isResolved ? { value: text, shown: text } : environment.resolve(text);
  } catch (error) {
    if (!(error instanceof UnresolvedPlaceholder)) throw error;
    const problem = environment.problemFor(error, subject, location);
    if (context.strictPlaceholders || error.kind !== 'unset') return factory.fail(problem);
    const note = { message: 'with auto-configuration off, the placeholder is injected unresolved' };
    factory.report({
      ...problem,
      severity: 'warning',
      related: [...(problem.related ?? []), note],
    });
    resolved = environment.resolve(text, true);
  }
  if (resolved.unknown) return new UnknownValue(resolved.unknown);
  const { value: written, shown } = resolved;
  const value = hasExpression(written)
    ? evaluateTemplate(context, { text: written, shown, subject, location })
    : written;
  if (value instanceof UnknownValue || value === null || value === undefined) {
    return value ?? undefined;
  }
  if (!type) {
    if (context.runtime.isLive) return value;
    return new UnknownValue({
      reason: 'unresolved-type',
      message: 'this has no declared type',
      location,
    });
  }
  const converted = convert(context, value, type);
  if (converted !== UNCONVERTIBLE) return converted;
  if (target.optional && value === '') return undefined;
  return factory.fail({
    code: 'invalid-value',
    key: ['conversion', withoutPath(target.bean), typeText(type)],
    severity: 'error',
    message: `${subject} is of type ${typeText(type)}, but '${shown}' cannot be converted to it.`,
    help: 'Correct the value or the declared type.',
    location,
  });
}

/** `value` is text, or the result of an expression. */
function convert(context: Context, value: Plain, type: Type | undefined): Plain {
  const scalar = scalarOf(context.roles, type);
  if (scalar) {
    return typeof value === 'object' && !Array.isArray(value)
      ? UNCONVERTIBLE
      : scalar.parse(textOf(value));
  }
  const { kind, element } = aggregateOf(type) ?? {};
  if (kind === 'Array' || kind === 'Set') {
    const given = typeof value === 'string' ? itemsIn(value) : [value].flat();
    const items = given.map((item) => convert(context, item, element));
    if (items.includes(UNCONVERTIBLE)) return UNCONVERTIBLE;
    return kind === 'Set' ? new Set(items) : items;
  }
  if (!(value instanceof Map)) return kind ? UNCONVERTIBLE : value;
  const entries = new Map([...value].map(([key, part]) => [key, convert(context, part, element)]));
  if ([...entries.values()].includes(UNCONVERTIBLE)) return UNCONVERTIBLE;
  return kind === 'Map' ? entries : new Fields(entries);
}
