import chalk from 'chalk';
import type { Bean, Report } from '../../model/index.js';
import { limited, paragraphs, rows, type Row, type View } from '../layout.js';
import { beanName, traits } from '../names.js';

const ROWS_SHOWN = 20;
const DEPENDENCIES_SHOWN = 8;

export function wiring(report: Report, view: View): string[] {
  const beans = report.beans.filter(({ infrastructure }) => !infrastructure);
  if (beans.length === 0) return [];
  const lines =
    report.framework === 'nest' ? byModule(beans, view) : byCreation(report, beans, view);
  const hasUncertain = lines.some((line) => /\?(,|$)/.test(line));
  return hasUncertain
    ? [...lines, '', chalk.dim('  ? is not certain, and "beans why" gives the cause.')]
    : lines;
}

function byCreation(report: Report, beans: Bean[], view: View): string[] {
  const byName = new Map(
    beans.flatMap((bean) => [bean.name, ...bean.aliases].map((name) => [name, bean])),
  );
  const created = report.creationOrder.flatMap((name) => byName.get(name) ?? []);
  const atStartUp = new Set(created);
  const digits = String(created.length).length;
  const numbered = created.map((bean, index) => ({
    ...rowOf(bean, view),
    prefix: `${String(index + 1).padStart(digits)}. `,
  }));
  const others = beans.filter((bean) => !atStartUp.has(bean)).map((bean) => rowOf(bean, view));
  return paragraphs([
    listing('Singletons in creation order, each with what it needs:', numbered, view),
    listing('Made when asked for:', others, view),
  ]);
}

function listing(heading: string, entries: Row[], view: View): string[] {
  if (entries.length === 0) return [];
  const { shown, more } = limited(entries, view, undefined, ROWS_SHOWN);
  return [`  ${heading}`, ...rows(shown, view, '    '), ...more];
}

function byModule(beans: Bean[], view: View): string[] {
  const { shown, more } = limited(beans, view, ({ library }) => !library, ROWS_SHOWN);
  const entries = shown.flatMap((bean, index): Row[] => [
    ...(bean.origin.from === shown[index - 1]?.origin.from
      ? []
      : [{ text: chalk.bold(bean.module) }]),
    { ...rowOf(bean, view), prefix: '  ', hanging: '    ' },
  ]);
  return [...rows(entries, view), ...more];
}

function rowOf(bean: Bean, view: View): Row {
  const remarks = [
    ...traits(bean).filter((trait) => trait !== 'singleton'),
    ...(bean.unknown ? ['possibly'] : []),
  ];
  const name = beanName(bean) + (remarks.length > 0 ? chalk.dim(` (${remarks.join(', ')})`) : '');
  const needs = [
    ...new Set(bean.dependencies.map((each) => beanName(each) + (each.unknown ? '?' : ''))),
  ];
  const hidden = view.verbose ? 0 : needs.length - DEPENDENCIES_SHOWN;
  const listed = hidden > 1 ? [...needs.slice(0, DEPENDENCIES_SHOWN), `${hidden} more`] : needs;
  return { text: needs.length > 0 ? `${name} ${chalk.dim('←')} ${listed.join(', ')}` : name };
}
