import type {
  ConditionFact,
  ConditionOutcome,
  Location,
  UnknownCause,
} from '../../../model/index.js';
import type { Type } from '../../../source/index.js';
import type { Annotation, Annotations } from '../metadata/annotations.js';
import type { ClassMetadata, Method } from '../metadata/class-metadata.js';
import type { Rank } from '../ordering.js';

export type Phase = NonNullable<ConditionOutcome['phase']>;

/** The class or `@Bean` method that conditions guard. */
export interface Subject {
  type: ClassMetadata;
  method?: Method;
  /** The type of the bean that the method creates. */
  beanType?: Type;
  annotations: Annotations;
}

export interface Answer {
  outcome: ConditionOutcome['outcome'];
  evidence: string;
  unknown?: UnknownCause;
  /** Called after start-up has finished. */
  facts?: Facts;
}

export type Facts = (outcome: ConditionOutcome) => ConditionFact[];

/** One condition on a subject, ready to be evaluated. */
export interface PendingCondition {
  label: string;
  location: Location | undefined;
  rank: Rank;
  /** If set, the condition is evaluated only in this phase. */
  phase?: Phase;
  evaluate(): Answer;
}

export const answer = (matches: boolean, evidence: string, facts?: Facts): Answer => ({
  outcome: matches ? 'match' : 'no-match',
  evidence,
  facts,
});

export const unknownAnswer = (
  unknown: UnknownCause,
  evidence = 'it cannot be worked out',
): Answer => ({
  outcome: 'unknown',
  evidence,
  unknown,
});

/** Matches if all answers match. Only the answers that decide the outcome supply evidence. */
export function allOf(answers: Answer[]): Answer {
  for (const outcome of ['no-match', 'unknown', 'match'] as const) {
    const deciding = answers.filter((each) => each.outcome === outcome);
    const evidence = [...new Set(deciding.map((each) => each.evidence))].join('; ');
    const facts: Facts = (whole) => deciding.flatMap((each) => each.facts?.(whole) ?? []);
    if (deciding.length > 0) return { outcome, evidence, facts, unknown: deciding[0]?.unknown };
  }
  return answer(true, 'it has nothing to check');
}

/** Calls `evaluate`, unless an unknown attribute of the annotation makes the outcome unknown. */
export const unlessUnknown = (annotation: Annotation, evaluate: () => Answer): Answer =>
  annotation.unknown
    ? unknownAnswer(annotation.unknown, 'its arguments cannot be worked out')
    : evaluate();
