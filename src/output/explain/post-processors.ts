import chalk from 'chalk';
import { count, withoutPath } from '../../model/index.js';
import type { Iteration, PostProcessorCall, Report } from '../../model/index.js';
import { stepsWithin } from '../../queries/steps.js';
import { limited, rows, type Row, type View } from '../layout.js';
import { EFFECT_SIGNS } from '../names.js';

const GROUPS: Record<Iteration['group'], string> = {
  initializer: 'added by initializers',
  PriorityOrdered: 'PriorityOrdered',
  Ordered: 'Ordered',
  unordered: 'the rest',
};

const EFFECTS_SHOWN = 6;

export function postProcessors(report: Report, view: View): string[] {
  const callRows = (calls: PostProcessorCall[]): Row[] => {
    const { shown, more } = limited(calls, view);
    return [
      ...shown.flatMap((call) => rowsOf(report, call, view)),
      ...more.map((text) => ({ text })),
    ];
  };
  const iterations = limited(
    report.iterations,
    view,
    ({ index }) => index < 10 || index === report.iterations.length,
    10,
  );
  const loop = iterations.shown.flatMap(({ index, group }): Row[] => {
    const calls = report.postProcessors.filter(({ iteration }) => iteration === index);
    const none = group === 'unordered' ? 'none is new, so the loop ends' : 'none';
    const heading = `Iteration ${index}, ${GROUPS[group]}:`;
    return [
      { text: calls.length > 0 ? heading : `${heading} ${chalk.dim(none)}` },
      ...callRows(calls),
    ];
  });
  const factory = report.postProcessors.filter(({ callback }) => callback === 'factory');
  const skipped = iterations.more.map((text) => ({ text: text.replace('  …', '…') }));
  return rows(
    [...loop, ...skipped, { text: 'Then postProcessBeanFactory() of:' }, ...callRows(factory)],
    view,
  );
}

function rowsOf(report: Report, call: PostProcessorCall, view: View): Row[] {
  const { type, order, infrastructure, location, callback } = call;
  const steps = stepsWithin(report, call.step);
  const effects = steps.flatMap((step) => step.effects);
  const rank = order === undefined ? '' : ` (order ${order})`;
  const remark = infrastructure ? ' (built in)' : rank;
  const own: Row = { prefix: '  ', text: type + chalk.dim(remark), location };
  if (infrastructure && callback === 'registry') {
    const rounds = new Set(steps.flatMap(({ round }) => round ?? [])).size;
    const added = effects.filter(({ change }) => change === 'added').length;
    const text = `${count(added, 'definition')}, from ${count(rounds, 'round')} of parsing configuration`;
    return [own, { prefix: `    ${EFFECT_SIGNS.added} `, text }];
  }
  const { shown, more } = limited(effects, view, undefined, EFFECTS_SHOWN);
  const changes = shown.map(({ change, bean, detail }) => ({
    prefix: `    ${EFFECT_SIGNS[change]} `,
    text: detail ? `${withoutPath(bean)}.${detail}` : withoutPath(bean),
  }));
  return [own, ...changes, ...more.map((text) => ({ prefix: '  ', text }))];
}
