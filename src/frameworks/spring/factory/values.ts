// Resolves `@Value` and XML values: expands placeholders, then converts to the declared type.
import { unknownProblem, withoutPath } from '../../../model/index.js';
import type { Location, UnknownCause } from '../../../model/index.js';
import { isGlobal, typeText, type Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import { toBoolean } from '../environment/environment.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';

export interface ValueTarget {
  /** Such as `mailer (field port)`. */
  subject: string;
  /** The name of the bean that gets the value. */
  bean: string;
  location: Location | undefined;
  type: Type | undefined;
  optional?: boolean;
}

const EXPRESSION = /#\{.*\}/;
const UNCONVERTIBLE = Symbol('unconvertible');

export function resolveValue(context: Context, text: string, target: ValueTarget): Plain {
  const { environment, factory } = context;
  const { subject, location, type } = target;
  let resolved;
  try {
    resolved = environment.resolve(text);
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
  if (EXPRESSION.test(text)) {
    const message = "beanscope does not evaluate Spring's expression language";
    const cause: UnknownCause = { reason: 'unsupported', message, location };
    factory.report(
      unknownProblem(
        ['expression', withoutPath(target.bean)],
        `The value injected into ${subject} is unknown.`,
        cause,
      ),
    );
    return new UnknownValue(cause);
  }
  if (!type) {
    if (context.runtime.isLive) return resolved.value;
    return new UnknownValue({
      reason: 'unresolved-type',
      message: 'this has no declared type',
      location,
    });
  }
  const converted = convert(resolved.value, type);
  if (converted !== UNCONVERTIBLE) return converted;
  if (target.optional && resolved.value === '') return undefined;
  return factory.fail({
    code: 'invalid-value',
    key: ['conversion', withoutPath(target.bean), typeText(type)],
    severity: 'error',
    message: `${subject} is of type ${typeText(type)}, but '${resolved.shown}' cannot be converted to it.`,
    help: 'Correct the value or the declared type.',
    location,
  });
}

function convert(text: string, type: Type): Plain {
  if (isGlobal(type, 'boolean')) return toBoolean(text) ?? UNCONVERTIBLE;
  if (isGlobal(type, 'number')) {
    const number = text.trim() === '' ? NaN : Number(text);
    return Number.isNaN(number) ? UNCONVERTIBLE : number;
  }
  const [element] = type.kind === 'nominal' && isGlobal(type, 'Array') ? type.arguments : [];
  if (!element) return text;
  const items = text === '' ? [] : text.split(',').map((item) => convert(item.trim(), element));
  return items.includes(UNCONVERTIBLE) ? UNCONVERTIBLE : items;
}
