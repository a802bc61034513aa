// Candidate detection, and the scans that feed it.
import chalk from 'chalk';
import { count, withoutPath, type Report, type Scan } from '../../model/index.js';
import { limited, paragraphs, rows, table, type Row, type View } from '../layout.js';

const STEREOTYPE = /^@(Component|Service|Repository|Controller)$/;
const SCANS_SHOWN = 5;

export function candidates(report: Report, view: View): string[] {
  if (report.candidates.length === 0) return [];
  const { shown, more } = limited(
    report.candidates,
    view,
    ({ reason }) => !STEREOTYPE.test(reason),
  );
  const hasRounds = report.candidates.some(({ round }) => round > 1);
  const body = shown.map(({ round, bean, mode, reason, order }) => [
    ...(hasRounds ? [String(round)] : []),
    withoutPath(bean),
    mode ?? 'none',
    order === undefined ? reason : `${reason}; @Order(${order})`,
  ]);
  return [
    ...table([...(hasRounds ? ['Round'] : []), 'Bean', 'Mode', 'Because of'], body, view),
    ...more,
  ];
}

export function scans(report: Report, view: View): string[] {
  const { shown, more } = limited(report.scans, view, undefined, SCANS_SHOWN);
  return paragraphs([...shown.map((scan) => renderScan(scan, view)), more]);
}

function renderScan({ folder, declaredBy, classes }: Scan, view: View): string[] {
  const accepted = classes.filter((each) => each.accepted).length;
  const plain = classes.filter((each) => !each.component).length;
  const others = plain > 0 ? [count(plain, 'other class', 'other classes')] : [];
  const totals = [
    `${accepted} accepted`,
    `${classes.length - accepted - plain} rejected`,
    ...others,
  ];
  const listed = classes.filter(({ component }) => view.verbose || component);
  const { shown, more } = limited(listed, view, (each) => !each.accepted);
  const entries = shown.map(({ accepted: isIn, simpleName, reason, location }): Row => ({
    prefix: `  ${isIn ? chalk.green('✓') : chalk.red('✗')} `,
    text: isIn ? `${simpleName} ${chalk.dim(`(${reason})`)}` : `${simpleName}: ${reason}`,
    location,
  }));
  return [
    ...rows(
      [{ text: `${declaredBy} scans ${chalk.bold(folder)}: ${totals.join(', ')}` }, ...entries],
      view,
    ),
    ...more,
  ];
}
