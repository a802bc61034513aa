import { groupBy, type ConditionOutcome } from '../../model/index.js';
import type { Item } from '../data.js';
import { conditionKey, type Catalog } from './catalog.js';
import { sections, SIGN_OF_OUTCOME, textRows, unknownRows } from './rows.js';

const VERDICTS: Record<ConditionOutcome['outcome'], string> = {
  match: 'Matched',
  'no-match': 'Did not match',
  unknown: 'Could not be decided',
};

/** Each condition with its last outcome. It decides those of `others` whose rows name it. */
export function conditionItems({ report }: Catalog, others: Item[]): Item[] {
  const mentions = groupBy(
    others.flatMap((item) =>
      item.sections.flatMap(({ rows }) => rows.map(({ to }) => ({ item, to }))),
    ),
    ({ to }) => to,
  );
  const lastOutcomes = new Map(report.conditions.map((each) => [conditionKey(each), each]));
  return [...lastOutcomes].map(([key, last]) => {
    const { target, condition, outcome, evidence, facts, location, unknown } = last;
    const decided = (mentions.get(key) ?? []).map(({ item }) => item);
    const factRows = facts.map(({ message, location: at }) => ({
      text: message,
      location: at,
      showsSource: true,
    }));
    const repeatsEvidence = facts.some(({ message }) => message === evidence);
    return {
      key,
      kind: 'condition',
      name: condition,
      note: `on ${target}`,
      sign: SIGN_OF_OUTCOME[outcome],
      statement: `${VERDICTS[outcome]} on ${target}.`,
      location,
      subjects: decided.map((item) => item.key),
      sections: sections(
        ['Evidence', [...textRows(repeatsEvidence ? undefined : evidence), ...factRows]],
        ['Not certain, because', unknownRows(unknown)],
        ['Decides', decided.map((item) => ({ text: item.name, to: item.key, sign: item.sign }))],
      ),
    };
  });
}
