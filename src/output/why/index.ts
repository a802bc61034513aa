import chalk from 'chalk';
import { count, limited, list } from '../../model/index.js';
import type { WhyAnswer } from '../../queries/why.js';
import { omissionLines, paragraphs, wrap, type View } from '../layout.js';
import { renderAbsent } from './absent.js';
import { renderModule, renderPresent } from './present.js';

const INSTANCES_SHOWN = 5;

export function renderWhy(answer: WhyAnswer, view: View): string[] {
  const beans = limited(answer.beans, view, undefined, INSTANCES_SHOWN);
  const modules = limited(answer.modules, view, undefined, INSTANCES_SHOWN);
  const absent = limited(answer.absent, view, undefined, INSTANCES_SHOWN);
  return paragraphs([
    answer.status === 'not-found' ? renderNotFound(answer, view) : [],
    ...beans.shown.map((bean) => renderPresent(bean, view)),
    omissionLines(beans.omitted),
    ...modules.shown.map((module) => renderModule(module, view)),
    omissionLines(modules.omitted),
    ...absent.shown.map((each) => renderAbsent(each, answer, view)),
    omissionLines(absent.omitted),
    renderCautions(answer, view),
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
