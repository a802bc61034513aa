import { lines, type Rule } from '../../shared/rule.js';

const FILES = {
  'auto/mail.ts': lines('@AutoConfiguration()', 'export class MailAutoConfiguration {}'),
  'resources/META-INF/spring.factories': 'EnableAutoConfiguration=auto/mail#MailAutoConfiguration',
};

export const scannedAutoConfiguration: Rule = {
  code: 'scanned-auto-configuration',
  framework: 'spring',
  severity: 'warning',
  summary: 'A component scan picks up an auto-configuration.',
  explanation:
    "It is then read among the application's own classes rather than after them, so its bean conditions are evaluated too early, its ordering is ignored and it cannot be excluded. Only the scan of @SpringBootApplication skips auto-configurations by default.",
  wrong: {
    ...FILES,
    'src/config.ts': lines("@Configuration() @ComponentScan('../auto')", 'class Config {}'),
  },
  right: { ...FILES, 'src/config.ts': lines('@Configuration()', 'class Config {}') },

  find({ configurationClasses }) {
    return configurationClasses.flatMap(
      ({ simpleName, autoConfiguration, importChains, location, step, unknown }) => {
        const scan = autoConfiguration && importChains.find(({ kind }) => kind === 'scan');
        if (!scan) return [];
        return {
          key: ['class', simpleName],
          message: `This scan picks up the auto-configuration ${simpleName}, which is then read too early and cannot be excluded.`,
          help: `Narrow the scan or give it an exclude filter, and list ${simpleName} in META-INF/spring.factories.`,
          location: scan.links.at(-2)?.location,
          related: [{ message: `${simpleName} is declared here`, location }],
          step,
          unknown,
        };
      },
    );
  },
};
