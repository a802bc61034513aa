import type { Location, Remedy } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';
import { fromVocabulary } from './vocabulary-export.js';

const inFullMode = (at: Location): Remedy => ({
  title: 'Make the class a full-mode @Configuration',
  safe: true,
  changes: [
    {
      kind: 'redecorate',
      at,
      old: ['Component', 'Service', 'Configuration'].map(fromVocabulary),
      decorator: fromVocabulary('Configuration'),
      without: 'proxyBeanMethods',
    },
  ],
});

export const liteModeCall: Rule = {
  code: 'lite-mode-call',
  framework: 'spring',
  severity: 'warning',
  summary: 'A @Bean method calls another one directly, bypassing the container.',
  explanation:
    'The container intercepts such a call only in a full-mode @Configuration, and only if the called method is not static. Any other call creates a second object, which gets no injection, no callbacks and no post-processing.',
  ...fixedBy(
    {
      'src/config.ts': lines(
        'class Pool {}',
        'class Orders { constructor(pool: Pool) {} }',
        '',
        '@Configuration({ proxyBeanMethods: false })',
        'class DataConfig {',
        '  @Bean() pool(): Pool { return new Pool(); }',
        '  @Bean() orders(): Orders { return new Orders(this.pool()); }',
        '}',
      ),
    },
    'orders(): Orders { return new Orders(this.pool());',
    'orders(pool: Pool): Orders { return new Orders(pool);',
  ),

  find({ beans }) {
    const byName = new Map(beans.map((bean) => [bean.name, bean]));
    return beans.flatMap(({ beanMethod, step, unknown }) =>
      (beanMethod?.plainCalls ?? []).flatMap(({ method, bean, location }) => {
        const callee = byName.get(bean);
        // A second instance matters only for a singleton: not for a prototype, or an absent bean.
        if (callee?.scope !== 'singleton' || callee.beanMethod?.name !== method) return [];
        const why = callee.beanMethod.isStatic ? 'it is static' : 'its class is in lite mode';
        return {
          key: ['call', beanMethod?.name ?? '', method],
          message: `${beanMethod?.name}() calls ${method}(), which creates a second ${callee.type} because ${why}.`,
          help: `Inject ${bean} as a parameter of ${beanMethod?.name}().`,
          remedies: location && !callee.beanMethod.isStatic ? [inFullMode(location)] : [],
          location,
          step,
          unknown,
        };
      }),
    );
  },
};
