import chalk from 'chalk';
import { frameworkOf, PHASES, PROBLEMS_PHASE, SECTIONS } from '../frameworks/index.js';
import { count, limited, type Report } from '../model/index.js';
import { check } from '../queries/check.js';
import { renderBlocks } from './blocks.js';
import { omissionLines, paragraphs, place, wrap, type View } from './layout.js';
import { describeUnseen, renderNotes, renderProblem, shownProblems, tally } from './problems.js';

const PROBLEMS_SHOWN = 5;

/** With no `phases`, it shows the framework's usual sections. */
export function renderExplain(report: Report, phases: readonly string[], view: View): string[] {
  const usual = frameworkOf(report)
    .sections.filter(({ onRequest }) => !onRequest)
    .map(({ name }) => name);
  const wanted =
    phases.length > 0
      ? PHASES.filter((phase) => phases.includes(phase))
      : [...usual, PROBLEMS_PHASE];
  return paragraphs([
    [...title(report, view), ...renderNotes(report.notes, view)],
    ...wanted.map((phase) =>
      phase === PROBLEMS_PHASE ? problems(report, view) : section(phase, report, view),
    ),
  ]);
}

function section(phase: string, report: Report, view: View): string[] {
  const framework = frameworkOf(report);
  const own = framework.sections.find(({ name }) => name === phase);
  if (own) {
    return headed(own.heading, renderBlocks(own.blocks(report, view), view), own.empty, view);
  }
  const heading = SECTIONS.find(({ name }) => name === phase)?.heading ?? phase;
  return headed(heading, [], `beanscope does not show this phase for ${framework.title}.`, view);
}

function problems(report: Report, view: View): string[] {
  const all = shownProblems(check({ reports: [report] }).problems, view);
  const { shown, omitted } = limited(all, view, undefined, PROBLEMS_SHOWN);
  const lines = paragraphs([
    ...shown.map((problem) => renderProblem(problem, view)),
    omissionLines(omitted),
  ]);
  return headed('Problems', lines, 'None.', view);
}

function headed(heading: string, lines: string[], whenEmpty: string, view: View): string[] {
  const rule = chalk.dim('─'.repeat(Math.max(0, view.width - heading.length - 1)));
  return [
    `${chalk.bold.cyan(heading)} ${rule}`,
    ...(lines.length > 0 ? lines : [`  ${whenEmpty}`]),
  ];
}

function title(report: Report, view: View): string[] {
  const { application, beans, configurationClasses, unseen = [] } = report;
  const framework = frameworkOf(report);
  const own = beans.filter(({ infrastructure }) => !infrastructure);
  const uncertain = own.filter(({ unknown }) => unknown).length;
  const modules = configurationClasses.filter(({ infrastructure }) => !infrastructure).length;
  const noun: [string, string?] = framework.moduleNoun ?? [`${framework.title} module`];
  const facts = [
    ...(unseen.length > 0 ? [chalk.yellow(`incomplete (${describeUnseen(unseen)})`)] : []),
    count(own.length, 'bean') + (uncertain > 0 ? ` (${uncertain} of them uncertain)` : ''),
    ...(framework.capabilities.modules ? [count(modules, ...noun)] : []),
    tally(check({ reports: [report] }).counts),
  ];
  const where = application.location ? chalk.dim(` (${place(application.location)})`) : '';
  return wrap(`${chalk.bold(application.name)}${where}: ${facts.join(', ')}`, view, '', '  ');
}
