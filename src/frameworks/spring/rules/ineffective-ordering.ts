import { withoutPath } from '../../../model/index.js';
import { fixedBy, lines, type Finding, type Rule } from '../../shared/rule.js';

export const ineffectiveOrdering: Rule = {
  code: 'ineffective-ordering',
  framework: 'spring',
  severity: 'warning',
  summary: 'An ordering decorator is on, or refers to, a class that is not an auto-configuration.',
  explanation:
    '@AutoConfigureBefore, @AutoConfigureAfter and @AutoConfigureOrder sort only the classes that are listed as auto-configurations. Auto-configurations always come after ordinary configuration classes.',
  ...fixedBy(
    {
      'src/config.ts': lines(
        '@Configuration()',
        'class DataConfig {}',
        '',
        '@Configuration() @AutoConfigureAfter(DataConfig)',
        'class WebConfig {}',
      ),
    },
    '@AutoConfigureAfter',
    '@Import',
  ),

  find({ configurationClasses, autoConfiguration }) {
    const listed = new Set(autoConfiguration.candidates.map(({ className }) => className));
    const ordinary = new Set(
      configurationClasses.filter((each) => !each.autoConfiguration).map(({ id }) => id),
    );
    return configurationClasses.flatMap(({ id, simpleName, ordering = [], step }) =>
      ordering.flatMap(({ decorator, target, location }): Finding[] => {
        if (ordinary.has(id)) {
          const message = `${decorator} has no effect on ${simpleName}, which is not an auto-configuration.`;
          const help = `List ${simpleName} in META-INF/spring.factories, or @Import the classes that must come before it.`;
          return [{ key: ['on-class', simpleName, decorator], message, help, location, step }];
        }
        if (!listed.has(id) || target === undefined || !ordinary.has(target)) return [];
        const message = `${decorator} on ${simpleName} has no effect: ${withoutPath(target)} is not an auto-configuration, and always comes first.`;
        return [
          {
            key: ['target', simpleName, withoutPath(target)],
            message,
            help: `Remove ${withoutPath(target)} from the decorator.`,
            location,
            step,
          },
        ];
      }),
    );
  },
};
