import { withoutPath } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';

const TIMING = {
  factory: 'before injection, @PostConstruct and full mode are available',
  beans: 'before all post-processors are registered',
};

export const nonStaticPostProcessor: Rule = {
  code: 'non-static-post-processor',
  framework: 'spring',
  severity: 'warning',
  summary: 'A @Bean method that returns a post-processor is not static.',
  explanation:
    'To call the method, the container must instantiate its configuration class early, before it has registered all the post-processors that would inject into that class and initialise it.',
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
        message: `${beanMethod.name}() returns a post-processor and is not static, so ${owner} is created ${TIMING[processes]}.`,
        help: `Make ${beanMethod.name}() static.`,
        remedies: location && [
          {
            title: `Make ${beanMethod.name}() static`,
            safe: true,
            changes: [{ kind: 'make-static', at: location }],
          },
        ],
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
