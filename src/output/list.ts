import chalk from 'chalk';
import stringWidth from 'string-width';
import { frameworkOf } from '../frameworks/index.js';
import { beanName, count, traits, type Bean } from '../model/index.js';
import { ownerOf, type BeanList } from '../queries/list.js';
import { paragraphs, place, wrap, type View } from './layout.js';

const GAP = 2;
/** If the table is too wide, a column fits this fraction of its cells and ignores the longest. */
const WIDTH_PERCENTILE = 0.95;

interface Column {
  head: string;
  cells: string[];
  width: number;
  /** Dropped if the table does not fit. */
  isOptional?: boolean;
}

export function renderList(list: BeanList, view: View): string[] {
  const { beans, total } = list;
  if (beans.length === 0) return wrap(`None of the ${count(total, 'bean')} matches.`, view);
  const columns = fitted(columnsOf(list, view), view);
  const amount =
    beans.length === total ? count(total, 'bean') : `${beans.length} of ${count(total, 'bean')}`;
  const legend = beans.some(({ unknown }) => unknown)
    ? ' ? marks an uncertain bean, and "beans why" shows the cause.'
    : '';
  return paragraphs([
    [
      ...lineOf(
        columns.map(({ head }) => chalk.dim(head)),
        columns,
        view,
      ),
      ...beans.flatMap((_, row) =>
        lineOf(
          columns.map(({ cells }) => cells[row] ?? ''),
          columns,
          view,
        ),
      ),
    ],
    wrap(`${amount}.${legend}`, view),
  ]);
}

function columnsOf({ beans, framework }: BeanList, { verbose }: View): Column[] {
  const { modules: hasModules } = frameworkOf({ framework }).capabilities;
  const remarks = (bean: Bean): string[] => [
    ...(bean.type.toLowerCase() === beanName(bean).toLowerCase() ? [] : [bean.type]),
    ...traits(bean).filter((trait) => trait !== 'singleton'),
  ];
  const all: [head: string, cell: (bean: Bean) => string, isOptional?: boolean][] = [
    ['Bean', (bean) => beanName(bean) + (bean.unknown ? '?' : '')],
    [hasModules ? 'Module' : 'From', (bean) => bean.moduleCall ?? ownerOf(bean)],
    ['Origin', (bean) => (hasModules && bean.library ? 'library' : bean.origin.kind), true],
    ['Type, scope', (bean) => remarks(bean).join(', ')],
    ['Place', ({ location }) => (verbose && location ? place(location) : '')],
  ];
  return all
    .map(([head, cell, isOptional]) => ({ head, isOptional, cells: beans.map(cell), width: 0 }))
    .filter(({ cells }) => cells.some(Boolean));
}

function fitted(columns: Column[], view: View): Column[] {
  const sized = (share: number): Column[] =>
    columns.map((column) => {
      const widths = column.cells.map((cell) => stringWidth(cell)).sort((a, b) => a - b);
      return {
        ...column,
        width: Math.max(column.head.length, widths[Math.ceil(share * widths.length) - 1] ?? 0),
      };
    });
  const whole = sized(1);
  if (whole.reduce((sum, { width }) => sum + width + GAP, -GAP) <= view.width) return whole;
  const essential = columns.filter(({ isOptional }) => !isOptional);
  return view.verbose || essential.length === columns.length
    ? sized(WIDTH_PERCENTILE)
    : fitted(essential, view);
}

/**
 * Cells are never split, so that names can be copied. A cell that does not fit starts a new line.
 */
function lineOf(cells: string[], columns: Column[], view: View): string[] {
  const lines: string[] = [];
  let line = '';
  let start = 0;
  cells.forEach((cell, index) => {
    const used = stringWidth(line);
    const from =
      line === '' ? 0 : Math.max(used + GAP, Math.min(start, view.width - stringWidth(cell)));
    start += (columns[index]?.width ?? 0) + GAP;
    if (cell === '') return;
    if (line === '' || from + stringWidth(cell) <= view.width) {
      line += ' '.repeat(from - used) + cell;
    } else {
      lines.push(line);
      line = ' '.repeat(2 * GAP) + cell;
    }
  });
  return [...lines, line];
}
