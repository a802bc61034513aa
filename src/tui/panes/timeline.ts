import chalk from 'chalk';
import { EFFECT_SIGNS, OUTCOME_SIGNS, type Step } from '../../model/index.js';
import { styled } from '../../output/blocks.js';
import { fit, windowStart, type Size } from '../geometry.js';
import { visibleSteps, type State } from '../state.js';

/** The largest fraction of the pane's width that indentation may use. */
const SHARE_FOR_INDENT = 0.35;

export function timelineLines(state: State, { width, height }: Size): string[] {
  const { timeline, step: cursor, pane } = state;
  const visible = visibleSteps(state);
  const start = windowStart(visible.indexOf(cursor), visible.length, height);
  const shown = visible.slice(start, start + height);
  // Deep in the tree, drop the indentation that all visible rows share.
  const levels = Math.floor(width * SHARE_FOR_INDENT);
  const depths = shown.map((index) => timeline.depthOf(index));
  const base = Math.max(...depths) > levels ? Math.min(...depths) : 0;
  return shown.map((index, row) => {
    const indent = ' '.repeat(Math.min(levels, (depths[row] ?? 0) - base));
    const step = timeline.at(index);
    const text = `${indent}${signOf(state, step)} ${step.title ?? step.message}`;
    const line = `${index === cursor ? '›' : ' '}${markOf(state, index)}${index > cursor ? chalk.dim(text) : text}`;
    if (index !== cursor) return line;
    return pane === 'timeline' ? chalk.inverse(fit(line, width)) : chalk.bold(line);
  });
}

function signOf({ timeline, unfolded }: State, { index, kind, effects: [effect] }: Step): string {
  if (timeline.endOf(index) > index) return unfolded.has(index) ? '▾' : '▸';
  if (effect) return styled(EFFECT_SIGNS[effect.change]);
  const outcome = kind === 'condition' ? timeline.conditionsAt.get(index)?.[0]?.outcome : undefined;
  if (outcome) return styled(OUTCOME_SIGNS[outcome]);
  return kind === 'exclusion' ? styled(OUTCOME_SIGNS['no-match']) : '·';
}

/** Returns `!` if the step, or a substep folded inside it, has a problem. */
function markOf({ timeline, unfolded }: State, index: number): string {
  const last = unfolded.has(index) ? index : timeline.endOf(index);
  let mark = ' ';
  for (const [step, problems] of timeline.problemsAt) {
    if (step < index || step > last) continue;
    if (problems.some(({ severity }) => severity === 'error')) return chalk.red('!');
    mark = chalk.yellow('!');
  }
  return mark;
}
