// The rows that the explanations of several kinds of item share.
import { causeChain } from '../../model/index.js';
import type { ConditionOutcome, UnknownCause } from '../../model/index.js';
import { countOtherChains } from '../../output/why/ways.js';
import type { Ways } from '../../queries/why.js';
import type { Row, Section, Sign } from '../data.js';
import { conditionKey } from './catalog.js';

/** Each bean holds its own chain, so a very long one would make the page's size quadratic. */
const CHAIN_ENDS = 12;

export const SIGN_OF_OUTCOME: Record<ConditionOutcome['outcome'], Sign> = {
  match: 'yes',
  'no-match': 'no',
  unknown: 'uncertain',
};

/** Leaves out the sections that have no rows. */
export const sections = (...all: [title: string, rows: Row[]][]): Section[] =>
  all.filter(([, rows]) => rows.length > 0).map(([title, rows]) => ({ title, rows }));

/** One row, or none if there is no text. */
export const textRows = (text: string | undefined): Row[] => (text ? [{ text }] : []);

export function chainRows(ways: Ways): Row[] {
  const links = ways.chain.map(({ label, location }, index): Row => ({
    text: label,
    depth: Math.min(index, 1),
    location,
    showsSource: index === ways.chain.length - 1 && index > 0,
  }));
  const hidden = links.length - 2 * CHAIN_ENDS;
  if (hidden > 1) {
    const text = `… ${hidden} more links, which "beans why --verbose" shows`;
    links.splice(CHAIN_ENDS, hidden, { text, depth: 1 });
  }
  const others = ways.otherChains > 0 ? `and ${countOtherChains(ways)}` : undefined;
  return [...links, ...textRows(others)];
}

export const unknownRows = (unknown: UnknownCause | undefined): Row[] =>
  (unknown ? causeChain(unknown) : []).map(({ message, location }, depth) => ({
    text: message,
    depth,
    location,
  }));

export const conditionRow = (outcome: ConditionOutcome): Row => ({
  text: outcome.condition,
  to: conditionKey(outcome),
  sign: SIGN_OF_OUTCOME[outcome.outcome],
  remark: outcome.evidence,
  location: outcome.location,
});
