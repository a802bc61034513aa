import chalk from 'chalk';
import type { AutoConfigurationCandidate, Report } from '../../model/index.js';
import { limited, paragraphs, rows, wrap, type Row, type View } from '../layout.js';
import { OUTCOME_SIGNS } from '../names.js';

type Outcome = AutoConfigurationCandidate['outcome'];

const AS_CONDITION: Partial<Record<string, 'match' | 'unknown'>> = {
  applied: 'match',
  unknown: 'unknown',
};

/** The stages of the funnel, and whether each is shown even when it drops nothing. */
const STAGES: [Outcome, string, boolean][] = [
  ['duplicate', 'duplicates', false],
  ['excluded', 'excluded', true],
  ['filtered', 'filtered', true],
  ['missing', 'missing', false],
  ['skipped', 'skipped', false],
  ['unknown', 'unknown', false],
];
const BAR_WIDTH = 40;

export function autoConfiguration(
  { autoConfiguration: { disabled, candidates } }: Report,
  view: View,
): string[] {
  if (disabled) return wrap(`Off, because ${disabled}.`, view, '  ');
  if (candidates.length === 0) return [];
  const { shown, more } = limited(
    candidates.filter(({ outcome }) => outcome !== 'duplicate'),
    view,
    ({ outcome }) => outcome !== 'applied',
  );
  const entries = shown.map(({ simpleName, outcome, reason }): Row => {
    const sign = OUTCOME_SIGNS[AS_CONDITION[outcome] ?? 'no-match'];
    return { prefix: `${sign} `, text: reason ? `${simpleName}: ${reason}` : simpleName };
  });
  return paragraphs([funnel(candidates), [...rows(entries, view), ...more]]);
}

function funnel(candidates: AutoConfigurationCandidate[]): string[] {
  const scale = Math.min(3, BAR_WIDTH / candidates.length);
  let left = candidates.length;
  const line = (title: string, amount: string): string => {
    const bar = chalk.cyan('█'.repeat(Math.ceil(left * scale)));
    return `  ${title.padEnd(10)} ${amount.padStart(4)}  ${bar}`.trimEnd();
  };
  const lines = [line('found', String(left))];
  for (const [stage, title, always] of STAGES) {
    const dropped = candidates.filter(({ outcome }) => outcome === stage).length;
    left -= dropped;
    if (dropped > 0 || always) lines.push(line(title, dropped > 0 ? `-${dropped}` : '0'));
  }
  return [...lines, line('applied', String(left))];
}
