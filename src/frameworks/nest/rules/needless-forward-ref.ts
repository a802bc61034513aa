import { stronglyConnectedComponents } from '../../../model/index.js';
import type { Rule } from '../../shared/rule.js';
import { forwardTo, twoModules } from './examples.js';
import { moduleLinks, providerLinks, type Link } from './links.js';

export const needlessForwardRef: Rule = {
  code: 'needless-forward-ref',
  framework: 'nest',
  severity: 'info',
  summary: 'A forwardRef is on no ring, of modules, of providers or of files.',
  explanation: 'It does nothing now, and would let a later cycle come in unnoticed.',
  wrong: twoModules(forwardTo('UsersModule'), ''),
  right: twoModules('UsersModule', ''),

  find(report) {
    // Any ring of files will do, since the class may come by way of a barrel that is on it.
    const cyclic = new Set(report.fileCycles.flatMap(({ files }) => files));
    return [moduleLinks(report), providerLinks(report)].flatMap((links) => {
      const onCycles = stronglyConnectedComponents(links).flat();
      const cycleMembers = new Set(onCycles.map(({ from }) => from));
      const placeOf = ({ location }: Link): string => JSON.stringify(location);
      // One line of source can make links for several instances of its module.
      const needed = new Set([
        ...onCycles.map(placeOf),
        // NestJS does not wait for a provider that has a forwardRef anywhere, which may open a ring.
        ...links
          .filter(({ kind, from }) => kind === 'provider' && cycleMembers.has(from))
          .map(placeOf),
      ]);
      return links
        .filter(
          (link) =>
            link.isForward &&
            !needed.has(placeOf(link)) &&
            !cyclic.has(link.location?.file ?? '') &&
            isDeclaredInTime(link),
        )
        .map(({ source, target, location }) => ({
          key: ['link', source.name, target.name],
          message: `The forwardRef from ${source.name} to ${target.name} is on no ring.`,
          help: `Name ${target.name} directly.`,
          location,
        }));
    });
  },
};

function isDeclaredInTime({ location, target: { declared } }: Link): boolean {
  if (!location || !declared) return false;
  return declared.file !== location.file || declared.line < location.line;
}
