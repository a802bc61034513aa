// The report sections for configuration candidates and for component scans.
import {
  count,
  limited,
  linesBlock,
  OUTCOME_SIGNS,
  remark,
  strong,
  withoutPath,
} from '../../../model/index.js';
import type { Block, Line, Scan, Verbosity } from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';

const SCANS_SHOWN = 5;

export const candidates: Section = {
  name: 'candidates',
  heading: 'Candidate detection',
  empty: 'There are no candidates.',
  blocks({ candidates: all }, verbosity) {
    if (all.length === 0) return [];
    const { shown, omitted } = limited(all, verbosity, ({ isPlainComponent }) => !isPlainComponent);
    const hasRounds = all.some(({ round }) => round > 1);
    const head = [...(hasRounds ? ['Round'] : []), 'Bean', 'Mode', 'Because of'];
    const body = shown.map(({ round, bean, mode, reason, order }) => [
      ...(hasRounds ? [String(round)] : []),
      withoutPath(bean),
      mode ?? 'none',
      order === undefined ? reason : `${reason}; @Order(${order})`,
    ]);
    return [{ kind: 'table', head, body, omitted }];
  },
};

export const scans: Section = {
  name: 'scan',
  heading: 'Scan results',
  empty: 'Nothing was scanned.',
  blocks(report, verbosity) {
    const { shown, omitted } = limited(report.scans, verbosity, undefined, SCANS_SHOWN);
    return [...shown.map((scan) => scanBlock(scan, verbosity)), linesBlock([{ omitted }])];
  },
};

function scanBlock({ folder, declaredBy, classes }: Scan, verbosity: Verbosity): Block {
  const accepted = classes.filter((each) => each.accepted).length;
  const plain = classes.filter((each) => !each.component).length;
  const others = plain > 0 ? [count(plain, 'other class', 'other classes')] : [];
  const totals = [
    `${accepted} accepted`,
    `${classes.length - accepted - plain} rejected`,
    ...others,
  ];
  const listed = classes.filter(({ component }) => verbosity.verbose || component);
  const { shown, omitted } = limited(listed, verbosity, (each) => !each.accepted);
  const lines = shown.map(({ accepted: isAccepted, simpleName, reason, location }): Line => ({
    indent: 1,
    marker: OUTCOME_SIGNS[isAccepted ? 'match' : 'no-match'],
    text: isAccepted ? [simpleName, remark(reason)] : `${simpleName}: ${reason}`,
    location,
  }));
  const heading = [`${declaredBy} scans `, strong(folder), `: ${totals.join(', ')}`];
  return linesBlock([{ text: heading }, ...lines, { omitted }]);
}
