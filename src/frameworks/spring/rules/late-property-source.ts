import { lines, type Rule } from '../../shared/rule.js';

const AUDIT = lines("@Component() @ConditionalOnProperty('audit.on')", 'class Audit {}');

export const latePropertySource: Rule = {
  code: 'late-property-source',
  framework: 'spring',
  severity: 'warning',
  summary: 'A @PropertySource sets a property after a condition has read it.',
  explanation:
    'The properties file is added only when the class with the @PropertySource is parsed. Conditions that are evaluated earlier do not see its properties, although every @Value does.',
  wrong: {
    'src/audit.ts': AUDIT,
    'src/settings.ts': lines(
      "@Configuration() @PropertySource('classpath:audit.properties')",
      'class Settings {}',
    ),
    'resources/audit.properties': 'audit.on=true',
  },
  right: { 'src/audit.ts': AUDIT, 'resources/application.properties': 'audit.on=true' },

  find({ conditions }) {
    return conditions.flatMap(({ condition, target, facts, location, step }) =>
      facts
        .filter(({ kind }) => kind === 'property-later')
        .map((fact) => ({
          key: ['property', target, fact.key ?? ''],
          message: `${condition} on ${target} reads ${fact.key} before a @PropertySource sets it.`,
          help: `Move ${fact.key} to application.properties, or the @PropertySource to the application class.`,
          location,
          related: [{ message: fact.message, location: fact.location }],
          step,
        })),
    );
  },
};
