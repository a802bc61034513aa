import chalk from 'chalk';
import { beanName, limited, list, OUTCOME_SIGNS, traits } from '../../model/index.js';
import type { AbsentBean, Dependency } from '../../model/index.js';
import type { ClassAnswer, Moment, PresentAnswer } from '../../queries/why.js';
import { styled } from '../blocks.js';
import { omissionNote, paragraphs, rows, wrap, type Row, type View } from '../layout.js';
import { unknownRows } from '../problems.js';
import { renderProperties } from './properties.js';
import { renderWays } from './ways.js';

const PHASES: Record<Moment['phase'], string> = {
  environment: 'preparing the context',
  'post-processors': 'post-processing',
  candidates: 'parsing',
  parse: 'parsing',
  loadBeanDefinitions: 'loadBeanDefinitions',
  creation: 'creation',
  modules: 'module scanning',
  binding: 'binding',
  resolution: 'resolution',
};

const ROWS_SHOWN = 10;
const NAMES_SHOWN = 20;

type Details = [label: string, rows: Row[]][];

export function renderPresent(answer: PresentAnswer, view: View): string[] {
  const { bean, registered } = answer;
  const where = bean.module ? ` in ${bean.moduleCall ?? bean.module}` : '';
  const state = bean.unknown ? chalk.yellow(`may exist${where}`) : chalk.green(`exists${where}`);
  const statement = `${chalk.bold(beanName(bean))} ${state}: ${describeScope(answer)}`;
  return paragraphs([
    registered
      ? title(`${statement},`, `registered at ${when(registered)}`, view)
      : wrap(statement, view, '', '  '),
    renderWays(answer, view),
    bean.unknown ? rows(unknownRows('Not certain, because', bean.unknown), view) : [],
    renderDetails(detailsOf(answer, view), view),
    renderProperties(bean.properties ?? [], view),
  ]);
}

export const describeScope = ({ bean, requestScope }: PresentAnswer): string =>
  requestScope && bean.scope === 'singleton' ? 'created for each request' : traits(bean).join(', ');

export function renderModule(answer: ClassAnswer, view: View): string[] {
  const { simpleName, call, unknown, imports, importedBy, declares } = answer;
  const state = unknown ? chalk.yellow('may be a module') : chalk.green('is a module');
  const details: Details = [
    ['Imported by', nameRows(importedBy, view)],
    ['Imports', nameRows([...new Set(imports)], view)],
    ['Declares', nameRows(declares, view)],
  ];
  return paragraphs([
    wrap(`${chalk.bold(call ?? simpleName)} ${state} of the application`, view),
    renderWays(answer, view),
    unknown ? rows(unknownRows('Not certain, because', unknown), view) : [],
    renderDetails(details, view),
  ]);
}

function detailsOf(answer: PresentAnswer, view: View): Details {
  const { bean, conditions, changes, replaces, neededBy, declares } = answer;
  const isNamedAfterType = bean.type.toLowerCase() === beanName(bean).toLowerCase();
  const nameOf = (name: string): string => beanName({ name, module: bean.module });
  const injection = (other: Dependency): Row => {
    const module = other.moduleCall ?? other.module;
    const where = module && module !== (bean.moduleCall ?? bean.module) ? ` in ${module}` : '';
    return { text: `${beanName(other)}${where} (${describeInjection(other)})` };
  };
  return [
    ['Type', isNamedAfterType ? [] : [{ text: bean.type }]],
    ['Made by', bean.factoryBean ? [{ text: `the FactoryBean ${bean.factoryBean}` }] : []],
    ['Proxy for', bean.proxyOf ? [{ text: `${bean.proxyOf}, which it looks up on each use` }] : []],
    ['Aliases', nameRows(bean.aliases.map(nameOf), view)],
    [
      'Conditions',
      conditions.map(({ outcome, condition, evidence }) => ({
        prefix: `${styled(OUTCOME_SIGNS[outcome])} `,
        text: `${condition}: ${evidence}`,
      })),
    ],
    ['Replaces', replaces.map(replacedRow)],
    [
      'Changed',
      changes.map(({ detail, location, step }) => ({
        text: `${detail} at step ${step}`,
        location,
      })),
    ],
    ['Per request', requestRows(answer)],
    ['Declares', nameRows(declares.map(nameOf), view)],
    ['Needs', bean.dependencies.map(injection)],
    ['Needed by', neededBy.length > 0 ? neededBy.map(injection) : [{ text: 'no other bean' }]],
  ];
}

export function describeInjection({
  module,
  via,
  chosenBy,
  chosenOver = [],
  unknown,
}: Dependency): string {
  const others = chosenOver.map((name) => beanName({ name, module }));
  const over = others.length > 0 ? ` over ${list(others)}` : '';
  return [
    via,
    chosenBy && `chosen by ${chosenBy}${over}`,
    unknown && `not certain: ${unknown.message}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function replacedRow({ name, module, type, condition, origin }: AbsentBean): Row {
  const text = condition
    ? `${beanName({ name, module })}, which backs off`
    : `another definition, of type ${type}`;
  return { text, location: origin.links.at(-1)?.location };
}

export function requestRows({ bean, requestScope }: PresentAnswer): Row[] {
  if (!requestScope || bean.scope === 'request') return [];
  if (requestScope.length === 0) return [{ text: 'it injects REQUEST' }];
  return requestScope.map(({ name, location }, index) => ({
    prefix: index === 0 ? '' : '└─ ',
    text: `${index === 0 ? 'it' : 'which'} needs ${name}${index === requestScope.length - 1 ? ', which is request-scoped' : ''}`,
    location,
  }));
}

function nameRows(names: string[], { verbose }: View): Row[] {
  const hidden = verbose ? 0 : names.length - NAMES_SHOWN;
  const shown = hidden > 1 ? [...names.slice(0, NAMES_SHOWN), `and ${hidden} more`] : names;
  return names.length > 0 ? [{ text: shown.join(', '), hanging: '' }] : [];
}

export function when({ index, phase, iteration, round }: Moment): string {
  const pass = (round && `, round ${round}`) || (iteration && `, iteration ${iteration}`) || '';
  return `step ${index} (${PHASES[phase]}${pass})`;
}

/** Prints both parts on one line if they fit, and otherwise starts `moment` on a new line. */
function title(statement: string, moment: string, view: View): string[] {
  const whole = wrap(`${statement} ${moment}`, view, '', '  ');
  return whole.length === 1
    ? whole
    : [...wrap(statement, view, '', '  '), ...wrap(moment, view, '  ')];
}

function renderDetails(details: Details, view: View): string[] {
  const filled = details.filter(([, entries]) => entries.length > 0);
  const width = Math.max(...filled.map(([label]) => label.length)) + 2;
  const entries = filled.flatMap(([label, all]) => {
    const { shown, omitted } = limited(all, view, undefined, ROWS_SHOWN);
    const note: Row[] = omitted > 0 ? [{ text: omissionNote(omitted) }] : [];
    return [...shown, ...note].map((row, index) => ({
      ...row,
      prefix: chalk.dim((index === 0 ? label : '').padEnd(width)) + (row.prefix ?? ''),
      hanging: ' '.repeat(width) + (row.hanging ?? '  '),
    }));
  });
  return rows(entries, view);
}
