import { limited, linesBlock, OUTCOME_SIGNS } from '../../../model/index.js';
import type { AutoConfigurationCandidate, Block, Line, Text } from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';

type Outcome = AutoConfigurationCandidate['outcome'];

const SIGNS: Partial<Record<Outcome, Text>> = {
  applied: OUTCOME_SIGNS.match,
  unknown: OUTCOME_SIGNS.unknown,
};

/** The stages of the funnel. Most are shown only if they remove a candidate. */
const STAGES: { outcome: Outcome; title: string; isAlwaysShown?: boolean }[] = [
  { outcome: 'duplicate', title: 'duplicates' },
  { outcome: 'excluded', title: 'excluded', isAlwaysShown: true },
  { outcome: 'filtered', title: 'filtered', isAlwaysShown: true },
  { outcome: 'missing', title: 'missing' },
  { outcome: 'skipped', title: 'skipped' },
  { outcome: 'unknown', title: 'unknown' },
];

export const autoConfiguration: Section = {
  name: 'auto-configuration',
  heading: 'Auto-configuration',
  empty: 'No auto-configurations are listed.',
  blocks({ autoConfiguration: { disabled, candidates } }, verbosity) {
    if (disabled) return [linesBlock([{ text: `Off, because ${disabled}.` }])];
    if (candidates.length === 0) return [];
    const distinct = candidates.filter(({ outcome }) => outcome !== 'duplicate');
    const { shown, omitted } = limited(distinct, verbosity, ({ outcome }) => outcome !== 'applied');
    const lines = shown.map(({ simpleName, outcome, reason }): Line => ({
      marker: SIGNS[outcome] ?? OUTCOME_SIGNS['no-match'],
      text: reason ? `${simpleName}: ${reason}` : simpleName,
    }));
    return [funnel(candidates), linesBlock([...lines, { omitted }])];
  },
};

function funnel(candidates: AutoConfigurationCandidate[]): Block {
  let left = candidates.length;
  const stages = [{ title: 'found', amount: String(left), left }];
  for (const { outcome, title, isAlwaysShown } of STAGES) {
    const dropped = candidates.filter((each) => each.outcome === outcome).length;
    left -= dropped;
    if (dropped > 0 || isAlwaysShown) {
      stages.push({ title, amount: dropped > 0 ? `-${dropped}` : '0', left });
    }
  }
  return { kind: 'funnel', stages: [...stages, { title: 'applied', amount: String(left), left }] };
}
