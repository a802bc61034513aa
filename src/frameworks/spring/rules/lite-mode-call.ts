import { fixedBy, lines, type Rule } from '../../shared/rule.js';

export const liteModeCall: Rule = {
  code: 'lite-mode-call',
  framework: 'spring',
  severity: 'warning',
  summary: 'A @Bean method calls a sibling, and the call does not go through the container.',
  explanation:
    'Only a @Configuration in full mode hands such a call to the container, and only where the method is not static. Any other call makes a second object, which gets no injection, no callbacks and no post-processing.',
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
        // A prototype is meant to be new, and one that is left out has no other instance.
        if (callee?.scope !== 'singleton' || callee.beanMethod?.name !== method) return [];
        const why = callee.beanMethod.isStatic ? 'it is static' : 'its class is in lite mode';
        return {
          key: ['call', beanMethod?.name ?? '', method],
          message: `${beanMethod?.name}() calls ${method}(), and since ${why}, that makes a second ${callee.type} beside the bean.`,
          help: `Take ${bean} as a parameter of ${beanMethod?.name}().`,
          location,
          step,
          unknown,
        };
      }),
    );
  },
};
