import { beanName, linesBlock, muted, remark, traits } from '../../../model/index.js';
import type { Bean, Block, Report, Text, Verbosity } from '../../../model/index.js';
import type { Section } from '../framework.js';

/** The beans that are shown, and the blocks that list them. */
export interface Wiring {
  shown: Bean[];
  blocks: Block[];
}

export const BEANS_SHOWN = 20;
const DEPENDENCIES_SHOWN = 8;

export function wiringSection(
  wiringOf: (beans: Bean[], report: Report, verbosity: Verbosity) => Wiring,
): Section {
  return {
    name: 'wiring',
    heading: 'Wiring',
    empty: 'There are no beans.',
    blocks(report, verbosity) {
      const beans = report.beans.filter(({ infrastructure }) => !infrastructure);
      const { shown, blocks } = wiringOf(beans, report, verbosity);
      const hasUncertain = shown.some(({ dependencies }) =>
        dependencies.some(({ unknown }) => unknown),
      );
      const legend = muted('? marks an uncertain injection. "beans why" gives the cause.');
      return hasUncertain ? [...blocks, linesBlock([{ text: legend }])] : blocks;
    },
  };
}

/** Formats a bean and its dependencies, such as `orders (lazy) ← repository, clock`. */
export function beanWithDependencies(
  bean: Bean,
  { verbose }: Verbosity,
  /** By id: the types that tell apart beans with the same name. */
  types?: ReadonlyMap<string, string>,
): Text {
  const typeOf = (id: string): string[] => [types?.get(id) ?? []].flat();
  const remarks = [
    ...typeOf(bean.id),
    ...traits(bean).filter((trait) => trait !== 'singleton'),
    ...(bean.unknown ? ['possibly'] : []),
  ];
  const name = [beanName(bean), remark(...remarks)];
  const needed = bean.dependencies.map((each) => {
    const [type] = typeOf(each.id);
    return beanName(each) + (type ? ` (${type})` : '') + (each.unknown ? '?' : '');
  });
  const needs = [...new Set(needed)];
  const hidden = verbose ? 0 : needs.length - DEPENDENCIES_SHOWN;
  const listed = hidden > 1 ? [...needs.slice(0, DEPENDENCIES_SHOWN), `${hidden} more`] : needs;
  return needs.length > 0 ? [name, ' ', muted('←'), ` ${listed.join(', ')}`] : name;
}
