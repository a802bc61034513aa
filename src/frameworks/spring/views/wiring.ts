import { limited, linesBlock, type Bean, type Block, type Line } from '../../../model/index.js';
import { BEANS_SHOWN, beanWithDependencies, wiringSection } from '../../shared/views/wiring.js';

export const wiring = wiringSection((beans, { creationOrder }, verbosity) => {
  const byName = new Map(
    beans.flatMap((bean) => [bean.name, ...bean.aliases].map((name) => [name, bean])),
  );
  const created = creationOrder.flatMap((name) => byName.get(name) ?? []);
  const atStartUp = new Set(created);
  const singletons = limited(created, verbosity, undefined, BEANS_SHOWN);
  const others = limited(
    beans.filter((bean) => !atStartUp.has(bean)),
    verbosity,
    undefined,
    BEANS_SHOWN,
  );
  const lineOf = (bean: Bean): Line => ({ indent: 1, text: beanWithDependencies(bean, verbosity) });
  const digits = String(created.length).length;
  const numbered = singletons.shown.map((bean, index) => ({
    ...lineOf(bean),
    marker: `${String(index + 1).padStart(digits)}.`,
  }));
  return {
    shown: [...singletons.shown, ...others.shown],
    blocks: [
      ...listing(
        'Singletons in creation order, each with what it needs:',
        numbered,
        singletons.omitted,
      ),
      ...listing('Created on first use:', others.shown.map(lineOf), others.omitted),
    ],
  };
});

function listing(heading: string, lines: Line[], omitted: number): Block[] {
  return lines.length > 0 ? [linesBlock([{ text: heading }, ...lines, { omitted }])] : [];
}
