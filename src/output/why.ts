import chalk from 'chalk';
import { count, list, type ChainLink } from '../model/index.js';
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
  const pass = round ? `, round ${round}` : iteration ? `, iteration ${iteration}` : '';
  return `step ${index} (${PHASES[phase]}${pass})`;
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
  const cautions = [
    ...(unknowns.length > 0
      ? [
          `It may still exist: ${count(unknowns.length, 'part')} of start-up could not be worked out.`,
        ]
      : []),
    ...(errors > 0 ? [`The application does not start: it has ${count(errors, 'error')}.`] : []),
  ];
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
  const facts = [...traits(bean), ...(registered ? [`registered at ${when(registered)}`] : [])];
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
        text: `${other(each)} (${each.via}${each.chosenBy ? `, chosen by ${each.chosenBy}` : ''}${each.unknown ? ', possibly' : ''})`,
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
    wrap(`${chalk.bold(beanName(bean))} ${state}: ${facts.join(', ')}`, view, '', '  '),
    renderChain(chain, otherChains, view),
    bean.unknown ? rows(unknownRows('Not certain, because', bean.unknown), view) : [],
    renderDetails(
      details.filter(([, entries]) => entries.length > 0),
      view,
    ),
  ]);
}

function renderDetails(details: [string, Row[]][], view: View): string[] {
  const width = Math.max(...details.map(([title]) => title.length)) + 2;
  const entries = details.flatMap(([title, all]) => {
    const { shown, more } = limited(all, view, undefined, 10);
    return [...shown, ...more.map((text): Row => ({ text: text.replace('  …', '…') }))].map(
      (row, index) => ({
        ...row,
        prefix: chalk.dim((index === 0 ? title : '').padEnd(width)) + (row.prefix ?? ''),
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
  const title = hasNamesake
    ? `Another definition of ${name} ${chalk.red('is not used')}`
    : `${name} ${chalk.red('does not exist')}`;
  return paragraphs([
    wrap(leftOut ? `${title}: left out at ${when(leftOut)}` : title, view, '', '  '),
    renderChain(chain, 0, view),
    rows([{ prefix: chalk.dim('Because  '), text: bean.reason, location: bean.location }], view),
  ]);
}
