import chalk from 'chalk';
import { beanName, limited } from '../../model/index.js';
import type { AbsentAnswer, WhyAnswer } from '../../queries/why.js';
import { omissionLines, paragraphs, rows, treeRows, wrap, type View } from '../layout.js';
import { unknownRows } from '../problems.js';
import { renderWays } from './ways.js';

const CAUSES_SHOWN = 30;

export function renderAbsent(answer: AbsentAnswer, { beans }: WhyAnswer, view: View): string[] {
  const { bean, causes, chain, leftOut } = answer;
  const hasNamesake = beans.some((each) => each.bean.name === bean.name);
  const statement = statementOf(answer, hasNamesake);
  // In a very long list of causes, the first and last ones matter most.
  const ends = new Set([...causes.slice(0, CAUSES_SHOWN / 2), ...causes.slice(-CAUSES_SHOWN / 2)]);
  const { shown, omitted } = limited(causes, view, (cause) => ends.has(cause), CAUSES_SHOWN);
  const lines = shown.flatMap(({ depth, fact, because, location }) => [
    ...(fact === undefined
      ? []
      : [{ depth, text: fact, location: because ? undefined : location }]),
    ...(because === undefined
      ? []
      : [{ depth, text: because, location, continues: fact !== undefined }]),
  ]);
  const way = renderWays({ chain, otherChains: 0 }, { ...view, width: view.width - 2 });
  return paragraphs([
    [
      ...wrap(statement, view, '', '  '),
      ...rows(treeRows(lines), view),
      ...omissionLines(omitted),
      ...(bean.unknown ? rows(unknownRows('Not certain, because', bean.unknown), view) : []),
      ...(hasNamesake || bean.unknown ? [] : renderFixes(answer, view)),
    ],
    leftOut && chain.length > 1
      ? [chalk.dim('  It would have been registered through:'), ...way.map((line) => `  ${line}`)]
      : [],
  ]);
}

/** `hasNamesake` is true if the answer also shows an existing bean with the same name. */
function statementOf({ bean, isNameTaken }: AbsentAnswer, hasNamesake: boolean): string {
  const name = chalk.bold(beanName(bean));
  const where = bean.module ? ` in ${bean.module}` : '';
  if (hasNamesake) return `Another definition of ${name}${where} ${chalk.red('is not used')}`;
  if (isNameTaken) return `${chalk.bold(bean.type)} ${chalk.red('is not used')} as ${name}${where}`;
  if (bean.unknown) {
    return `Whether ${name} exists is ${chalk.yellow('unknown')}. As far as can be seen:`;
  }
  return `${name} ${chalk.red('does not exist')}`;
}

/** Flags go on one line, since all of them are needed together. */
function renderFixes({ fixes, flags }: AbsentAnswer, view: View): string[] {
  const edits = fixes.filter((fix) => !flags.includes(fix));
  const all = [flags.join(' '), ...edits].filter(Boolean);
  return all.flatMap((fix, index) =>
    wrap(fix, view, `  ${chalk.green(index === 0 ? 'Try:' : 'and:')} `),
  );
}
