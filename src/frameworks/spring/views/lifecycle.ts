// The life-cycle section: the calls made on each bean, in order.
import {
  beanName,
  causeChain,
  limited,
  linesBlock,
  list,
  muted,
  remark,
  strong,
  traits,
  withoutPath,
} from '../../../model/index.js';
import type {
  Bean,
  Block,
  LifecycleCall,
  LifecycleStage,
  Line,
  Text,
} from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';

const STAGES: Record<LifecycleStage, string> = {
  instantiate: 'create',
  populate: 'inject',
  aware: 'aware',
  bind: 'bind',
  'before-initialization': 'before',
  initialize: 'init',
  'after-initialization': 'after',
  product: 'product',
  start: 'start',
  event: 'event',
  run: 'run',
  stop: 'stop',
  destroy: 'destroy',
};
const STAGE_WIDTH = 8;
const BEANS_SHOWN = 10;

export const lifecycle: Section = {
  name: 'lifecycle',
  heading: 'Life cycle',
  empty: 'There are no beans.',
  onRequest: true,
  blocks(report, verbosity) {
    const position = new Map(report.creationOrder.map((name, index) => [name, index]));
    const positionOf = ({ name, aliases }: Bean): number =>
      Math.min(...[name, ...aliases].map((each) => position.get(each) ?? position.size));
    const beans = report.beans.toSorted((a, b) => positionOf(a) - positionOf(b));
    const isFolded = ({ lifecycle: calls = [] }: Bean): boolean =>
      !verbosity.verbose && calls.length < 2;
    const listed = beans.filter((bean) => !isFolded(bean));
    const folded = beans.filter(isFolded).map(beanName);
    const { shown, omitted } = limited(listed, verbosity, hasOwnCallbacks, BEANS_SHOWN);
    const destroyed = report.destructionOrder.map(withoutPath);
    const sentences = [
      ...(folded.length > 0 ? [`Created with no further calls: ${list(folded)}`] : []),
      ...(destroyed.length > 0 ? [`Destroyed in this order: ${destroyed.join(', ')}`] : []),
    ];
    return [
      ...shown.map((bean) => callsOn(bean, strong(beanName(bean)))),
      linesBlock([{ omitted }]),
      ...sentences.map((text) => linesBlock([{ text }])),
    ];
  },
};

const hasOwnCallbacks = ({ lifecycle: calls = [] }: Bean): boolean =>
  calls.some(({ stage, postProcessor }) => stage !== 'instantiate' && !postProcessor);

/** For `why --lifecycle`. */
export function lifecycleOf(bean: Bean): Block[] {
  const processors = new Set(bean.lifecycle?.flatMap(({ postProcessor }) => postProcessor ?? []));
  const seenBy = [...processors].map(withoutPath).join(', ') || 'none';
  return [
    callsOn(bean, ['Life cycle of ', strong(beanName(bean))]),
    linesBlock([{ indent: 1, text: `Post-processors applied: ${seenBy}` }]),
  ];
}

function callsOn(bean: Bean, title: Text): Block {
  const calls = bean.lifecycle ?? [];
  const remarks = traits(bean).filter((trait) => trait !== 'singleton' && trait !== 'primary');
  if (bean.scope === 'prototype') remarks.push('never destroyed');
  const unknown = calls.find((call) => call.unknown)?.unknown;
  const causes = (unknown ? causeChain(unknown) : []).map(({ message, location }, index): Line =>
    index === 0
      ? { indent: 1, text: `Calls marked ? are uncertain, because ${message}`, location }
      : { indent: 1, marker: '└─', text: message, location },
  );
  return linesBlock([
    { text: [title, remark(...remarks)] },
    ...calls.map((call, index) => lineOf(bean, call, call.stage !== calls[index - 1]?.stage)),
    ...causes,
  ]);
}

function lineOf(bean: Bean, call: LifecycleCall, startsStage: boolean): Line {
  const { stage, via, awaited, effect, location, unknown } = call;
  const remarks = [stage !== 'aware' && via, awaited && 'awaited', effect].flatMap(
    (each) => each || [],
  );
  return {
    indent: 1,
    marker: muted((startsStage ? STAGES[stage] : '').padEnd(STAGE_WIDTH)),
    text: [shortCall(bean, call), unknown ? '?' : '', remark(...remarks)],
    location,
  };
}

/** Omits the bean's class and a post-processor's method, which the heading and stage show. */
function shortCall({ type }: Bean, { call, method, postProcessor }: LifecycleCall): string {
  if (postProcessor) return withoutPath(postProcessor);
  return method?.className === type ? `${method.name}()` : call;
}
