import { describeTestingModules, otherSubjects, renderEnvironments } from './check-scope.js';
import chalk from 'chalk';
import { causeChain, count, limited, list, rootCause } from '../model/index.js';
import type {
  CycleLink,
  OtherEnvironment,
  Problem,
  Severity,
  UnknownCause,
  UnseenEntry,
} from '../model/index.js';
import type { KnownFinding } from '../queries/baseline.js';
import type { CheckResult } from '../queries/check.js';
import { codeFrame } from './code-frame.js';
import { describeFixable, renderFixed } from './fixes.js';
import { exactPlace, omissionLines, paragraphs, place, rows, wrap } from './layout.js';
import type { Row, View } from './layout.js';

export const SEVERITY_COLOURS = { error: chalk.red, warning: chalk.yellow, info: chalk.blue };
const RELATED_ROWS = 6;

export function renderProblem(problem: Problem, view: View): string[] {
  const { severity, code, message, location, ring: cycle, related = [], unknown, help } = problem;
  const heading = `${SEVERITY_COLOURS[severity].bold(severity)} ${chalk.bold(code)}`;
  const shown = view.verbose ? related : related.slice(0, RELATED_ROWS);
  const notes: Row[] = shown.map((each) => ({
    prefix: '· ',
    text: each.message,
    location: each.location,
  }));
  if (shown.length < related.length) {
    notes.push({ prefix: '· ', text: `and ${related.length - shown.length} more` });
  }
  const lead = code === 'unknown' ? 'Because' : 'Not certain, because';
  return paragraphs([
    [
      ...wrap(location ? `${heading}  ${exactPlace(location)}` : heading, view, '', '  '),
      ...wrap(message, view, '  '),
      ...(problem.environment ? wrap(describeEnvironment(problem.environment), view, '  ') : []),
    ],
    location ? codeFrame(location, view) : [],
    cycle ? renderCycle(cycle, view) : [],
    rows(notes, view),
    unknown ? rows(unknownRows(lead, unknown), view) : [],
    wrap(help, view, `  ${chalk.green('→')} `),
  ]);
}

function describeEnvironment({ name, flags }: OtherEnvironment): string {
  if (name === undefined) return `Start-up fails only with ${flags.join(' ')}`;
  return `In the environment "${name}": ${flags.join(' ')}`;
}

/** One row for an unknown and one for each of its causes, ending with the root cause. */
export function unknownRows(lead: string, unknown: UnknownCause): Row[] {
  return causeChain(unknown).map(({ message, location }, index) =>
    index === 0
      ? { text: `${lead} ${message}`, location }
      : { prefix: '└─ ', text: message, location },
  );
}

function renderCycle(cycle: CycleLink[], view: View): string[] {
  const links = cycle.flatMap(({ from, via, location }, index): Row[] => [
    { prefix: index === 0 ? '┌─▶ ' : '│   ', hanging: '│   ', text: chalk.bold(from) },
    { prefix: '│   ↓ ', hanging: '│     ', text: via, location },
  ]);
  return rows([...links, { text: '└───┘' }], view);
}

export function tally(counts: Record<Severity, number>): string {
  const parts = (['error', 'warning'] as const)
    .filter((severity) => counts[severity] > 0)
    .map((severity) => SEVERITY_COLOURS[severity](count(counts[severity], severity)));
  return parts.length > 0 ? parts.join(', ') : chalk.green('no problems');
}

/** How much of a graph is unknown, such as "3 entries in 2 modules could not be seen". */
export function describeUnseen(unseen: UnseenEntry[]): string {
  const modules = new Set(unseen.map(({ module }) => module));
  const where = modules.size > 1 ? count(modules.size, 'module') : list([...modules]);
  return `${count(unseen.length, 'entry', 'entries')} in ${where} could not be seen`;
}

export const renderNotes = (notes: string[], view: View): string[] =>
  notes.flatMap((note) => wrap(note, view, `${chalk.yellow('Note:')} `, '  '));

/** Problems of severity `info` are shown only with `--verbose`. */
export const shownProblems = <P extends Problem>(problems: P[], { verbose }: View): P[] =>
  problems.filter(({ severity }) => verbose || severity !== 'info');

/**
 * A problem as plain text without a code frame, for formats that report the location separately.
 */
export function describeProblem({
  message,
  ring: cycle = [],
  related = [],
  unknown,
  help,
  environment,
}: Problem): string[] {
  const members = [...cycle, ...cycle.slice(0, 1)].map(({ from }) => from);
  return [
    message,
    ...(environment ? [describeEnvironment(environment)] : []),
    ...(cycle.length > 0 ? [`Cycle: ${members.join(' → ')}`] : []),
    ...related.map(
      (each) => `- ${each.message}${each.location ? ` (${place(each.location)})` : ''}`,
    ),
    ...(unknown ? [`Not certain, because ${rootCause(unknown).message}.`] : []),
    help,
  ];
}

export function renderCheck(result: CheckResult, view: View): string[] {
  const blocks = shownProblems(result.problems, view).map((problem) => {
    const namesApplications = result.applications.length > 1 && problem.applications.length > 0;
    const where = namesApplications ? [{ message: `in ${list(problem.applications)}` }] : [];
    return renderProblem({ ...problem, related: [...where, ...(problem.related ?? [])] }, view);
  });
  return paragraphs([renderFixed(result, view), ...blocks, renderVerdict(result, view)]);
}

export function renderVerdict(result: CheckResult, view: View): string[] {
  const { applications, counts, notes, unseen, baseline, maxWarnings = Infinity, passed } = result;
  const checked = applications.map(({ name, beans }) => `${name} (${count(beans, 'bean')})`);
  const sentences = [
    unseen.length > 0 && `The graph is incomplete: ${describeUnseen(unseen)}.`,
    `Checked ${list([...checked, ...otherSubjects(result)])}: ${tally(counts)}.`,
    describeTestingModules(result),
    counts.warning > maxWarnings && `That is more warnings than the ${maxWarnings} allowed.`,
    baseline?.hidden && `The baseline hides ${count(baseline.hidden, 'finding')}.`,
    counts.info > 0 && !view.verbose && `--verbose shows ${count(counts.info, 'info message')}.`,
    describeFixable(result),
  ];
  const isComplete =
    unseen.length === 0 && !result.testingModules?.some(({ outcome }) => outcome === 'unknown');
  const tick = isComplete ? chalk.green('✓') : chalk.yellow('?');
  const sign = passed ? tick : chalk.red('✗');
  return paragraphs([
    renderStale(baseline?.stale ?? [], view),
    renderEnvironments(result, view),
    renderNotes(notes, view),
    wrap(sentences.filter(Boolean).join(' '), view, `${sign} `),
  ]);
}

function renderStale(stale: KnownFinding[], view: View): string[] {
  if (stale.length === 0) return [];
  const { shown, omitted } = limited(stale, view);
  const entries = shown.map(({ code, file, ring: cycle, message }) => ({
    prefix: '· ',
    text: `${code}${file ? ` in ${file}` : ''}: ${cycle?.join(' → ') ?? message}`,
  }));
  const heading = `${chalk.yellow('Stale in the baseline')} (--update-baseline removes these):`;
  return [...wrap(heading, view), ...rows(entries, view), ...omissionLines(omitted)];
}
