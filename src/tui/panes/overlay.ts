// The overlays that cover all panes (help, why and diff), and the list of search matches.
import chalk from 'chalk';
import { renderDiff } from '../../output/diff.js';
import { rows, type View } from '../../output/layout.js';
import { renderWhy } from '../../output/why/index.js';
import type { Timeline } from '../../queries/timeline.js';
import { fit, windowStart, type Size } from '../geometry.js';
import type { Overlay, Prompt } from '../state.js';

const KEYS = [
  ['→ ←', 'One step forwards or backwards, unfolding steps as needed'],
  ['↓ ↑  j k', 'Move in the pane. PgDn and PgUp move by a page.'],
  ['] [', 'The next or previous iteration or phase of start-up'],
  ['g G', 'The first or the last step'],
  ['Space', 'Fold or unfold. A folded step includes all its substeps.'],
  ['Tab', 'Change pane. Enter in the registry goes to that registration.'],
  ['/  n', 'Find a bean, and go to the step that registered or refused it'],
  ['w', 'Why this bean exists, or why not'],
  ['e', 'The next problem'],
  ['p', 'Switch the active profiles, and see what changed'],
  ['s', 'Set a property (NestJS: a variable). A key alone unsets it.'],
  ['q  Ctrl-C', 'Quit'],
];
const SIGNS = '+ added   ~ changed   = overridden   - removed   ! problem   ✓ ✗ ? condition';

export const OVERLAY_TITLES: Record<Overlay['kind'], string> = {
  help: 'Keys',
  why: 'Why',
  difference: 'What changed',
};

export function overlayLines(overlay: Overlay, { answers }: Timeline, view: View): string[] {
  if (overlay.kind === 'why') return renderWhy(answers.why(overlay.name), view);
  if (overlay.kind === 'difference') return renderDiff(overlay.difference, view);
  const entries = KEYS.map(([keys = '', text = '']) => ({
    prefix: chalk.bold(keys.padEnd(11)),
    text,
  }));
  return [...rows(entries, view, ''), '', ...rows([{ text: SIGNS }], view, '')];
}

export function matchLines(
  { text, choice }: Prompt,
  timeline: Timeline,
  { width, height }: Size,
): string[] {
  const matches = timeline.search(text);
  if (matches.length === 0) {
    return [chalk.dim(text.trim() ? 'No bean has that in its name.' : 'Type part of a name.')];
  }
  const start = windowStart(choice, matches.length, height);
  return matches.slice(start, start + height).map(({ name, note, step }, row) => {
    const isChosen = start + row === choice;
    const line = `${isChosen ? '›' : ' '} ${name}  ${chalk.dim(step > 0 ? `${note}, step ${step}` : note)}`;
    return isChosen ? chalk.inverse(fit(line, width)) : line;
  });
}
