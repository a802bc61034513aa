// `AnyNestedCondition`, `AllNestedConditions` and `NoneNestedConditions`.
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { allOf, answer, type Answer, type PendingCondition, type Phase } from './condition.js';

const OPPOSITES = { match: 'no-match', 'no-match': 'match', unknown: 'unknown' } as const;

const negated = (given: Answer): Answer => ({ ...given, outcome: OPPOSITES[given.outcome] });

const COMBINATIONS = [
  ['AllNestedConditions', allOf],
  ['NoneNestedConditions', (members: Answer[]): Answer => allOf(members.map(negated))],
  ['AnyNestedCondition', (members: Answer[]): Answer => negated(allOf(members.map(negated)))],
] as const;

/** Absent if `type` is no nested condition. */
export function nestedAnswer(
  context: Context,
  type: ClassMetadata,
  phase: Phase | undefined,
  conditionsOf: (member: ClassMetadata) => PendingCondition[],
): Answer | undefined {
  const [, combine] = COMBINATIONS.find(([role]) => context.roles.has(type.type, role)) ?? [];
  if (!combine) return undefined;
  const evaluate = ({
    phase: needed,
    label,
    location,
    evaluate: own,
  }: PendingCondition): Answer => {
    if (phase !== 'PARSE_CONFIGURATION' || needed !== 'REGISTER_BEAN') return own();
    context.report({
      code: 'invalid-bean-condition',
      key: ['nested', type.simpleName],
      severity: 'error',
      message: `${type.simpleName} is evaluated while parsing, but holds ${label}, which needs the beans.`,
      help: 'Pass ConfigurationPhase.REGISTER_BEAN to its base class.',
      location,
    });
    return answer(false, 'it is invalid');
  };
  const members = type.nested.map(conditionsOf).filter((conditions) => conditions.length > 0);
  return combine(members.map((conditions) => allOf(conditions.map(evaluate))));
}
