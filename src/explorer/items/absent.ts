// A bean that does not exist, with what `beans why` says about it.
import { beanName, type AbsentBean } from '../../model/index.js';
import type { AbsentAnswer, Cause } from '../../queries/why.js';
import type { Item, Row } from '../data.js';
import type { Catalog } from './catalog.js';
import { chainRows, conditionRow, sections, unknownRows } from './rows.js';

export function absentItem(catalog: Catalog, bean: AbsentBean, key: string): Item {
  const answer = catalog.answers.absent(bean);
  const { causes, chain, leftOut } = answer;
  const container = catalog.keyOfModule(bean.origin.from);
  const wouldBeChain = leftOut && chain.length > 1 ? chainRows({ chain, otherChains: 0 }) : [];
  return {
    key,
    kind: 'absent',
    name: beanName(bean),
    note: bean.module === undefined ? 'absent' : `absent from ${bean.module}`,
    terms: [bean.type, ...(bean.supertypes ?? [])],
    sign: bean.unknown ? 'uncertain' : 'no',
    statement: statementOf(answer),
    container,
    importer: container,
    sections: sections(
      ['Because', causes.map(causeRow)],
      ['Not certain, because', unknownRows(bean.unknown)],
      ['Try', bean.unknown ? [] : fixRows(answer)],
      ['Conditions', bean.condition ? [conditionRow(bean.condition)] : []],
      ['It would have been registered through', wouldBeChain],
    ),
  };
}

function statementOf({ bean, isNameTaken }: AbsentAnswer): string {
  if (isNameTaken) return 'This definition is not used. Another bean has its name.';
  return bean.unknown ? 'Whether it exists is unknown.' : 'Does not exist.';
}

const causeRow = ({ depth, fact, because, location }: Cause): Row => ({
  text: fact ?? because ?? '',
  remark: fact && because,
  depth,
  location,
  showsSource: depth === 0,
});

/** Flags go in one row, since all of them are needed together. */
function fixRows({ fixes, flags }: AbsentAnswer): Row[] {
  const edits = fixes.filter((fix) => !flags.includes(fix)).map((text) => ({ text }));
  return flags.length > 0 ? [{ text: flags.join(' '), isCode: true }, ...edits] : edits;
}
