// A problem, with the cycle or the missing links that the graph shows for it.
import { beanName, groupBy, type MissingLink, type Problem } from '../../model/index.js';
import { lookUp } from '../../queries/names.js';
import type { Item, Row } from '../data.js';
import { beanKey, type Catalog } from './catalog.js';
import { Places } from './places.js';
import { sections, textRows, unknownRows } from './rows.js';

/** What the graph shows for a problem. */
interface Drawing {
  edges: NonNullable<Item['edges']>;
  /** The nodes that are no bean or module. */
  extras: Item[];
  rows: Row[];
}

const SEVERITIES: Problem['severity'][] = ['error', 'warning', 'info'];

/** The problems, errors first, each followed by the nodes that only it draws. */
export function problemItems(catalog: Catalog): Item[] {
  const places = new Places(catalog);
  const rank = ([{ severity }]: [Problem, string]): number => SEVERITIES.indexOf(severity);
  return [...catalog.problemKeys]
    .sort((a, b) => rank(a) - rank(b))
    .flatMap(([problem, key]): Item[] => {
      const { code, severity, message, location, related = [], unknown, help } = problem;
      const cycle = cycleOf(problem, key, places);
      const missing = missingLinksOf(problem, key, catalog);
      const edges = [...cycle.edges, ...missing.edges];
      const named = [problem, ...related].flatMap((each) => places.keysAt(each.location));
      const linked = edges.flatMap(({ from, to }) => [from, to]);
      const item: Item = {
        key,
        kind: 'problem',
        name: code,
        note: message,
        sign: severity,
        statement: message,
        location,
        subjects: [...new Set(edges.length > 0 ? linked : named)],
        edges,
        sections: sections(
          ['What to do', textRows(help)],
          ['Cycle', cycle.rows],
          ['Missing links', missing.rows],
          ['Related', related.map((each) => ({ text: each.message, location: each.location }))],
          [code === 'unknown' ? 'Because' : 'Not certain, because', unknownRows(unknown)],
        ),
      };
      return [item, ...cycle.extras, ...missing.extras];
    });
}

function cycleOf({ ring: cycle = [] }: Problem, problemKey: string, places: Places): Drawing {
  const keys = places.membersOf(cycle);
  const members = cycle.map((link, index) => {
    const known = keys[index];
    return { link, known, key: known ?? `${problemKey}/${index + 1}` };
  });
  return {
    edges: members.map(({ key, link }, index) => ({
      from: key,
      to: members[(index + 1) % members.length]?.key ?? key,
      label: link.via,
    })),
    extras: members
      .filter(({ known }) => !known)
      .map(({ key, link }) => ({
        key,
        kind: 'member',
        name: link.from,
        statement: 'Is part of a cycle.',
        location: link.location,
        sections: [],
      })),
    rows: members.map(({ link, known }) => ({
      text: link.from,
      to: known,
      remark: link.via,
      location: link.location,
      showsSource: true,
    })),
  };
}

function missingLinksOf(problem: Problem, problemKey: string, catalog: Catalog): Drawing {
  const links = problem.missingLinks ?? [];
  const keyOf = (needs: string): string => `${problemKey}/${needs}`;
  const drawing: Drawing = {
    edges: [],
    extras: [],
    rows: links.map((link) => missingRow(link, catalog)),
  };
  for (const [needs, alike] of groupBy(links, (link) => link.needs)) {
    const key = keyOf(needs);
    const consumers = alike.filter(({ bean }) => catalog.keyOfBean(bean));
    for (const { bean, via } of consumers) {
      drawing.edges.push({ from: beanKey(bean), to: key, style: 'broken', label: via });
    }
    if (consumers.length === 0) continue;
    // These are what `beans why` finds under that name. They may be of another token or type.
    const { present, absent } = lookUp(catalog.report, needs);
    const namesakes = [
      ...present.map(({ id }) => beanKey(id)),
      ...absent.flatMap((bean) => catalog.absentKeys.get(bean) ?? []),
    ].filter((each) => !consumers.some(({ bean }) => beanKey(bean) === each));
    for (const to of namesakes) {
      drawing.edges.push({ from: key, to, style: 'dashed', label: 'same name or type' });
    }
    drawing.extras.push({
      key,
      kind: 'missing',
      name: needs,
      note: problem.unknown ? 'may be missing' : 'missing',
      sign: problem.unknown ? 'uncertain' : 'no',
      statement: problem.message,
      sections: [],
    });
  }
  return drawing;
}

function missingRow({ bean: id, needs, via, location }: MissingLink, catalog: Catalog): Row {
  const bean = catalog.answers.beans.get(id);
  return {
    text: bean ? beanName(bean) : id,
    to: catalog.keyOfBean(id),
    remark: `needs ${needs} for ${via}`,
    location,
    showsSource: true,
  };
}
