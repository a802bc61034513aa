import {
  cycleKey,
  cyclesThrough,
  isLibraryFile,
  stronglyConnectedComponents,
} from '../../../model/index.js';
import type { Rule } from '../../shared/rule.js';
import { forwardTo, twoModules } from './examples.js';
import { asCycle, moduleLinks } from './links.js';

export const moduleCycle: Rule = {
  code: 'module-cycle',
  framework: 'nest',
  severity: 'info',
  summary: 'Modules import each other in a cycle that relies on a forwardRef.',
  explanation:
    'The application starts, but none of the modules can be used or tested without the others.',
  wrong: twoModules(forwardTo('UsersModule'), forwardTo('OrdersModule')),
  right: twoModules('UsersModule', ''),

  find(report) {
    const cycles = stronglyConnectedComponents(moduleLinks(report)).flatMap((component) =>
      cyclesThrough(component),
    );
    return cycles.flatMap((cycle) => {
      const forwardRefs = cycle.filter(({ isForward }) => isForward);
      const own = forwardRefs.find(({ location }) => location && !isLibraryFile(location.file));
      if (!own) return [];
      return {
        key: cycleKey(asCycle(cycle)),
        message:
          cycle.length > 1
            ? `${cycle.length} modules import each other in a cycle.`
            : `${own.source.name} imports itself.`,
        help: 'Move the shared providers to a separate module that each of them imports.',
        location: own.location,
        ring: asCycle(cycle),
      };
    });
  },
};
