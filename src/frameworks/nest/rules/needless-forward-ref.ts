import { stronglyConnectedComponents } from '../../../model/index.js';
import type { Rule } from '../../shared/rule.js';
import { FORWARD_REF } from '../remedies.js';
import { forwardTo, twoModules } from './examples.js';
import { moduleLinks, providerLinks, type Link } from './links.js';

export const needlessForwardRef: Rule = {
  code: 'needless-forward-ref',
  framework: 'nest',
  severity: 'info',
  summary: 'A forwardRef is not part of any cycle of modules, providers or files.',
  explanation: 'It has no effect, and would hide a cycle that is introduced later.',
  wrong: twoModules(forwardTo('UsersModule'), ''),
  right: twoModules('UsersModule', ''),

  find(report) {
    // Any file cycle justifies a forwardRef: the class may be imported through a barrel in it.
    const cyclic = new Set(report.fileCycles.flatMap(({ files }) => files));
    return [moduleLinks(report), providerLinks(report)].flatMap((links) => {
      const onCycles = stronglyConnectedComponents(links).flat();
      const cycleMembers = new Set(onCycles.map(({ from }) => from));
      const locationKey = ({ location }: Link): string => JSON.stringify(location);
      // Compare by location: one forwardRef produces a link for each instance of its module.
      const needed = new Set([
        ...onCycles.map(locationKey),
        // NestJS does not wait for a provider that has a forwardRef on any dependency, so even one
        // that points outside a cycle may be what lets the cycle resolve.
        ...links
          .filter(({ kind, from }) => kind === 'provider' && cycleMembers.has(from))
          .map(locationKey),
      ]);
      return links
        .filter(
          (link) =>
            link.isForward &&
            !needed.has(locationKey(link)) &&
            !cyclic.has(link.location?.file ?? '') &&
            isDeclaredInTime(link),
        )
        .map(({ source, target, location }) => ({
          key: ['link', source.name, target.name],
          message: `The forwardRef from ${source.name} to ${target.name} is not part of a cycle.`,
          help: `Refer to ${target.name} directly.`,
          remedies: location && [
            {
              title: `Remove the forwardRef around ${target.name}`,
              safe: true,
              changes: [{ kind: 'unwrap', at: location, wrapper: FORWARD_REF }],
            },
          ],
          location,
        }));
    });
  },
};

function isDeclaredInTime({ location, target: { declared } }: Link): boolean {
  if (!location || !declared) return false;
  return declared.file !== location.file || declared.line < location.line;
}
