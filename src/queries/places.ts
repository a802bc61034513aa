// What is at a place in the source: an injection point, or a bean's declaration or entry.
import { contains } from '../model/index.js';
import type { Bean, Dependency, Location, Report } from '../model/index.js';

export interface Injection {
  consumer: Bean;
  dependency: Dependency;
  provider: Bean | undefined;
}

const injectionsOf = ({ beans }: Report): Injection[] => {
  const byId = new Map(beans.map((bean) => [bean.id, bean]));
  return beans.flatMap((consumer) =>
    consumer.dependencies.map((dependency) => ({
      consumer,
      dependency,
      provider: byId.get(dependency.id),
    })),
  );
};

/** `member` is the parameter or property around the cursor, if there is one. */
export function injectionsAt(report: Report, cursor: Location, member?: Location): Injection[] {
  return injectionsOf(report).filter(({ dependency: { location } }) => {
    if (!location) return false;
    return contains(location, cursor) || (member !== undefined && contains(member, location));
  });
}

/** Where its module or configuration lists a bean. */
export const entryOf = ({ origin }: Bean): Location | undefined =>
  ['provider', 'controller', 'binding'].includes(origin.kind)
    ? origin.links.at(-1)?.location
    : undefined;

export function beansAt({ beans }: Report, cursor: Location): Bean[] {
  return beans.filter((bean) =>
    [bean.location, entryOf(bean)].some((location) => location && contains(location, cursor)),
  );
}

export function injectionsInto(report: Report, providers: Bean[]): Injection[] {
  return injectionsOf(report).filter(({ provider }) => provider && providers.includes(provider));
}
