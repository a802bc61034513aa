import chalk from 'chalk';
import { frameworkOf, type Example, type Rule } from '../frameworks/index.js';
import { groupBy } from '../model/index.js';
import { markdownText } from './formats/markdown.js';
import { paragraphs, rows, wrap, type View } from './layout.js';
import { SEVERITY_COLOURS } from './problems.js';

const LANGUAGES: Record<string, string> = { ts: 'ts', json: 'json', yml: 'yaml' };

const grouped = (rules: Rule[]): [string, Rule[]][] => [
  ...groupBy(rules, ({ framework }) =>
    framework ? frameworkOf({ framework }).title : 'In every framework',
  ),
];

export function renderRules(rules: Rule[], view: View): string[] {
  const width = Math.max(...rules.map(({ code }) => code.length));
  const sections = grouped(rules).map(([heading, members]) => [
    chalk.bold(heading),
    ...rows(
      members.map(({ code, severity, summary }) => ({
        prefix: `${code.padEnd(width)}  ${SEVERITY_COLOURS[severity](severity.padEnd('warning'.length))}  `,
        text: summary,
      })),
      view,
    ),
  ]);
  return paragraphs([...sections, ['"beans rules <code>" explains one, with examples.']]);
}

export function renderRule(rule: Rule, view: View): string[] {
  const { code, severity, framework, summary, explanation = '', wrong } = rule;
  const files = (heading: string, example: Example): string[] => [
    heading,
    ...paragraphs(
      Object.entries(example).map(([path, text]) => [
        chalk.dim(`  ${path}`),
        ...text.split('\n').map((line) => `    ${line}`.trimEnd()),
      ]),
    ),
  ];
  return paragraphs([
    [
      `${chalk.bold(code)}: ${SEVERITY_COLOURS[severity](severity)}${framework ? `, in ${frameworkOf({ framework }).title}` : ''}`,
    ],
    wrap(`${summary} ${explanation}`.trim(), view),
    files(chalk.red('Wrong'), wrong),
    files(chalk.green(rightHeading(rule)), changedFiles(rule)),
  ]);
}

/** The text of `docs/rules.md`. */
export function rulesAsMarkdown(rules: Rule[]): string {
  const files = (heading: string, example: Example): string[] => [
    `${heading}:`,
    ...Object.entries(example).map(([path, text]) => {
      const language = LANGUAGES[path.split('.').at(-1) ?? ''] ?? 'properties';
      const comment = language === 'ts' || language === 'json' ? '//' : '#';
      return ['```' + language, `${comment} ${path}`, text, '```'].join('\n');
    }),
  ];
  const blocks = grouped(rules).flatMap(([heading, members]) => [
    `## ${heading}`,
    ...members.flatMap((rule) => [
      `### \`${rule.code}\``,
      `**${rule.severity}.** ${markdownText(`${rule.summary} ${rule.explanation ?? ''}`.trim())}`,
      ...files('Wrong', rule.wrong),
      ...files(rightHeading(rule), changedFiles(rule)),
    ]),
  ]);
  const introduction =
    '`beans rules <code>` prints each of these, and `npm run docs` writes this page from the same source. [CI](ci.md) says how to change a severity or silence a problem. The examples leave out the imports of the framework, and an application class that scans `src/`.';
  return `${['# Rules', introduction, ...blocks].join('\n\n')}\n`;
}

/** The files of the right example that differ from the wrong example. */
function changedFiles({ wrong, right }: Rule): Example {
  return Object.fromEntries(Object.entries(right).filter(([path, text]) => wrong[path] !== text));
}

function rightHeading({ wrong, right }: Rule): string {
  const dropped = Object.keys(wrong).filter((path) => !(path in right));
  return dropped.length > 0 ? `Right, without ${dropped.join(' and ')}` : 'Right';
}
