import chalk from 'chalk';
import { count, type Report } from '../../model/index.js';
import { check } from '../../queries/check.js';
import { limited, paragraphs, place, wrap, type View } from '../layout.js';
import { lifecycle } from '../lifecycle.js';
import { renderNotes, renderProblem, shownProblems, tally } from '../problems.js';
import { autoConfiguration } from './auto-configuration.js';
import { candidates, scans } from './candidates.js';
import { conditions } from './conditions.js';
import { definitions } from './definitions.js';
import { environment } from './environment.js';
import { importTree } from './import-tree.js';
import { PHASES, type Phase } from './phases.js';
import { postProcessors } from './post-processors.js';
import { wiring } from './wiring.js';

interface Section {
  heading: string;
  render(report: Report, view: View): string[];
  /** What to say where `render` has nothing. */
  empty: string;
  /** NestJS's start-up has no such phase. */
  springOnly?: boolean;
  /** Shown only when `--phase` names it. */
  onRequest?: boolean;
}

const SECTIONS: Record<Phase, Section> = {
  environment: {
    heading: 'Environment',
    render: environment,
    empty: 'No variable sways the graph.',
  },
  'post-processors': {
    heading: 'Post-processor iterations',
    render: postProcessors,
    empty: 'None ran.',
    springOnly: true,
  },
  candidates: {
    heading: 'Candidate detection',
    render: candidates,
    empty: 'There is no candidate.',
    springOnly: true,
  },
  scan: { heading: 'Scan results', render: scans, empty: 'Nothing is scanned.', springOnly: true },
  imports: { heading: 'Import tree', render: importTree, empty: 'Nothing is parsed.' },
  'auto-configuration': {
    heading: 'Auto-configuration',
    render: autoConfiguration,
    empty: 'None is listed.',
    springOnly: true,
  },
  conditions: { heading: 'Conditions', render: conditions, empty: 'None is asked.' },
  definitions: {
    heading: 'loadBeanDefinitions',
    render: definitions,
    empty: 'It registers nothing.',
    springOnly: true,
  },
  wiring: { heading: 'Wiring', render: wiring, empty: 'There is no bean.' },
  lifecycle: {
    heading: 'Life cycle',
    render: lifecycle,
    empty: 'There is no bean.',
    onRequest: true,
  },
  problems: { heading: 'Problems', render: problems, empty: 'None.' },
};

export function renderExplain(report: Report, phases: readonly Phase[], view: View): string[] {
  const isSpring = report.framework === 'spring';
  const isUsual = ({ springOnly, onRequest }: Section): boolean =>
    !onRequest && (isSpring || !springOnly);
  const wanted = PHASES.filter((phase) =>
    phases.length > 0 ? phases.includes(phase) : isUsual(SECTIONS[phase]),
  );
  const sections = wanted.map((phase) => {
    const { heading, render, empty, springOnly } = SECTIONS[phase];
    const lines = springOnly && !isSpring ? ['  NestJS has no such phase.'] : render(report, view);
    const rule = chalk.dim('─'.repeat(Math.max(0, view.width - heading.length - 1)));
    return [`${chalk.bold.cyan(heading)} ${rule}`, ...(lines.length > 0 ? lines : [`  ${empty}`])];
  });
  return paragraphs([[...title(report, view), ...renderNotes(report.notes, view)], ...sections]);
}

function title(report: Report, view: View): string[] {
  const { application, framework, beans, configurationClasses } = report;
  const own = beans.filter(({ infrastructure }) => !infrastructure);
  const possible = own.filter(({ unknown }) => unknown).length;
  const modules = configurationClasses.filter(({ infrastructure }) => !infrastructure).length;
  const facts = [
    count(own.length, 'bean') + (possible > 0 ? ` (${possible} of them not certain)` : ''),
    ...(framework === 'nest' ? [count(modules, 'NestJS module')] : []),
    tally(check([report]).counts),
  ];
  const where = application.location ? chalk.dim(` (${place(application.location)})`) : '';
  return wrap(`${chalk.bold(application.name)}${where}: ${facts.join(', ')}`, view, '', '  ');
}

function problems(report: Report, view: View): string[] {
  const all = shownProblems(check([report]).problems, view);
  const { shown, more } = limited(all, view, undefined, 5);
  return paragraphs([...shown.map((problem) => renderProblem(problem, view)), more]);
}
