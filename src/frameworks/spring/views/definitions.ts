import { EFFECT_SIGNS, limited, withoutPath, type Origin } from '../../../model/index.js';
import type { Section } from '../../shared/framework.js';

const ROWS_SHOWN = 20;

/** The changes that `loadBeanDefinitions` makes to the registry. */
export const definitions: Section = {
  name: 'definitions',
  heading: 'loadBeanDefinitions',
  empty: 'No definitions were registered.',
  blocks(report, verbosity) {
    const steps = report.steps.filter(
      ({ phase, effects }) => phase === 'loadBeanDefinitions' && effects.length > 0,
    );
    if (steps.length === 0) return [];
    const { shown, omitted } = limited(steps, verbosity, undefined, ROWS_SHOWN);
    const origins = new Map(report.beans.map(({ step, origin }) => [step, origin]));
    const names = new Map(
      report.configurationClasses.map(({ id, simpleName }) => [id, simpleName]),
    );
    const hasRounds = steps.some(({ round = 1 }) => round > 1);
    const head = [...(hasRounds ? ['Round'] : []), 'Step', 'Bean', 'From'];
    const body = shown.flatMap(({ index, round, effects }) =>
      effects.map(({ change, bean, detail }) => {
        const origin = origins.get(index);
        const otherwise =
          change === 'removed' ? 'removed' : (detail ?? 'later removed or overridden');
        return [
          ...(hasRounds ? [String(round)] : []),
          String(index),
          [EFFECT_SIGNS[change], ` ${withoutPath(bean)}`],
          origin ? sourceOf(origin, names) : otherwise,
        ];
      }),
    );
    return [{ kind: 'table', head, body, omitted }];
  },
};

/** `names` holds the simple names of the configuration classes, by id. */
function sourceOf({ kind, from = '', links }: Origin, names: Map<string, string>): string {
  const owner = names.get(from) ?? withoutPath(from);
  switch (kind) {
    case 'bean-method':
      return `@Bean in ${owner}`;
    case 'registrar':
      return links.at(-2)?.className ?? links.at(-2)?.label ?? owner;
    case 'xml':
      return links.at(-1)?.location?.file ?? owner;
    case 'scan':
      return links.at(-2)?.location?.file ?? owner;
    case 'auto-configuration':
      return kind;
    default:
      return `imported by ${owner}`;
  }
}
