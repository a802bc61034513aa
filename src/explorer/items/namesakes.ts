// Tells apart the beans that share one name in one module, as several bindings of a token do.
import { beanName, groupBy, type Bean } from '../../model/index.js';
import { entryOf } from '../../queries/places.js';

const fileName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** What may differ between namesakes, from the most telling to the least. */
const TRAITS: ((bean: Bean) => string | undefined)[] = [
  ({ form, dependencies: [target], type }) =>
    form === 'alias' && target ? beanName(target) : type,
  ({ location }) => location && fileName(location.file),
  (bean) => {
    const entry = entryOf(bean);
    return entry && `${fileName(entry.file)}:${entry.line}`;
  },
];

/** By id, for each bean that has namesakes: the trait that tells the most of them apart. */
export function distinctionsOf(beans: Bean[]): Map<string, string | undefined> {
  const groups = groupBy(beans, (bean) => JSON.stringify([bean.origin.from, beanName(bean)]));
  return new Map(
    [...groups.values()]
      .filter((namesakes) => namesakes.length > 1)
      .flatMap((namesakes) => {
        const [best] = TRAITS.map((trait) => namesakes.map(trait)).sort(
          (a, b) => new Set(b).size - new Set(a).size,
        );
        return namesakes.map(({ id }, index) => [id, best?.[index]] as const);
      }),
  );
}
