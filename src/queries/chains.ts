import type { ChainLink, ImportChain, Report } from '../model/index.js';

/** Puts a whole chain together, from the application down, by the way that start-up took. */
export function chainResolver(report: Report): (chain: ImportChain) => ChainLink[] {
  const classes = new Map(report.configurationClasses.map((each) => [each.id, each]));
  return (last) => {
    const stretches = [last.links];
    const visited = new Set<string>();
    for (let { from } = last; from !== undefined && !visited.has(from);) {
      visited.add(from);
      const chain = classes.get(from)?.importChains[0];
      stretches.push(chain?.links ?? []);
      from = chain?.from;
    }
    return stretches.reverse().flat();
  };
}
