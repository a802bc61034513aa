import { isLibraryFile, ringsThrough, tangles } from '../../../model/index.js';
import type { Rule } from '../../shared/rule.js';
import { forwardTo, twoModules } from './examples.js';
import { asRing, moduleLinks } from './links.js';

export const moduleCycle: Rule = {
  code: 'module-cycle',
  framework: 'nest',
  severity: 'info',
  summary: 'Modules import each other in a ring that a forwardRef holds open.',
  explanation: 'It starts, but none of the modules can be used or tested without the others.',
  wrong: twoModules(forwardTo('UsersModule'), forwardTo('OrdersModule')),
  right: twoModules('UsersModule', ''),

  find(report) {
    const rings = tangles(moduleLinks(report)).flatMap((tangle) => ringsThrough(tangle));
    return rings.flatMap((ring) => {
      const held = ring.filter(({ isForward }) => isForward);
      const own = held.find(({ location }) => location && !isLibraryFile(location.file));
      if (!own) return [];
      return {
        message:
          ring.length > 1
            ? `${ring.length} modules import each other in a ring.`
            : `${own.source.name} imports itself.`,
        help: 'Move what they share to a module of its own, which each of them imports.',
        location: own.location,
        ring: asRing(ring),
      };
    });
  },
};
