// The positions of the slider through the post-processor loop.
import { count, list, withoutPath } from '../model/index.js';
import type { Stop } from './data.js';
import { moduleKey, type Catalog } from './items/catalog.js';

interface Period {
  title: string;
  /** The indices of its first and last steps. */
  first: number;
  last: number;
}

export function stopsOf(catalog: Catalog): Stop[] {
  const { report, timeline } = catalog;
  const [firstIteration] = report.iterations;
  if (!firstIteration) return [];
  const periods: Period[] = [{ title: 'Before the loop', first: 1, last: firstIteration.step - 1 }];
  const add = (title: string, last: number): void =>
    void periods.push({ title, first: (periods.at(-1)?.last ?? 0) + 1, last });
  for (const { index, group, step } of report.iterations) {
    add(`Iteration ${index} (${group})`, timeline.endOf(step));
  }
  add('After the loop', timeline.length);
  return periods.map((period) => stopAfter(catalog, period));
}

function stopAfter(catalog: Catalog, { title, first, last }: Period): Stop {
  const { report, timeline, modules } = catalog;
  const entries = timeline.registryAfter(first, last);
  const keyed = entries.flatMap(({ id, change }) => {
    const key = catalog.keyOfDefinition(id);
    return key === undefined ? [] : [{ key, change }];
  });
  const processors = report.postProcessors
    .filter(({ step }) => step >= first && step <= last)
    .map(({ type }) => withoutPath(type));
  const amounts = (['added', 'replaced', 'changed', 'removed'] as const).flatMap((kind) => {
    const amount = entries.filter(({ change }) => change === kind).length;
    return amount > 0 ? [`${count(amount, 'bean')} ${kind}`] : [];
  });
  const called = processors.length > 0 ? `${list([...new Set(processors)])}: ` : '';
  return {
    title,
    detail: called + (amounts.join(', ') || 'no change'),
    present: [
      ...[...modules.values()].filter(({ step }) => step <= last).map(({ id }) => moduleKey(id)),
      ...keyed.filter(({ change }) => change !== 'removed').map(({ key }) => key),
    ],
    changes: keyed.flatMap(({ key, change }): Stop['changes'] => (change ? [[key, change]] : [])),
  };
}
