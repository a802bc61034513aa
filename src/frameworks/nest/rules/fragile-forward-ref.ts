import { cycleKey, cyclesThrough, stronglyConnectedComponents } from '../../../model/index.js';
import type { Report } from '../../../model/index.js';
import type { Finding, Rule } from '../../shared/rule.js';
import { wrappedType } from '../loading/early-reads.js';
import { forwardInPlace, injectLazily, readsTypes } from '../remedies.js';
import { forwardTo, twoModules } from './examples.js';
import { asCycle, moduleLinks, providerLinks, type Link } from './links.js';

export const fragileForwardRef: Rule = {
  code: 'fragile-forward-ref',
  framework: 'nest',
  severity: 'warning',
  summary:
    'A cycle has a forwardRef on one side only, so it depends on the order in which files load.',
  explanation:
    'The side without a forwardRef reads the other class while its own file loads. If a test or a new module imports the other file first, that class is still undefined and start-up fails.',
  wrong: twoModules('UsersModule', forwardTo('OrdersModule')),
  right: twoModules(forwardTo('UsersModule'), forwardTo('OrdersModule')),

  find(report) {
    const crosses = crossesFileCycle(report);
    // Skip files whose load order is already wrong: they have their own error.
    const broken = new Set(
      report.problems.flatMap(({ ring: cycle = [] }) => cycle.map(({ from }) => from)),
    );
    const isFragile = (link: Link): boolean =>
      !link.isForward && crosses(link) && !broken.has(link.location?.file ?? '');
    const reported = new Set<Link>();
    return [moduleLinks(report), providerLinks(report)].flatMap((links) =>
      stronglyConnectedComponents(links)
        .flatMap((component) =>
          cyclesThrough(
            component,
            component.filter(({ isForward }) => isForward),
          ),
        )
        .flatMap((cycle) => {
          const [first, ...others] = cycle.filter((link) => isFragile(link) && !reported.has(link));
          if (!first) return [];
          for (const link of cycle) reported.add(link);
          return [describe(report, cycle, first, others)];
        }),
    );
  },
};

function describe(
  { compiler }: Report,
  cycle: Link[],
  { kind, source, target, location }: Link,
  others: Link[],
): Finding {
  const forward = forwardTo(target.name);
  const readsType = readsTypes(compiler);
  const changes = [{ kind, location }, ...others].flatMap(({ kind: each, location: at }) => {
    if (!at) return [];
    return each === 'module' ? forwardInPlace(at) : injectLazily(at, readsType);
  });
  const injection = `@Inject(${forward}) here too${readsType ? ` and ${wrappedType(target.name)}` : ''}`;
  return {
    key: cycleKey(asCycle(cycle)),
    message: `${source.name} refers to ${target.name} in a cycle without a forwardRef. This breaks if anything loads the file of ${target.name} first.`,
    help: `Write ${kind === 'module' ? `${forward} here too` : injection}, or break the cycle.`,
    location,
    remedies: [{ title: `Refer to ${target.name} with forwardRef`, safe: false, changes }],
    ring: asCycle(cycle),
    related: others.map((link) => ({
      message: `the same applies to ${link.target.name} in ${link.source.name}`,
      location: link.location,
    })),
  };
}

/** Returns a test for whether a link and its target are in different files of one import cycle. */
function crossesFileCycle({ fileCycles }: Report): (link: Link) => boolean {
  const cycles = new Map(fileCycles.flatMap((cycle) => cycle.files.map((file) => [file, cycle])));
  return ({ location, target: { declared } }) => {
    if (!location || !declared || location.file === declared.file) return false;
    return cycles.has(location.file) && cycles.get(location.file) === cycles.get(declared.file);
  };
}
