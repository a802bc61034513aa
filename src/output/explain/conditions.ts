import chalk from 'chalk';
import type { ConditionOutcome, Report } from '../../model/index.js';
import { limited, rows, type Row, type View } from '../layout.js';
import { OUTCOME_SIGNS } from '../names.js';

const CONDITIONS_SHOWN = 10;

export function conditions(report: Report, view: View): string[] {
  const all = view.verbose ? report.conditions : withoutRepeats(report.conditions);
  const { shown, more } = limited(
    all,
    view,
    ({ outcome }) => outcome !== 'match',
    CONDITIONS_SHOWN,
  );
  const entries = shown.flatMap(
    ({ outcome, target, step, phase, condition, evidence, location }): Row[] => {
      const moment = view.verbose && phase ? `step ${step}, ${phase}` : `step ${step}`;
      return [
        {
          prefix: `${OUTCOME_SIGNS[outcome]} `,
          text: `${chalk.bold(target)} ${chalk.dim(`(${moment})`)}`,
          location,
        },
        { prefix: '    ', text: `${condition}: ${evidence}` },
      ];
    },
  );
  return [...rows(entries, view), ...more];
}

/** A condition on a class is asked up to three times, mostly with the same answer. */
function withoutRepeats(outcomes: ConditionOutcome[]): ConditionOutcome[] {
  const seen = new Set<string>();
  return outcomes.filter(({ target, condition, outcome, location }) => {
    const key = JSON.stringify([target, condition, outcome, location]);
    return !seen.has(key) && seen.add(key);
  });
}
