import chalk from 'chalk';
import { count, groupBy, limited, list } from '../../model/index.js';
import type { AbsentAnswer, WhyAnswer } from '../../queries/why.js';
import { omissionLines, paragraphs, rows, wrap, type View } from '../layout.js';
import { renderAbsent } from './absent.js';
import { renderEvent } from './event.js';
import { renderModule, renderPresent } from './present.js';

const INSTANCES_SHOWN = 5;

export function renderWhy(answer: WhyAnswer, view: View): string[] {
  const beans = limited(answer.beans, view, undefined, INSTANCES_SHOWN);
  const modules = limited(answer.modules, view, undefined, INSTANCES_SHOWN);
  const absent = limited(
    view.verbose ? answer.absent.map((each) => [each]) : alike(answer.absent),
    view,
    undefined,
    INSTANCES_SHOWN,
  );
  return paragraphs([
    answer.status === 'not-found' ? renderNotFound(answer, view) : [],
    ...beans.shown.map((bean) => renderPresent(bean, view)),
    omissionLines(beans.omitted),
    ...modules.shown.map((module) => renderModule(module, view)),
    omissionLines(modules.omitted),
    ...(answer.events ?? []).map((event) => renderEvent(event, view)),
    ...absent.shown.map((group) => renderAlike(group, answer, view)),
    omissionLines(absent.omitted),
    renderCautions(answer, view),
  ]);
}

/** Groups the instances of a module or bean that the same flags would bring back. */
function alike(answers: AbsentAnswer[]): AbsentAnswer[][] {
  const keyOf = (answer: AbsentAnswer): unknown =>
    answer.flags.length > 0 ? JSON.stringify([answer.bean.name, answer.fixes]) : answer;
  return [...groupBy(answers, keyOf).values()];
}

function renderAlike([first, ...others]: AbsentAnswer[], answer: WhyAnswer, view: View): string[] {
  const places = others.map(({ bean, chain }) => ({
    prefix: '· ',
    text: `in ${bean.module ?? chain.at(-2)?.label ?? bean.name}`,
    location: chain.at(-1)?.location,
  }));
  return paragraphs([
    first ? renderAbsent(first, answer, view) : [],
    places.length > 0
      ? [chalk.dim('  For the same reason, it is also left out:'), ...rows(places, view)]
      : [],
  ]);
}

function renderNotFound({ name, suggestions, unknowns }: WhyAnswer, view: View): string[] {
  const quoted = `"${chalk.bold(name)}"`;
  const isCertain = unknowns.length === 0;
  const lines = [
    isCertain
      ? `No bean, alias or class is named ${quoted}.`
      : `Whether ${quoted} exists is ${chalk.yellow('unknown')}: nothing that can be seen has that name.`,
  ];
  if (suggestions.length > 0) lines.push(`Did you mean ${list(suggestions, 'or')}?`);
  else if (isCertain) {
    lines.push('If the class exists, the application neither scans nor imports it.');
  }
  return lines.flatMap((line) => wrap(line, view));
}

function renderCautions({ errors, unknowns }: WhyAnswer, view: View): string[] {
  const cautions: string[] = [];
  if (unknowns.length > 0) {
    const parts = count(unknowns.length, 'part');
    cautions.push(`It may still exist: ${parts} of start-up could not be worked out.`);
  }
  if (errors > 0) {
    cautions.push(`The application does not start: it has ${count(errors, 'error')}.`);
  }
  return cautions.length > 0
    ? wrap(chalk.yellow(`${cautions.join(' ')} See "beans check".`), view)
    : [];
}
