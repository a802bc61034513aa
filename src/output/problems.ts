import chalk from 'chalk';
import { count, list } from '../model/index.js';
import type { Problem, RingLink, Severity, UnknownCause } from '../model/index.js';
import type { CheckResult } from '../queries/check.js';
import { codeFrame } from './code-frame.js';
import { exactPlace, paragraphs, rows, wrap, type Row, type View } from './layout.js';

const COLOURS = { error: chalk.red, warning: chalk.yellow, info: chalk.blue };
const RELATED_ROWS = 6;

export function renderProblem(problem: Problem, view: View): string[] {
  const { severity, code, message, location, ring, related = [], unknown, help } = problem;
  const heading = `${COLOURS[severity].bold(severity)} ${chalk.bold(code)}`;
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
    ],
    location ? codeFrame(location, view) : [],
    ring ? renderRing(ring, view) : [],
    rows(notes, view),
    unknown ? rows(unknownRows(lead, unknown), view) : [],
    wrap(help, view, `  ${chalk.green('→')} `),
  ]);
}

/** The chain of causes of an unknown, down to the one that the user can look at. */
export function unknownRows(lead: string, unknown: UnknownCause): Row[] {
  const entries: Row[] = [{ text: `${lead} ${unknown.message}`, location: unknown.location }];
  for (let { cause } = unknown; cause; cause = cause.cause) {
    entries.push({ prefix: '└─ ', text: cause.message, location: cause.location });
  }
  return entries;
}

function renderRing(ring: RingLink[], view: View): string[] {
  const links = ring.flatMap(({ from, via, location }, index): Row[] => [
    { prefix: index === 0 ? '┌─▶ ' : '│   ', hanging: '│   ', text: chalk.bold(from) },
    { prefix: '│   ↓ ', hanging: '│     ', text: via, location },
  ]);
  return rows([...links, { text: '└───┘' }], view);
}

export function tally(counts: Record<Severity, number>): string {
  const parts = (['error', 'warning'] as const)
    .filter((severity) => counts[severity] > 0)
    .map((severity) => COLOURS[severity](count(counts[severity], severity)));
  return parts.length > 0 ? parts.join(', ') : chalk.green('no problems');
}

export const renderNotes = (notes: string[], view: View): string[] =>
  notes.flatMap((note) => wrap(note, view, `${chalk.yellow('Note:')} `, '  '));

export function renderCheck(
  { applications, problems, counts, notes }: CheckResult,
  view: View,
): string[] {
  const shown = problems.filter(({ severity }) => view.verbose || severity !== 'info');
  const blocks = shown.map((problem) => {
    const where = applications.length > 1 ? [{ message: `in ${list(problem.applications)}` }] : [];
    return renderProblem({ ...problem, related: [...where, ...(problem.related ?? [])] }, view);
  });
  const checked = applications.map(({ name, beans }) => `${name} (${count(beans, 'bean')})`);
  const sign = counts.error > 0 ? chalk.red('✗') : chalk.green('✓');
  const summary = wrap(`Checked ${list(checked)}: ${tally(counts)}.`, view, `${sign} `);
  return paragraphs([...blocks, renderNotes(notes, view), summary]);
}
