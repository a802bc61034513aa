// The conditions whose logic the user writes: expressions, and the outcome of custom conditions.
import { describeUse, isSwitch, type PropertyUse } from '../../../model/index.js';
import type { Context } from '../context.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { evaluateCondition } from '../expressions/index.js';
import type { Annotation } from '../metadata/annotations.js';
import { UnknownValue } from '../user-code/runtime.js';
import { answer, unknownAnswer, type Answer, type Facts, type Subject } from './condition.js';
import { propertyFacts, type PropertyRequirement } from './facts.js';

export function onExpression(
  context: Context,
  annotation: Annotation,
  { type, method }: Subject,
): Answer {
  const { environment } = context;
  const { location } = annotation.root;
  const written = annotation.text('value') ?? 'true';
  const subject = `@ConditionalOnExpression on ${method ? `${method.name}()` : type.simpleName}`;
  const evaluate = (): boolean | UnknownValue => {
    try {
      const { value: text, shown, unknown } = environment.resolve(written, true);
      return unknown
        ? new UnknownValue(unknown)
        : evaluateCondition(context, { text, shown, subject, location });
    } catch (error) {
      if (!(error instanceof UnresolvedPlaceholder)) throw error;
      return context.factory.fail(environment.problemFor(error, subject, location));
    }
  };
  const { result, reads } = environment.watching(evaluate);
  if (result instanceof UnknownValue) return unknownAnswer(result.cause);
  // A placeholder in quotes is compared with the other texts of the expression.
  const texts = [...written.matchAll(/'([^']*)'/g)].map(([, text = '']) => text);
  const literals = texts.filter(
    (text) => !text.includes('${') && reads.every(({ key }) => key !== text),
  );
  for (const { key } of reads.filter((read) => texts.some((text) => text.includes(read.key)))) {
    environment.noteSwitch(key, literals, location);
  }
  return answerGiven(context, result, `it is ${result}`, reads);
}

/** An outcome of which only the properties that were read are known. */
export function answerGiven(
  context: Context,
  matches: boolean,
  evidence: string,
  reads: PropertyUse[],
): Answer {
  const { environment } = context;
  const given = reads.map(describeUse);
  const inputs = given.length > 0 ? `, given that ${given.join(' and ')}` : '';
  const requirements = reads.map(({ key }): PropertyRequirement => {
    const seen = environment.peek(key);
    if (!seen || isSwitch(seen.value)) environment.noteSwitch(key, ['true', 'false'], undefined);
    return { key, seen, turns: (value) => value !== seen?.value };
  });
  const facts: Facts = (outcome) =>
    requirements.flatMap((requirement) => propertyFacts(context, requirement, outcome));
  return answer(matches, evidence + inputs, facts);
}
