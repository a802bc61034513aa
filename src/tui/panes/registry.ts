import chalk from 'chalk';
import { beanName, EFFECT_SIGNS } from '../../model/index.js';
import { styled } from '../../output/blocks.js';
import type { RegistryEntry } from '../../queries/timeline.js';
import { fit, windowStart, type Size } from '../geometry.js';
import { registryRowOf, type State } from '../state.js';

const COLOURS = {
  added: chalk.green,
  replaced: chalk.yellow,
  changed: chalk.yellow,
  removed: chalk.red,
};

export function registryTitle(entries: RegistryEntry[]): string {
  const amounts = { added: 0, replaced: 0, changed: 0, removed: 0 };
  for (const { change } of entries) if (change) amounts[change] += 1;
  const changes = Object.entries(amounts).flatMap(([change, amount]) =>
    amount > 0 ? [`${styled(EFFECT_SIGNS[change as keyof typeof amounts])}${amount}`] : [],
  );
  return [`Registry (${entries.length - amounts.removed})`, ...changes].join(' ');
}

export function registryLines(
  state: State,
  entries: RegistryEntry[],
  { width, height }: Size,
): string[] {
  if (entries.length === 0) return [chalk.dim('  empty')];
  const chosen = registryRowOf(state, entries);
  const start = windowStart(chosen, entries.length, height);
  return entries.slice(start, start + height).map(({ name, module, change }, row) => {
    const isChosen = state.pane === 'registry' && start + row === chosen;
    const label = beanName({ name, module });
    const own = change ? COLOURS[change](label) : label;
    const line = `${isChosen ? '›' : ' '}${change ? styled(EFFECT_SIGNS[change]) : ' '} ${own}${module ? chalk.dim(` in ${module}`) : ''}`;
    return isChosen ? chalk.inverse(fit(line, width)) : line;
  });
}
