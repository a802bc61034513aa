// `#{…}` expressions in `@Value`, `@ConditionalOnExpression` and `@EventListener`.
import type { Location } from '../../../model/index.js';
import type { Context } from '../context.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import { Evaluation, Undetermined } from './evaluation.js';
import { isNull, plainOf, textOf, truthOf, type Operand } from './operations.js';
import { ExpressionError, parseTemplate } from './parser.js';

export interface Expression {
  /** With its placeholders already resolved. */
  text: string;
  /** The same, with secrets masked. */
  shown: string;
  /** What it belongs to, such as `mailer (field port)`. */
  subject: string;
  location: Location | undefined;
  variables?: ReadonlyMap<string, Plain>;
}

export const hasExpression = (text: string): boolean => text.includes('#{');

/** Text around an expression makes the result text. */
export function evaluateTemplate(context: Context, expression: Expression): Plain {
  return evaluate(context, expression, expression.text, (value, evaluation) =>
    plainOf(evaluation.asData(value)),
  );
}

/** The braces around a condition may be left out. */
export function evaluateCondition(
  context: Context,
  expression: Expression,
): boolean | UnknownValue {
  const { text } = expression;
  return evaluate(context, expression, text.startsWith('#{') ? text : `#{${text}}`, truthOf);
}

function evaluate<T>(
  context: Context,
  { text: resolved, shown, subject, location, variables = new Map() }: Expression,
  template: string,
  finish: (value: Operand, evaluation: Evaluation) => T,
): T | UnknownValue {
  const evaluation = new Evaluation(context, location, variables);
  try {
    const values = parseTemplate(template).map((part) =>
      typeof part === 'string' ? part : evaluation.valueOf(part),
    );
    const asText = (value: Operand): string =>
      isNull(value) ? '' : textOf(evaluation.asData(value));
    return finish(values.length === 1 ? values[0] : values.map(asText).join(''), evaluation);
  } catch (error) {
    if (error instanceof Undetermined) return new UnknownValue(error.unknown);
    if (!(error instanceof ExpressionError)) throw error;
    // The cause may quote a part of a secret.
    const cause =
      shown === resolved ? `, because ${context.project.secrets.maskIn(error.message)}` : '';
    return context.factory.fail({
      code: 'invalid-expression',
      key: ['expression', subject],
      severity: 'error',
      message: `The expression of ${subject} cannot be evaluated${cause}.`,
      help: 'Correct the expression. Placeholders are pasted into it as text before it is parsed.',
      location,
      related: [{ message: `it reads: ${shown}` }],
    });
  }
}
