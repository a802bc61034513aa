// Rules for the problems that the Spring engine itself reports during start-up.
import { lines, fixedBy, type Example, type Rule } from '../../shared/rule.js';

const source = (...texts: string[]): Example => ({ 'src/config.ts': lines(...texts) });
const FACTORIES = 'resources/META-INF/spring.factories';
const MAIL = { 'auto/mail.ts': lines('@AutoConfiguration()', 'export class Mail {}') };
const PORT = source('@Component()', "class Server { @Value('${port}') port!: number; }");

const mailProperties = (properties: string): Example => ({
  ...source("@Component() @ConfigurationProperties('mail')", 'class MailProperties { port = 25; }'),
  'resources/application.properties': properties,
});

const FAILURES: (Omit<Rule, 'framework' | 'severity'> & Partial<Rule>)[] = [
  {
    code: 'invalid-expression',
    summary: 'A #{…} expression cannot be parsed or evaluated.',
    explanation:
      'Placeholders are pasted in first, so one whose value is text needs quotes around it.',
    ...fixedBy(
      source(
        '@Component()',
        `@ConditionalOnExpression("\${cache:local} == 'redis'")`,
        'class RedisCache {}',
      ),
      '${cache:local}',
      "'${cache:local}'",
    ),
  },
  {
    code: 'invalid-property',
    summary: 'A property cannot be bound to a @ConfigurationProperties bean.',
    explanation:
      'Its value does not convert, a list has a gap, a class with ignoreUnknownFields: false has no field for it, or the prefix is not in lower case with dashes.',
    ...fixedBy(mailProperties('mail.port=twenty-five'), 'twenty-five', '2525'),
  },
  {
    code: 'unknown-property',
    severity: 'warning',
    summary: 'No field takes a key that is under the prefix of a @ConfigurationProperties bean.',
    explanation:
      'A key that a condition, @Value or another bean reads is not reported, and nor is a variable.',
    ...fixedBy(mailProperties('mail.prot=2525'), 'prot=', 'port='),
  },
  {
    code: 'ambiguous-dependency',
    summary: 'Several beans match, and no qualifier, @Primary or name picks one.',
    ...fixedBy(
      source(
        'interface Store {}',
        '@Repository() class Disk implements Store {}',
        '@Repository() class Memory implements Store {}',
        '@Service() class Notes { constructor(store: Store) {} }',
      ),
      'class Disk',
      '@Primary() class Disk',
    ),
  },
  {
    code: 'bean-name-conflict',
    summary: 'Two scanned classes get the same bean name.',
    ...fixedBy(
      {
        'src/mail/client.ts': '@Service() class Client {}',
        'src/sms/client.ts': '@Component() class Client {}',
      },
      '@Component()',
      "@Component('smsClient')",
    ),
  },
  {
    code: 'circular-import',
    summary: 'Configuration classes import each other in a cycle.',
    ...fixedBy(
      source(
        '@Configuration() @Import(() => Web) class Data {}',
        '@Configuration() @Import(Data) class Web {}',
      ),
      ' @Import(() => Web)',
      '',
    ),
  },
  {
    code: 'definition-override',
    summary: 'A name is defined twice, and overriding is not allowed.',
    ...fixedBy(
      source(
        '@Configuration() class Data { @Bean() pool() { return {}; } }',
        '@Configuration() class Jobs { @Bean() pool() { return []; } }',
      ),
      'pool() { return [];',
      'workers() { return [];',
    ),
  },
  {
    code: 'invalid-bean-condition',
    summary: 'A bean condition on a class does not say which bean to look for.',
    ...fixedBy(
      source('@Component() @ConditionalOnMissingBean()', 'class MemoryCache {}'),
      'MissingBean()',
      "MissingBean('Cache')",
    ),
  },
  {
    code: 'invalid-definition',
    summary: 'A definition or a hook cannot be used as it is written.',
    explanation:
      'For example, a definition has no class or names an init method that does not exist, or a condition is asynchronous.',
    ...fixedBy(
      source(
        'class Pool { fill() {} }',
        '',
        '@Configuration()',
        'class Data {',
        "  @Bean({ initMethod: 'start' }) pool() { return new Pool(); }",
        '}',
      ),
      "'start'",
      "'fill'",
    ),
  },
  {
    code: 'invalid-exclusion',
    summary: 'An excluded class is not an auto-configuration.',
    wrong: {
      ...MAIL,
      'resources/application.properties': 'spring.autoconfigure.exclude=auto/mail#Mail',
    },
    right: {
      ...MAIL,
      'resources/application.properties': 'spring.autoconfigure.exclude=auto/mail#Mail',
      [FACTORIES]: 'EnableAutoConfiguration=auto/mail#Mail',
    },
  },
  {
    code: 'invalid-profile',
    summary: "A profile expression is malformed, or a profile's own file activates profiles.",
    ...fixedBy(
      source("@Component() @Profile('eu & prod | test')", 'class Billing {}'),
      'eu & prod |',
      '(eu & prod) |',
    ),
  },
  {
    code: 'invalid-value',
    summary: 'A value cannot be converted to the declared type.',
    ...fixedBy({ ...PORT, 'resources/application.properties': 'port=http' }, '=http', '=80'),
  },
  {
    code: 'malformed-resource',
    summary: 'A properties, YAML or XML file does not parse.',
    ...fixedBy({ 'resources/application.yml': 'ports: [80, 443' }, '443', '443]'),
  },
  {
    code: 'missing-class',
    summary: 'A qualified name does not resolve to a class.',
    ...fixedBy(
      { ...MAIL, [FACTORIES]: 'EnableAutoConfiguration=auto/mail#Post' },
      '#Post',
      '#Mail',
    ),
  },
  {
    code: 'missing-resource',
    summary: 'A file named by @PropertySource, @ImportResource or an import does not exist.',
    ...fixedBy(
      {
        ...source(
          "@Configuration() @PropertySource('classpath:post.properties')",
          'class Settings {}',
        ),
        'resources/mail.properties': 'mail.port=25',
      },
      'post.',
      'mail.',
    ),
  },
  {
    code: 'no-default-constructor',
    summary:
      'A post-processor has constructor parameters, but is created before injection is available.',
    ...fixedBy(
      source(
        '@Component()',
        'class Tuner implements BeanFactoryPostProcessor {',
        '  constructor(environment: Environment) {}',
        '  postProcessBeanFactory() {}',
        '}',
      ),
      '  constructor(environment: Environment) {}\n',
      '',
    ),
  },
  {
    code: 'ordering-cycle',
    summary: 'The "before" and "after" constraints of auto-configurations form a cycle.',
    ...fixedBy(
      {
        'auto/all.ts': lines(
          '@AutoConfiguration({ after: () => Web }) class Data {}',
          '@AutoConfiguration({ after: Data }) class Web {}',
        ),
        [FACTORIES]: 'EnableAutoConfiguration=auto/all#Data,auto/all#Web',
      },
      '{ after: () => Web }',
      '',
    ),
  },
  {
    code: 'unfinished-bean',
    summary: 'A synchronous look-up needs a bean that is created asynchronously.',
    explanation:
      '"beans run" also reports this when start-up waits for a promise that can never settle.',
    ...fixedBy(
      source(
        '@Component() @Lazy()',
        'class Index { @PostConstruct() async load() {} }',
        '',
        '@Component()',
        'class Search {',
        '  constructor(context: ApplicationContext) { context.getBean(Index); }',
        '}',
      ),
      '(context: ApplicationContext) { context.getBean(Index); }',
      '(index: Index) {}',
    ),
  },
  {
    code: 'unresolved-placeholder',
    summary: 'A ${…} placeholder has no value.',
    explanation:
      'With auto-configuration off, this is only a warning, because @Value injects the unresolved text.',
    ...fixedBy(PORT, '${port}', '${port:8080}'),
  },
  {
    code: 'context-closed',
    onlyWhenRunning: true,
    summary: 'A bean is requested after the context has started to close.',
    ...fixedBy(
      source(
        '@Component() @Lazy() class Journal {}',
        '',
        '@Component()',
        'class Till {',
        '  @Autowired() @Lazy() journal!: Journal;',
        '  @PreDestroy() stop() { String(this.journal); }',
        '}',
      ),
      '@Autowired() @Lazy()',
      '@Autowired()',
    ),
  },
  {
    code: 'destroy-throws',
    severity: 'warning',
    onlyWhenRunning: true,
    summary: 'A destroy callback throws. The other beans are still destroyed.',
    ...fixedBy(
      source(
        '@Component()',
        'class Till {',
        "  @PreDestroy() stop() { throw new Error('open drawer'); }",
        '}',
      ),
      "throw new Error('open drawer');",
      '/* Leaves the drawer open. */',
    ),
  },
  {
    code: 'empty-scan',
    severity: 'warning',
    summary: 'A folder to scan does not exist.',
    ...fixedBy(
      {
        ...source("@Configuration() @ComponentScan('../libs')", 'class Config {}'),
        'lib/audit.ts': '@Service() class Audit {}',
      },
      '../libs',
      '../lib',
    ),
  },
];

export const SPRING_FAILURES: Rule[] = FAILURES.map((rule) => ({
  framework: 'spring',
  severity: 'error',
  ...rule,
}));
