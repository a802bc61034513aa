import chalk from 'chalk';
import { count, list, type ChainLink, type Dependency } from '../model/index.js';
import type {
  AbsentAnswer,
  ClassAnswer,
  Moment,
  PresentAnswer,
  WhyAnswer,
} from '../queries/why.js';
import { chainRows, limited, paragraphs, rows, wrap, type Row, type View } from './layout.js';
import { beanName, OUTCOME_SIGNS, traits } from './names.js';
import { unknownRows } from './problems.js';

const PHASES: Record<Moment['phase'], string> = {
  environment: 'preparing the context',
  'post-processors': 'post-processing',
  candidates: 'parsing',
  parse: 'parsing',
  loadBeanDefinitions: 'loadBeanDefinitions',
  creation: 'creation',
  modules: 'module scanning',
  resolution: 'resolution',
};

const CHAIN_ENDS = 8;

function when({ index, phase, iteration, round }: Moment): string {
  const pass = (round && `, round ${round}`) || (iteration && `, iteration ${iteration}`) || '';
  return `step ${index} (${PHASES[phase]}${pass})`;
}

/** On one line where it fits, and else broken between its two parts. */
function title(statement: string, moment: string, view: View): string[] {
  const whole = wrap(`${statement} ${moment}`.trimEnd(), view, '', '  ');
  if (whole.length === 1 || moment === '') return whole;
  return [...wrap(statement, view, '', '  '), ...wrap(moment, view, '  ')];
}

function describeNeed({ via, chosenBy, unknown }: Dependency): string {
  const parts = [
    via,
    chosenBy && `chosen by ${chosenBy}`,
    unknown && `not certain: ${unknown.message}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function renderWhy(answer: WhyAnswer, view: View): string[] {
  const { name, status, suggestions, errors, unknowns } = answer;
  const { shown, more } = limited(answer.beans, view, undefined, 5);
  const notFound = [
    `Start-up meets no bean, alias or class named ${chalk.bold(name)}.`,
    suggestions.length > 0
      ? `Did you mean ${list(suggestions, 'or')}?`
      : 'If it is a class, nothing that the application scans or imports leads to it.',
  ];
  const cautions: string[] = [];
  if (unknowns.length > 0) {
    const parts = count(unknowns.length, 'part');
    cautions.push(`It may still exist: ${parts} of start-up could not be worked out.`);
  }
  if (errors > 0) {
    cautions.push(`The application does not start: it has ${count(errors, 'error')}.`);
  }
  return paragraphs([
    status === 'not-found' ? notFound.flatMap((line) => wrap(line, view)) : [],
    ...shown.map((bean) => renderPresent(bean, view)),
    more,
    ...answer.modules.map((module) => renderModule(module, view)),
    ...answer.absent.map((absent) => renderAbsent(absent, answer, view)),
    cautions.length > 0 ? wrap(chalk.yellow(`${cautions.join(' ')} See "beans check".`), view) : [],
  ]);
}

function renderChain(chain: ChainLink[], otherChains: number, view: View): string[] {
  const hidden = chain.length - 2 * CHAIN_ENDS;
  const gap = { label: chalk.dim(`… ${hidden} more links, which --verbose shows`) };
  const links =
    view.verbose || hidden < 2
      ? chain
      : [...chain.slice(0, CHAIN_ENDS), gap, ...chain.slice(-CHAIN_ENDS)];
  const others =
    otherChains > 0 ? [{ text: chalk.dim(`and ${count(otherChains, 'other way')} in`) }] : [];
  return rows([...chainRows(links), ...others], view);
}

function renderPresent(answer: PresentAnswer, view: View): string[] {
  const { bean, registered, chain, otherChains, conditions, changes, neededBy } = answer;
  const where = bean.module ? ` in ${bean.module}` : '';
  const state = bean.unknown ? chalk.yellow(`may exist${where}`) : chalk.green(`exists${where}`);
  const statement = `${chalk.bold(beanName(bean))} ${state}: ${traits(bean).join(', ')}`;
  const isNamedAfterType = bean.type.toLowerCase() === beanName(bean).toLowerCase();
  const other = (each: { name: string; module?: string }): string =>
    each.module && each.module !== bean.module
      ? `${beanName(each)} in ${each.module}`
      : beanName(each);
  const details: [string, Row[]][] = [
    ['Type', isNamedAfterType ? [] : [{ text: bean.type }]],
    ['Aliases', bean.aliases.length > 0 ? [{ text: bean.aliases.join(', ') }] : []],
    [
      'Conditions',
      conditions.map(({ outcome, condition, evidence }) => ({
        prefix: `${OUTCOME_SIGNS[outcome]} `,
        text: `${condition}: ${evidence}`,
      })),
    ],
    [
      'Changed',
      changes.map(({ detail, location, step }) => ({
        text: `${detail} at step ${step}`,
        location,
      })),
    ],
    [
      'Needs',
      bean.dependencies.map((each) => ({
        text: `${other(each)} (${describeNeed(each)})`,
      })),
    ],
    [
      'Needed by',
      neededBy.length > 0
        ? neededBy.map((each) => ({ text: `${other(each)} (${each.via})` }))
        : [{ text: 'no other bean' }],
    ],
  ];
  return paragraphs([
    registered
      ? title(`${statement},`, `registered at ${when(registered)}`, view)
      : title(statement, '', view),
    renderChain(chain, otherChains, view),
    bean.unknown ? rows(unknownRows('Not certain, because', bean.unknown), view) : [],
    renderDetails(
      details.filter(([, entries]) => entries.length > 0),
      view,
    ),
  ]);
}

function renderDetails(details: [string, Row[]][], view: View): string[] {
  const width = Math.max(...details.map(([label]) => label.length)) + 2;
  const entries = details.flatMap(([label, all]) => {
    const { shown, more } = limited(all, view, undefined, 10);
    return [...shown, ...more.map((text): Row => ({ text: text.replace('  …', '…') }))].map(
      (row, index) => ({
        ...row,
        prefix: chalk.dim((index === 0 ? label : '').padEnd(width)) + (row.prefix ?? ''),
        hanging: ' '.repeat(width + 2),
      }),
    );
  });
  return rows(entries, view);
}

function renderModule(
  { simpleName, chain, otherChains, unknown }: ClassAnswer,
  view: View,
): string[] {
  const state = unknown ? chalk.yellow('may be a module') : chalk.green('is a module');
  return paragraphs([
    wrap(`${chalk.bold(simpleName)} ${state} of the application`, view),
    renderChain(chain, otherChains, view),
    unknown ? rows(unknownRows('Not certain, because', unknown), view) : [],
  ]);
}

function renderAbsent(
  { bean, leftOut, chain }: AbsentAnswer,
  { beans }: WhyAnswer,
  view: View,
): string[] {
  const name = chalk.bold(beanName(bean));
  const hasNamesake = beans.some((each) => each.bean.name === bean.name);
  const statement = hasNamesake
    ? `Another definition of ${name} ${chalk.red('is not used')}`
    : `${name} ${chalk.red('does not exist')}`;
  return paragraphs([
    leftOut
      ? title(`${statement}:`, `left out at ${when(leftOut)}`, view)
      : title(statement, '', view),
    renderChain(chain, 0, view),
    rows([{ prefix: chalk.dim('Because  '), text: bean.reason, location: bean.location }], view),
  ]);
}
