// What is called on a bean, in order.
import chalk from 'chalk';
import { list, withoutPath } from '../model/index.js';
import type { Bean, LifecycleCall, LifecycleStage, Report } from '../model/index.js';
import type { WhyAnswer } from '../queries/why.js';
import { limited, paragraphs, rows, wrap, type Row, type View } from './layout.js';
import { beanName, traits } from './names.js';
import { unknownRows } from './problems.js';
import { renderWhy } from './why/index.js';

const STAGES: Record<LifecycleStage, string> = {
  instantiate: 'make',
  populate: 'inject',
  aware: 'aware',
  'before-initialization': 'before',
  initialize: 'init',
  'after-initialization': 'after',
  run: 'run',
  destroy: 'destroy',
};
const STAGE_WIDTH = 9;
const BEANS_SHOWN = 10;
const NOT_FOR_NEST = "beanscope does not list NestJS's life-cycle hooks.";

/** The section of `beans explain`. */
export function lifecycle(report: Report, view: View): string[] {
  if (report.framework === 'nest') return wrap(NOT_FOR_NEST, view, '  ');
  const position = new Map(report.creationOrder.map((name, index) => [name, index]));
  const turnOf = ({ name, aliases }: Bean): number =>
    Math.min(...[name, ...aliases].map((each) => position.get(each) ?? position.size));
  const beans = report.beans.toSorted((a, b) => turnOf(a) - turnOf(b));
  const isPlain = ({ lifecycle: calls = [] }: Bean): boolean => calls.length < 2;
  const listed = view.verbose ? beans : beans.filter((bean) => !isPlain(bean));
  const plain = view.verbose ? [] : beans.filter(isPlain).map(beanName);
  const { shown, more } = limited(listed, view, hasOwnCallbacks, BEANS_SHOWN);
  const destroyed = report.destructionOrder.map(withoutPath);
  return paragraphs([
    ...shown.map((bean) => renderLifecycle(bean, view, '  ')),
    more,
    plain.length > 0
      ? wrap(`Only made, with nothing called on them: ${list(plain)}`, view, '  ')
      : [],
    destroyed.length > 0
      ? wrap(`Destroyed in this order: ${destroyed.join(', ')}`, view, '  ')
      : [],
  ]);
}

const hasOwnCallbacks = ({ lifecycle: calls = [] }: Bean): boolean =>
  calls.some(({ stage, postProcessor }) => stage !== 'instantiate' && !postProcessor);

export function renderWhyLifecycle(answer: WhyAnswer, view: View): string[] {
  const blocks = answer.beans.map(({ bean }) => {
    if (!bean.lifecycle) return wrap(NOT_FOR_NEST, view);
    const processors = new Set(bean.lifecycle.flatMap(({ postProcessor }) => postProcessor ?? []));
    const seenBy = [...processors].map(withoutPath).join(', ') || 'none';
    return [
      ...renderLifecycle(bean, view, ''),
      '',
      ...wrap(`Post-processors that see it: ${seenBy}`, view, '  '),
    ];
  });
  return paragraphs([
    renderWhy(answer, view),
    ...(answer.beans[0]?.bean.lifecycle ? blocks : blocks.slice(0, 1)),
  ]);
}

function renderLifecycle(bean: Bean, view: View, indent: string): string[] {
  const calls = bean.lifecycle ?? [];
  const remarks = traits(bean).filter((trait) => trait !== 'singleton' && trait !== 'primary');
  if (bean.scope === 'prototype') remarks.push('never destroyed');
  const title = indent ? chalk.bold(beanName(bean)) : `Life cycle of ${chalk.bold(beanName(bean))}`;
  const unknown = calls.find((call) => call.unknown)?.unknown;
  const entries = calls.map((call, index) =>
    rowOf(bean, call, call.stage !== calls[index - 1]?.stage),
  );
  return [
    ...wrap(
      title + (remarks.length > 0 ? chalk.dim(` (${remarks.join(', ')})`) : ''),
      view,
      indent,
    ),
    ...rows(
      [...entries, ...(unknown ? unknownRows('? is not certain, because', unknown) : [])],
      view,
      `${indent}  `,
    ),
  ];
}

function rowOf(bean: Bean, call: LifecycleCall, opensStage: boolean): Row {
  const { stage, via, awaited, effect, location, unknown } = call;
  const remarks = [stage !== 'aware' && via, awaited && 'awaited', effect]
    .filter(Boolean)
    .join(', ');
  return {
    prefix: chalk.dim((opensStage ? STAGES[stage] : '').padEnd(STAGE_WIDTH)),
    text:
      shortCall(bean, call) + (unknown ? '?' : '') + (remarks ? chalk.dim(` (${remarks})`) : ''),
    location,
  };
}

/** The heading names the bean's class, and the stage names a post-processor's method. */
function shortCall({ type }: Bean, { call, postProcessor }: LifecycleCall): string {
  if (postProcessor) return withoutPath(postProcessor);
  return call.startsWith(`${type}.`) ? call.slice(type.length + 1) : call;
}
