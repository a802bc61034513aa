import { cycleKey, cyclesThrough, stronglyConnectedComponents } from '../../../model/index.js';
import type { Report } from '../../../model/index.js';
import type { Finding, Rule } from '../../shared/rule.js';
import { forwardTo, twoModules } from './examples.js';
import { asCycle, moduleLinks, providerLinks, type Link } from './links.js';

export const fragileForwardRef: Rule = {
  code: 'fragile-forward-ref',
  framework: 'nest',
  severity: 'warning',
  summary: 'A ring has a forwardRef on one side only, and works by the order in which files load.',
  explanation:
    'The plain side reads its class while its file loads. Once something imports the other file first, as a test or a new module may, that class is still undefined and start-up fails.',
  wrong: twoModules('UsersModule', forwardTo('OrdersModule')),
  right: twoModules(forwardTo('UsersModule'), forwardTo('OrdersModule')),

  find(report) {
    const crosses = crossesFileCycle(report);
    // Where the order is the wrong one already, that is an error of its own.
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
          return [describe(cycle, first, others)];
        }),
    );
  },
};

function describe(
  cycle: Link[],
  { kind, source, target, location }: Link,
  others: Link[],
): Finding {
  const forward = forwardTo(target.name);
  return {
    key: cycleKey(asCycle(cycle)),
    message: `${source.name} names ${target.name} without a forwardRef, in a ring. That works only while nothing loads the file of ${target.name} first.`,
    help: `Write ${kind === 'module' ? forward : `@Inject(${forward})`} here too, or break the ring.`,
    location,
    ring: asCycle(cycle),
    related: others.map((link) => ({
      message: `the same holds for ${link.target.name} in ${link.source.name}`,
      location: link.location,
    })),
  };
}

/** Tells whether the file of a link's target, another than its own, imports that one back. */
function crossesFileCycle({ fileCycles }: Report): (link: Link) => boolean {
  const cycles = new Map(fileCycles.flatMap((cycle) => cycle.files.map((file) => [file, cycle])));
  return ({ location, target: { declared } }) => {
    if (!location || !declared || location.file === declared.file) return false;
    return cycles.has(location.file) && cycles.get(location.file) === cycles.get(declared.file);
  };
}
