import { lines, type Rule } from '../../shared/rule.js';

const AUDIT = lines("@Component() @ConditionalOnProperty('audit.on')", 'class Audit {}');

export const latePropertySource: Rule = {
  code: 'late-property-source',
  framework: 'spring',
  severity: 'warning',
  summary: 'A @PropertySource gives a property after a condition has read it.',
  explanation:
    'Its file is added only when its class is parsed. A condition that was asked before has not seen it, though every @Value will.',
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
          help: `Move ${fact.key} to application.properties, or the @PropertySource to the application's class.`,
          location,
          related: [{ message: fact.message, location: fact.location }],
          step,
        })),
    );
  },
};
