// A bean that exists, with what `beans why` says about it.
import { beanName, type Bean, type Dependency } from '../../model/index.js';
import {
  describeInjection,
  describeScope,
  replacedRow,
  requestRows,
  when,
} from '../../output/why/present.js';
import { propertyRows } from '../../output/why/properties.js';
import type { PresentAnswer } from '../../queries/why.js';
import type { Item, Row, Section } from '../data.js';
import { beanKey, type Catalog } from './catalog.js';
import { moduleName } from './modules.js';
import { chainRows, conditionRow, sections, textRows, unknownRows } from './rows.js';

export function beanItem(catalog: Catalog, bean: Bean): Item {
  const { answers, modules } = catalog;
  const answer = answers.present(bean);
  const own = answers.classOf(bean)?.id;
  const importer = own === undefined ? bean.origin.from : answers.chains.importerOf(own);
  // A configuration class is a bean too, and is shown among the beans that it declares.
  const module = modules.get(own ?? '') ?? modules.get(importer ?? '');
  const container = catalog.keyOfModule(module?.id);
  const distinction = catalog.distinctions.get(bean.id);
  return {
    key: beanKey(bean.id),
    kind: 'bean',
    name: beanName(bean),
    note: [distinction, module && moduleName(module)].filter(Boolean).join(' in '),
    terms: [bean.type, distinction ?? '', ...bean.aliases, ...bean.supertypes],
    sign: bean.unknown && 'uncertain',
    statement: statementOf(answer),
    location: bean.location,
    container,
    importer: container,
    links: bean.dependencies.map(({ id, forwardRef, unknown }) => ({
      to: beanKey(id),
      style: forwardRef || unknown ? 'dashed' : undefined,
    })),
    sections: sectionsOf(catalog, answer),
  };
}

function statementOf(answer: PresentAnswer): string {
  const { bean, registered } = answer;
  const where = bean.module ? ` in ${bean.moduleCall ?? bean.module}` : '';
  const moment = registered ? `, registered at ${when(registered)}` : '';
  return `${bean.unknown ? 'May exist' : 'Exists'}${where}: ${describeScope(answer)}${moment}.`;
}

function sectionsOf(catalog: Catalog, answer: PresentAnswer): Section[] {
  const { bean, conditions, changes, replaces, neededBy, declares } = answer;
  const isNamedAfterType = bean.type.toLowerCase() === beanName(bean).toLowerCase();
  const names = (all: string[]): Row[] =>
    all.map((name) => ({ text: beanName({ name, module: bean.module }) }));
  const injection = (other: Dependency): Row => {
    const module = other.moduleCall ?? other.module;
    const where = module && module !== (bean.moduleCall ?? bean.module) ? `in ${module}, ` : '';
    return {
      text: catalog.withDistinction(other.id, beanName(other)),
      to: catalog.keyOfBean(other.id),
      remark: where + describeInjection(other),
      location: other.location,
    };
  };
  const replaced = replaces.map((absent) => {
    const { text, location } = replacedRow(absent);
    return { text, location, to: catalog.absentKeys.get(absent) };
  });
  const changed = changes.map(({ detail, location, step }) => ({
    text: `${detail} at step ${step}`,
    location,
  }));
  const properties = (bean.properties ?? []).flatMap((property) =>
    propertyRows(property).map(({ text, location }, index) => ({
      text,
      location,
      depth: Math.min(index, 1),
    })),
  );
  return sections(
    ['Import chain', chainRows(answer)],
    ['Not certain, because', unknownRows(bean.unknown)],
    ['Type', textRows(isNamedAfterType ? undefined : bean.type)],
    ['Made by', textRows(bean.factoryBean && `the FactoryBean ${bean.factoryBean}`)],
    ['Proxy for', textRows(bean.proxyOf)],
    ['Aliases', names(bean.aliases)],
    ['Conditions', conditions.map(conditionRow)],
    ['Replaces', replaced],
    ['Changed', changed],
    ['Per request', requestRows(answer).map(({ text, location }) => ({ text, location }))],
    ['Declares', names(declares)],
    ['Needs', bean.dependencies.map(injection)],
    ['Needed by', neededBy.length > 0 ? neededBy.map(injection) : textRows('no other bean')],
    ['Properties', properties],
  );
}
