// The Markdown that an editor shows over an injection point or a provider.
import { beanName, list, rootCause } from '../model/index.js';
import type { Bean, Report, UnknownCause } from '../model/index.js';
import type { Injection } from '../queries/places.js';
import { why, type PresentAnswer } from '../queries/why.js';
import { printable } from './plain-text.js';

/** Names come from the source, so they must not be read as markup. */
const plain = (text: string): string => printable(text).replace(/[\\`*_[\]<>&!]/g, '\\$&');

function answerFor(report: Report, bean: Bean): PresentAnswer | undefined {
  return why(report, bean.name).beans.find((each) => each.bean.id === bean.id);
}

function nameOf(bean: Bean): string {
  const name = beanName(bean);
  const type = bean.type.toLowerCase() === name.toLowerCase() ? '' : ` (${bean.type})`;
  const module = bean.moduleCall ?? bean.module;
  return `**${plain(name)}**${plain(type)}${module ? ` from ${plain(module)}` : ''}`;
}

function facts(answer: PresentAnswer | undefined, unknown: UnknownCause | undefined): string[] {
  const { chain = [], conditions = [], requestScope } = answer ?? {};
  return [
    ...(chain.length > 0
      ? [`Registered through ${chain.map(({ label }) => label).join(' › ')}`]
      : []),
    ...conditions.map(({ condition, evidence }) => `${condition}: ${evidence}`),
    ...(requestScope ? ['Created for each request'] : []),
    ...(unknown ? [`Not certain, because ${rootCause(unknown).message}`] : []),
  ];
}

const asMarkdown = (heading: string, items: string[]): string =>
  [heading, '', ...items.map((item) => `- ${plain(item)}`)].join('\n');

export function hoverOnInjection(
  report: Report,
  { consumer, dependency, provider }: Injection,
): string {
  const { chosenBy, chosenOver = [], unknown } = dependency;
  const name = provider ? nameOf(provider) : `**${plain(beanName(dependency))}**`;
  const choice = chosenBy ? [`Chosen by ${chosenBy} over ${list(chosenOver)}`] : [];
  const answer = provider && answerFor(report, provider);
  return asMarkdown(`${plain(beanName(consumer))} gets ${name}`, [
    ...choice,
    ...facts(answer, unknown),
  ]);
}

export function hoverOnBean(report: Report, bean: Bean): string {
  const answer = answerFor(report, bean);
  const consumers = [...new Set(answer?.neededBy.map(beanName))];
  const neededBy = `Needed by ${list(consumers) || 'no other bean'}`;
  return asMarkdown(`${nameOf(bean)}: ${bean.scope}`, [...facts(answer, bean.unknown), neededBy]);
}
