import { list, withoutPath } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';

export const earlyBean: Rule = {
  code: 'early-bean',
  framework: 'spring',
  severity: 'warning',
  summary: 'A bean is created too early to be post-processed.',
  explanation:
    'The dependencies of a post-processor are created before it is registered, so neither it nor later post-processors process them. If a bean is created while definitions are still being processed, even its @Autowired, @Value and @PostConstruct are ignored.',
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
      // It is normal for one post-processor not to be processed by another.
      const missed = processes || !neededBy ? [] : missedPostProcessors.map(withoutPath);
      const losses = [
        ...(ignoredMembers.length > 0
          ? [
              `${list(ignoredMembers.map(({ label }) => label))} ${ignoredMembers.length > 1 ? 'are' : 'is'} ignored`,
            ]
          : []),
        ...(missed.length > 0
          ? [`${list(missed)} never ${missed.length > 1 ? 'process' : 'processes'} it`]
          : []),
      ];
      if (losses.length === 0) return [];
      const cause = neededBy ? `${withoutPath(neededBy)} needs it` : 'post-processing needs it';
      return {
        key: ['bean', withoutPath(name)],
        message: `${withoutPath(name)} is created early because ${cause}, so ${losses.join(', and ')}.`,
        help: neededBy
          ? `Put @Lazy() where ${withoutPath(neededBy)} injects it, or look it up only when it is used.`
          : 'Use EnvironmentAware or BeanFactoryAware instead of those decorators.',
        location,
        step,
        unknown,
      };
    });
  },
};
