import { count, groupBy, libraryOf, type ConfigurationClass } from '../../model/index.js';
import type { Item, Row, Sign } from '../data.js';
import { beanKey, conditionKey, moduleKey, type Catalog } from './catalog.js';
import { chainRows, conditionRow, sections, unknownRows } from './rows.js';

const libraryKey = (name: string): string => `library:${name}`;

export const moduleName = ({ call, simpleName }: ConfigurationClass): string => call ?? simpleName;

/** `contents` are the items of the beans, present and absent. */
export function moduleItems(catalog: Catalog, contents: Item[]): Item[] {
  const { report, answers, modules, imports, moduleWords } = catalog;
  const members = groupBy(contents, ({ container }) => container);
  const distinctions = new Map([...catalog.distinctions].map(([id, text]) => [beanKey(id), text]));
  const outgoing = groupBy(imports, ({ from }) => from);
  const incoming = groupBy(imports, ({ to }) => to);
  const moduleRows = (ids: string[]): Row[] =>
    [...new Set(ids)]
      .flatMap((id) => modules.get(id) ?? [])
      .map((module) => ({ text: moduleName(module), to: moduleKey(module.id) }));

  return [...modules.values()].map((module) => {
    const { id, simpleName, location, skipped, unknown, conditions } = module;
    const library = libraryOf(location?.file);
    const declared = members.get(moduleKey(id)) ?? [];
    const beans = declared.filter(({ kind }) => kind === 'bean');
    const absent = declared.filter(({ kind }) => kind === 'absent');
    const imported = outgoing.get(id) ?? [];
    const outcomes = conditions.flatMap((index) => report.conditions[index] ?? []);
    const lastOutcomes = new Map(outcomes.map((each) => [conditionKey(each), conditionRow(each)]));
    return {
      key: moduleKey(id),
      kind: 'module',
      name: moduleName(module),
      note: skipped ? 'skipped' : count(beans.length, 'bean'),
      terms: [simpleName],
      sign: signOf(module),
      statement: skipped
        ? `Skipped: ${skipped}`
        : `${unknown ? 'May be' : 'Is'} a ${moduleWords.one} of the application.`,
      location,
      container: library && libraryKey(library),
      importer: catalog.keyOfModule(answers.chains.importerOf(id)),
      links: imported.map(({ to, isDashed }) => ({
        to: moduleKey(to),
        style: isDashed ? 'dashed' : undefined,
      })),
      sections: sections(
        ['Import chain', chainRows(answers.module(module))],
        ['Not certain, because', unknownRows(unknown)],
        ['Conditions', [...lastOutcomes.values()]],
        ['Beans', beans.map((bean) => ({ ...rowOf(bean), remark: distinctions.get(bean.key) }))],
        ['Absent', absent.map(rowOf)],
        ['Imports', moduleRows(imported.map(({ to }) => to))],
        ['Imported by', moduleRows((incoming.get(id) ?? []).map(({ from }) => from))],
      ),
    };
  });
}

/** One item for each installed package that has modules in the application. */
export function libraryItems({ modules, moduleWords }: Catalog): Item[] {
  const libraries = groupBy(modules.values(), ({ location }) => libraryOf(location?.file));
  return [...libraries].flatMap(([name, members]): Item[] => {
    if (name === undefined) return [];
    const amount = count(members.length, moduleWords.one, moduleWords.many);
    const rows = members.map((module) => ({
      text: moduleName(module),
      to: moduleKey(module.id),
      location: module.importChains[0]?.links.at(-1)?.location,
    }));
    return [
      {
        key: libraryKey(name),
        kind: 'library',
        name,
        note: `library, ${amount}`,
        statement: `An installed package that adds ${amount} to the application.`,
        sections: sections(['Contains', rows]),
      },
    ];
  });
}

const rowOf = ({ name, key, sign }: Item): Row => ({ text: name, to: key, sign });

function signOf({ skipped, unknown }: ConfigurationClass): Sign | undefined {
  if (skipped) return 'no';
  return unknown && 'uncertain';
}
