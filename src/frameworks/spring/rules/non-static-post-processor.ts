import { withoutPath } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';

const COSTS = {
  factory: 'before injection, @PostConstruct and full mode work',
  beans: 'before all post-processors are in place',
};

export const nonStaticPostProcessor: Rule = {
  code: 'non-static-post-processor',
  framework: 'spring',
  severity: 'warning',
  summary: 'A @Bean method that makes a post-processor is not static.',
  explanation:
    'To call it, the container has to make its configuration class before the post-processors exist that would inject into that class and initialise it.',
  ...fixedBy(
    {
      'src/config.ts': lines(
        'class Tuner implements BeanFactoryPostProcessor {',
        '  postProcessBeanFactory() {}',
        '}',
        '',
        '@Configuration()',
        'class TuningConfig {',
        '  @Bean() tuner(): Tuner { return new Tuner(); }',
        '}',
      ),
    },
    '@Bean() tuner',
    '@Bean() static tuner',
  ),

  find({ beans }) {
    return beans.flatMap(({ beanMethod, processes, origin, location, step, unknown }) => {
      if (!processes || beanMethod?.isStatic !== false) return [];
      const owner = withoutPath(origin.from ?? '');
      const ignored =
        beans.find(({ className }) => className === origin.from)?.early?.ignoredMembers ?? [];
      return {
        key: ['method', owner, beanMethod.name],
        message: `${beanMethod.name}() makes a post-processor and is not static, so ${owner} is made ${COSTS[processes]}.`,
        help: `Make ${beanMethod.name}() static.`,
        location,
        related: ignored.map((member) => ({
          message: `${member.label} is ignored`,
          location: member.location,
        })),
        step,
        unknown,
      };
    });
  },
};
