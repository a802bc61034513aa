import { groupBy, list } from '../../../model/index.js';
import type { Bean, Change, Remedy, Report } from '../../../model/index.js';
import { fixedBy, type Rule } from '../../shared/rule.js';
import { oneModule } from './examples.js';

export const duplicateProvider: Rule = {
  code: 'duplicate-provider',
  framework: 'nest',
  severity: 'info',
  summary: 'Several modules each create their own instance of the same provider.',
  explanation: 'The instances do not share state, and lifecycle hooks run once for each.',
  ...fixedBy(
    oneModule(
      'imports: [CacheModule], providers: [Cache]',
      '@Injectable()',
      'class Cache {}',
      '',
      '@Module({ providers: [Cache], exports: [Cache] })',
      'class CacheModule {}',
    ),
    '[CacheModule], providers: [Cache]',
    '[CacheModule]',
  ),

  find(report) {
    const { beans } = report;
    const singletons = beans.filter(
      ({ form, scope, origin, anonymous }) =>
        form === 'class' && scope === 'singleton' && origin.kind === 'provider' && !anonymous,
    );
    const groups = groupBy(singletons, ({ name, location }) => JSON.stringify([name, location]));
    return [...groups.values()].flatMap((instances) => {
      const [first] = instances;
      // Count modules by name: each instance of a dynamic module is meant to have its own
      // providers.
      const modules = [...new Set(instances.map(({ module = '' }) => module))].sort();
      if (!first || modules.length < 2) return [];
      return {
        key: ['provider', first.type],
        message: `${first.type} has an instance in each of ${list(modules)}.`,
        help: 'To share one instance, provide and export it in one module, and import that module.',
        remedies: sharing(report, instances),
        location: first.location,
        related: instances.map(({ module, origin }) => ({
          message: `in ${module}`,
          location: origin.links.at(-1)?.location,
        })),
      };
    });
  },
};

/** Removes the entries of the modules that import another one with the same provider. */
function sharing({ configurationClasses }: Report, instances: Bean[]): Remedy[] {
  const owners = new Set(instances.map(({ module }) => module));
  const importsAnother = ({ origin }: Bean): boolean =>
    configurationClasses.some(
      ({ id, imports = [] }) => id === origin.from && imports.some((name) => owners.has(name)),
    );
  const redundant = instances.filter(importsAnother);
  const changes = redundant.flatMap(({ origin }): Change[] => {
    const at = origin.links.at(-1)?.location;
    return at ? [{ kind: 'remove-entry', at }] : [];
  });
  const modules = list([...new Set(redundant.map(({ module = '' }) => module))]);
  const title = `Remove ${instances[0]?.type} from the providers of ${modules}`;
  return redundant.length < instances.length ? [{ title, safe: false, changes }] : [];
}
