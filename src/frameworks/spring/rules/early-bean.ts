import { list, withoutPath } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';

export const earlyBean: Rule = {
  code: 'early-bean',
  framework: 'spring',
  severity: 'warning',
  summary: 'A bean is made too early to be post-processed.',
  explanation:
    'What a post-processor needs is made before that post-processor is in place, and is never seen by it or by later ones. A bean that is made while definitions are still processed does not even get @Autowired, @Value or @PostConstruct.',
  ...fixedBy(
    {
      'src/timing.ts': lines(
        '@Service()',
        'class Metrics {}',
        '',
        '@Component()',
        'class Timer implements BeanPostProcessor {',
        '  constructor(private metrics: Metrics) {}',
        '  postProcessAfterInitialization(bean: unknown) { return bean; }',
        '}',
      ),
    },
    '(private metrics',
    '(@Lazy() private metrics',
  ),

  find({ beans }) {
    const hasOwnRule = new Set(
      beans.flatMap(({ processes, beanMethod, origin }) =>
        processes && beanMethod?.isStatic === false ? [origin.from] : [],
      ),
    );
    return beans.flatMap(({ name, className, early, processes, location, step, unknown }) => {
      if (!early || (className !== undefined && hasOwnRule.has(className))) return [];
      const { neededBy, ignoredMembers, missedPostProcessors } = early;
      // That post-processors do not see each other is as it should be.
      const missed = processes || !neededBy ? [] : missedPostProcessors.map(withoutPath);
      const losses = [
        ...(ignoredMembers.length > 0
          ? [
              `${list(ignoredMembers.map(({ label }) => label))} ${ignoredMembers.length > 1 ? 'are' : 'is'} ignored`,
            ]
          : []),
        ...(missed.length > 0
          ? [`${list(missed)} never ${missed.length > 1 ? 'see' : 'sees'} it`]
          : []),
      ];
      if (losses.length === 0) return [];
      const cause = neededBy ? `${withoutPath(neededBy)} needs it` : 'post-processing needs it';
      return {
        key: ['bean', withoutPath(name)],
        message: `${withoutPath(name)} is made early, because ${cause}, so ${losses.join(', and ')}.`,
        help: neededBy
          ? `Put @Lazy() where ${withoutPath(neededBy)} injects it, or look it up only when it is used.`
          : 'Let it use EnvironmentAware or BeanFactoryAware in place of those decorators.',
        location,
        step,
        unknown,
      };
    });
  },
};
