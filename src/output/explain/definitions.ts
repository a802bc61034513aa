import { withoutPath, type Origin, type Report } from '../../model/index.js';
import { limited, table, type View } from '../layout.js';
import { EFFECT_SIGNS } from '../names.js';

const ROWS_SHOWN = 20;

/** What `loadBeanDefinitions` does to the registry. */
export function definitions(report: Report, view: View): string[] {
  const steps = report.steps.filter(
    ({ phase, effects }) => phase === 'loadBeanDefinitions' && effects.length > 0,
  );
  if (steps.length === 0) return [];
  const { shown, more } = limited(steps, view, undefined, ROWS_SHOWN);
  const origins = new Map(report.beans.map(({ step, origin }) => [step, origin]));
  const names = new Map(report.configurationClasses.map(({ id, simpleName }) => [id, simpleName]));
  const source = ({ kind, from = '', links }: Origin): string => {
    const owner = names.get(from) ?? withoutPath(from);
    if (kind === 'bean-method') return `@Bean in ${owner}`;
    if (kind === 'registrar') return links.at(-2)?.label.replace(/\.\w+\(\)$/, '') ?? owner;
    if (kind === 'xml' || kind === 'scan') {
      return links.at(kind === 'xml' ? -1 : -2)?.location?.file ?? owner;
    }
    return kind === 'auto-configuration' ? kind : `imported by ${owner}`;
  };
  const hasRounds = steps.some(({ round = 1 }) => round > 1);
  const body = shown.flatMap(({ index, round, effects }) =>
    effects.map(({ change, bean, detail }) => {
      const origin = origins.get(index);
      const otherwise =
        change === 'removed' ? 'removed' : (detail ?? 'later removed or overridden');
      const name = `${EFFECT_SIGNS[change]} ${withoutPath(bean)}`;
      return [
        ...(hasRounds ? [String(round)] : []),
        String(index),
        name,
        origin ? source(origin) : otherwise,
      ];
    }),
  );
  return [...table([...(hasRounds ? ['Round'] : []), 'Step', 'Bean', 'From'], body, view), ...more];
}
