import chalk from 'chalk';
import { frameworkOf } from '../../frameworks/index.js';
import { beanName, limited, OUTCOME_SIGNS, withoutPath } from '../../model/index.js';
import type { ChainLink, Step } from '../../model/index.js';
import { styled } from '../../output/blocks.js';
import { codeFrame } from '../../output/code-frame.js';
import { chainRows, place, rows, wrap, type View } from '../../output/layout.js';
import { SEVERITY_COLOURS } from '../../output/problems.js';
import type { Timeline } from '../../queries/timeline.js';
import type { State } from '../state.js';

const ROWS_SHOWN = 8;
const STACK_SHOWN = 12;

/** If `hasRoom` is true, blocks are spaced out and the import stack has one link on each line. */
export function detailLines(
  { timeline, step: index }: State,
  view: View,
  hasRoom: boolean,
): string[] {
  const step = timeline.at(index);
  const problems = timeline.problemsAt.get(index) ?? [];
  const location = problems[0]?.location ?? step.location;
  const source = location
    ? [chalk.dim(place(location)), ...codeFrame(location, view, problems.length > 0)]
    : [];
  // A condition step needs no heading, because its evidence repeats the message.
  const heading = step.kind === 'condition' ? [] : wrap(chalk.bold(step.message), view, '', '  ');
  const blocks = [
    problems
      .slice(0, ROWS_SHOWN)
      .flatMap(({ severity, code, message, help }) => [
        ...wrap(
          `${SEVERITY_COLOURS[severity].bold(severity)} ${chalk.bold(code)}: ${message}`,
          view,
          '',
          '  ',
        ),
        ...wrap(help, view, `  ${chalk.green('→')} `),
      ]),
    [...heading, ...wrap(frameworkOf(timeline.report).describeStep(step, timeline), view)],
    evidenceLines(timeline, step, view),
    stackLines(importStackOf(timeline, step), view, hasRoom),
    source,
  ];
  return blocks
    .filter((block) => block.length > 0)
    .flatMap((block, position) => (hasRoom && position > 0 ? ['', ...block] : block));
}

function evidenceLines(
  { report, conditionsAt, absentAt }: Timeline,
  { index, kind }: Step,
  view: View,
): string[] {
  const conditions = (conditionsAt.get(index) ?? []).flatMap(
    ({ outcome, condition, target, evidence, facts }) => [
      {
        prefix: `${styled(OUTCOME_SIGNS[outcome])} `,
        text: `${condition} on ${target}: ${evidence}`,
      },
      ...facts
        .filter((fact) => fact.step !== undefined)
        .map(({ message }) => ({ prefix: '  ', text: `Too early: ${message}` })),
    ],
  );
  // If the condition that left a bean out is shown, do not repeat it as the reason.
  const showsConditions = kind === 'condition' || !frameworkOf(report).capabilities.conditionSteps;
  const absent = (absentAt.get(index) ?? []).map(({ name, module, reason, condition }) => ({
    prefix: `${chalk.red('-')} `,
    text: `${beanName({ name, module })} is left out${condition && showsConditions ? '' : `: ${reason}`}`,
  }));
  const { shown, omitted } = limited([...conditions, ...absent], view, undefined, ROWS_SHOWN);
  return [...rows(shown, view, ''), ...(omitted > 0 ? [chalk.dim(`  … and ${omitted} more`)] : [])];
}

function importStackOf(timeline: Timeline, step: Step): ChainLink[] {
  const { subject = '', phase, index } = step;
  const bean = timeline.beans.get(subject);
  if (bean && (step.kind !== 'definition' || bean.step === index)) {
    return timeline.chains.complete(bean.origin);
  }
  if (phase !== 'parse') return timeline.chains.shortestTo(subject);
  // During parsing, show the parser's actual stack instead of the shortest chain.
  const open = [step, ...timeline.ancestorsOf(index)].filter(({ kind }) =>
    ['parse', 'scan', 'auto-configuration'].includes(kind),
  );
  return open.reverse().map(({ kind, subject: id = '', message, location }) => ({
    label: kind === 'parse' ? withoutPath(id) : message,
    location,
  }));
}

function stackLines(stack: ChainLink[], view: View, hasRoom: boolean): string[] {
  if (stack.length < 2) return [];
  const links = stack.length > STACK_SHOWN ? [{ label: '…' }, ...stack.slice(-STACK_SHOWN)] : stack;
  if (hasRoom) return rows(chainRows(links), view, '');
  return wrap(links.map(({ label }) => label).join(chalk.dim(' › ')), view, chalk.dim('Via '));
}
