import { list, withoutPath, type ConfigurationClass } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';

export const scanOrderCondition: Rule = {
  code: 'scan-order-condition',
  framework: 'spring',
  severity: 'warning',
  summary: 'A bean condition finds its bean only because of the order in which files are scanned.',
  explanation:
    'Scanned configuration classes register their @Bean methods in scan order, so renaming or moving a file can reverse the outcome of the condition. Auto-configurations are safe from this, because they are read after all scanned classes.',
  ...fixedBy(
    {
      'src/caching.ts': lines(
        'export class Cache {}',
        '',
        '@Configuration()',
        'export class CacheConfig {',
        '  @Bean() cache(): Cache { return new Cache(); }',
        '}',
      ),
      'src/warming.ts': lines(
        "import { Cache, CacheConfig } from './caching';",
        '',
        '@Configuration()',
        'class WarmingConfig {',
        '  @Bean() @ConditionalOnBean(Cache)',
        '  warmer(): object { return {}; }',
        '}',
      ),
    },
    'class WarmingConfig',
    lines('@Import(CacheConfig)', 'class WarmingConfig'),
  ),

  find({ beans, conditions, configurationClasses }) {
    const classes = new Map(configurationClasses.map((each) => [each.id, each]));
    const origins = new Map(beans.map(({ name, origin }) => [name, origin]));
    const roots = new Map<string, ConfigurationClass | undefined>();
    /** The class itself if it was scanned, or else the scanned class whose imports lead to it. */
    const scannedRootOf = (id: string | undefined): ConfigurationClass | undefined => {
      const passed = new Set<ConfigurationClass>();
      let each = classes.get(id ?? '');
      while (each?.importChains[0]?.kind === 'import' && !passed.has(each) && !roots.has(each.id)) {
        passed.add(each);
        each = classes.get(each.importChains[0].from ?? '');
      }
      const root = each?.importChains[0]?.kind === 'scan' ? each : roots.get(each?.id ?? '');
      for (const { id: inner } of passed) roots.set(inner, root);
      return root;
    };
    return configurationClasses.flatMap((subject) => {
      const own = subject.conditions.length > 0 ? scannedRootOf(subject.id) : undefined;
      if (!own) return [];
      const isEarlierByName = (bean = ''): boolean => {
        const origin = origins.get(bean);
        const root = origin?.kind === 'scan' ? undefined : scannedRootOf(origin?.from);
        const isImported = root?.importChains.some(
          ({ from, kind }) => kind === 'import' && (from === subject.id || from === own.id),
        );
        return root !== undefined && root !== own && !isImported;
      };
      return subject.conditions.flatMap((position) => {
        const { condition, target, facts = [], location, step } = conditions[position] ?? {};
        const found = facts.filter(({ kind }) => kind === 'bean-found');
        if (found.length === 0 || !found.every(({ bean }) => isEarlierByName(bean))) return [];
        const names = list(found.map(({ bean = '' }) => withoutPath(bean)));
        return {
          key: ['condition', target ?? ''],
          message: `${condition} on ${target} finds ${names} only because the scan reaches that file first.`,
          help: 'Move the condition to an auto-configuration, or @Import the other class here.',
          location,
          related: found.map((fact) => ({ message: fact.message, location: fact.location })),
          step,
        };
      });
    });
  },
};
