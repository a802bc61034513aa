import { limited, linesBlock, OUTCOME_SIGNS, remark, strong } from '../../../model/index.js';
import type { ConditionOutcome, Line } from '../../../model/index.js';
import type { Section } from '../framework.js';

const CONDITIONS_SHOWN = 10;

export const conditions: Section = {
  name: 'conditions',
  heading: 'Conditions',
  empty: 'No conditions were evaluated.',
  blocks(report, verbosity) {
    const { verbose } = verbosity;
    const all = verbose ? report.conditions : withoutRepeats(report.conditions);
    const { shown, omitted } = limited(
      all,
      verbosity,
      ({ outcome }) => outcome !== 'match',
      CONDITIONS_SHOWN,
    );
    const lines = shown.flatMap(
      ({ outcome, target, step, phase, condition, evidence, location }): Line[] => [
        {
          marker: OUTCOME_SIGNS[outcome],
          text: [strong(target), remark(`step ${step}`, ...(verbose && phase ? [phase] : []))],
          location,
        },
        { indent: 2, text: `${condition}: ${evidence}` },
      ],
    );
    return [linesBlock([...lines, { omitted }])];
  },
};

/** A condition on a class is evaluated up to three times, usually with the same outcome. */
function withoutRepeats(outcomes: ConditionOutcome[]): ConditionOutcome[] {
  const seen = new Set<string>();
  return outcomes.filter(({ target, condition, outcome, location }) => {
    const key = JSON.stringify([target, condition, outcome, location]);
    return !seen.has(key) && seen.add(key);
  });
}
