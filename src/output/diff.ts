// Renders the result of `beans diff` as terminal text or as Markdown.
import chalk from 'chalk';
import { beanName, count, limited, type Location } from '../model/index.js';
import type { Arrival, BeanRef, Change, Difference, Flip } from '../queries/diff.js';
import { markdownCode, markdownText } from './formats/markdown.js';
import { omissionLines, paragraphs, place, rows, wrap, type View } from './layout.js';

const ROWS_SHOWN = 40;
const OUTCOMES = { match: 'matches', 'no-match': 'does not match', unknown: 'is unknown' };

interface Entry {
  subject: string;
  details: string[];
  location?: Location;
}

interface Section {
  heading: string;
  sign: string;
  entries: Entry[];
}

/**
 * Formats text from the user's project: `name` for a name, `text` for prose that may contain one.
 */
interface Style {
  name(text: string): string;
  text(text: string): string;
}

function sectionsOf(difference: Difference, { name, text }: Style): Section[] {
  const bean = (ref: BeanRef): string =>
    name(beanName(ref)) + (ref.module ? ` in ${name(ref.moduleCall ?? ref.module)}` : '');
  const arrival =
    (lead: string) =>
    (each: Arrival): Entry => ({
      subject: bean(each) + (each.possible ? ' (uncertain)' : ''),
      details: each.reason ? [`${lead}: ${text(each.reason)}`] : [],
      location: each.location,
    });
  const names = (all: string[]): string => all.map(name).join(', ') || 'nothing';
  const change = (each: Change): Entry => ({
    subject: `${bean(each)}, ${text(each.what)}`,
    details: [`${names(each.before)} → ${names(each.after)}`],
  });
  const flip = ({ condition, target, before, after, location }: Flip): Entry => ({
    subject: `${name(condition)} on ${name(target)} now ${OUTCOMES[after.outcome]}`,
    details: [`before: ${text(before.evidence)}`, `now: ${text(after.evidence)}`],
    location,
  });
  const problems = difference.newProblems.map(({ severity, code, message, location }) => ({
    subject: `${text(severity)} ${name(code)}`,
    details: [text(message)],
    location,
  }));
  return [
    {
      heading: 'Added',
      sign: chalk.green('+'),
      entries: difference.added.map(arrival('was absent')),
    },
    {
      heading: 'Removed',
      sign: chalk.red('-'),
      entries: difference.removed.map(arrival('now absent')),
    },
    { heading: 'Rewired', sign: chalk.yellow('~'), entries: difference.rewired.map(change) },
    { heading: 'Changed', sign: chalk.yellow('~'), entries: difference.changed.map(change) },
    {
      heading: 'Conditions that flipped',
      sign: chalk.yellow('~'),
      entries: difference.conditions.map(flip),
    },
    { heading: 'New problems', sign: chalk.red('!'), entries: problems },
  ].filter(({ entries }) => entries.length > 0);
}

function summaryOf({
  added,
  removed,
  rewired,
  changed,
  conditions,
  newProblems,
}: Difference): string {
  const beans = (changes: Change[]): number =>
    new Set(changes.map(({ name, module }) => `${name} ${module}`)).size;
  const parts: [number, string][] = [
    [added.length, `${added.length} added`],
    [removed.length, `${removed.length} removed`],
    [rewired.length, `${beans(rewired)} rewired`],
    [changed.length, `${beans(changed)} changed`],
    [conditions.length, `${count(conditions.length, 'condition')} flipped`],
    [newProblems.length, count(newProblems.length, 'new problem')],
  ];
  return (
    parts.flatMap(([amount, text]) => (amount > 0 ? [text] : [])).join(', ') || 'no difference'
  );
}

export function renderDiff(difference: Difference, view: View): string[] {
  const sections = sectionsOf(difference, {
    name: (text) => chalk.bold(text),
    text: (text) => text,
  }).map(({ heading, sign, entries }) => {
    const { shown, omitted } = limited(entries, view, undefined, ROWS_SHOWN);
    const lines = shown.flatMap(({ subject, details, location }) => [
      { prefix: `${sign} `, text: subject, location },
      ...details.map((text) => ({ prefix: '    ', text })),
    ]);
    return [chalk.bold.cyan(heading), ...rows(lines, view), ...omissionLines(omitted)];
  });
  const title = [
    `Beans: ${summaryOf(difference)}`,
    chalk.dim(`${difference.before} → ${difference.after}`),
  ];
  return paragraphs([title.flatMap((line) => wrap(line, view, '', '  ')), ...sections]);
}

/** A comment on a pull request has a size limit, so a long list is cut unless `verbose`. */
export function diffAsMarkdown(difference: Difference, { verbose }: View): string[] {
  const sections = sectionsOf(difference, { name: markdownCode, text: markdownText }).flatMap(
    ({ heading, entries }) => {
      const shown = verbose ? entries : entries.slice(0, ROWS_SHOWN);
      const items = shown.flatMap(({ subject, details, location }) => [
        `- ${subject}${location ? ` (${markdownCode(place(location))})` : ''}`,
        ...details.map((detail) => `  - ${detail}`),
      ]);
      const more =
        shown.length < entries.length ? [`- and ${entries.length - shown.length} more`] : [];
      return [[`#### ${heading}`], [...items, ...more]];
    },
  );
  const sides = `${markdownCode(difference.before)} → ${markdownCode(difference.after)}`;
  return paragraphs([[`### Beans: ${summaryOf(difference)}`], [sides], ...sections]);
}
