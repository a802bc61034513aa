import {
  count,
  EFFECT_SIGNS,
  limited,
  linesBlock,
  muted,
  remark,
  stepsWithin,
  withoutPath,
} from '../../../model/index.js';
import type {
  Iteration,
  Line,
  Omission,
  PostProcessorCall,
  Report,
  Verbosity,
} from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';

const GROUPS: Record<Iteration['group'], string> = {
  initializer: 'added by initializers',
  PriorityOrdered: 'PriorityOrdered',
  Ordered: 'Ordered',
  unordered: 'the rest',
};
const EFFECTS_SHOWN = 6;
const ITERATIONS_SHOWN = 10;

export const postProcessors: Section = {
  name: 'post-processors',
  heading: 'Post-processor iterations',
  empty: 'No post-processors ran.',
  blocks(report, verbosity) {
    const linesOfCalls = (calls: PostProcessorCall[]): (Line | Omission)[] => {
      const { shown, omitted } = limited(calls, verbosity);
      return [...shown.flatMap((call) => linesOf(report, call, verbosity)), { omitted, indent: 1 }];
    };
    const { shown, omitted } = limited(
      report.iterations,
      verbosity,
      ({ index }) => index < ITERATIONS_SHOWN || index === report.iterations.length,
      ITERATIONS_SHOWN,
    );
    const loop = shown.flatMap(({ index, group }) => {
      const calls = report.postProcessors.filter(({ iteration }) => iteration === index);
      const none = group === 'unordered' ? 'no new ones, so the loop ends' : 'none';
      const heading = `Iteration ${index}, ${GROUPS[group]}:`;
      return [
        { text: calls.length > 0 ? heading : [`${heading} `, muted(none)] },
        ...linesOfCalls(calls),
      ];
    });
    const factory = report.postProcessors.filter(({ callback }) => callback === 'factory');
    return [
      linesBlock([
        ...loop,
        { omitted },
        { text: 'Then postProcessBeanFactory() of:' },
        ...linesOfCalls(factory),
      ]),
    ];
  },
};

function linesOf(
  report: Report,
  call: PostProcessorCall,
  verbosity: Verbosity,
): (Line | Omission)[] {
  const { type, order, infrastructure, location, callback } = call;
  const steps = stepsWithin(report, call.step);
  const effects = steps.flatMap((step) => step.effects);
  const rank = order === undefined ? '' : remark(`order ${order}`);
  const own: Line = {
    indent: 1,
    text: [type, infrastructure ? remark('built in') : rank],
    location,
  };
  if (infrastructure && callback === 'registry') {
    const rounds = new Set(steps.flatMap(({ round }) => round ?? [])).size;
    const added = effects.filter(({ change }) => change === 'added').length;
    const text = `${count(added, 'definition')}, from ${count(rounds, 'round')} of parsing configuration`;
    return [own, { indent: 2, marker: EFFECT_SIGNS.added, text }];
  }
  const { shown, omitted } = limited(effects, verbosity, undefined, EFFECTS_SHOWN);
  const changes = shown.map(({ change, bean, detail }) => ({
    indent: 2,
    marker: EFFECT_SIGNS[change],
    text: detail ? `${withoutPath(bean)}.${detail}` : withoutPath(bean),
  }));
  return [own, ...changes, { omitted, indent: 2 }];
}
