// The problems that only the Spring engine meets in the course of start-up.
import { lines, fixedBy, type Example, type Rule } from '../../shared/rule.js';

const source = (...texts: string[]): Example => ({ 'src/config.ts': lines(...texts) });
const FACTORIES = 'resources/META-INF/spring.factories';
const MAIL = { 'auto/mail.ts': lines('@AutoConfiguration()', 'export class Mail {}') };
const PORT = source('@Component()', "class Server { @Value('${port}') port!: number; }");

const FAILURES: (Omit<Rule, 'framework' | 'severity'> & Partial<Rule>)[] = [
  {
    code: 'ambiguous-dependency',
    summary: 'Several beans fit, and no qualifier, @Primary or name picks one.',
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
    summary: 'Configuration classes import each other in a ring.',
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
    summary: 'A bean condition on a class names nothing to look for.',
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
      'It has no class, names an init method that is not there, or is an asynchronous condition, for example.',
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
    summary: 'A value does not convert to the declared type.',
    ...fixedBy({ ...PORT, 'resources/application.properties': 'port=http' }, '=http', '=80'),
  },
  {
    code: 'malformed-resource',
    summary: 'A properties, YAML or XML file does not parse.',
    ...fixedBy({ 'resources/application.yml': 'ports: [80, 443' }, '443', '443]'),
  },
  {
    code: 'missing-class',
    summary: 'A qualified name leads to no class.',
    ...fixedBy(
      { ...MAIL, [FACTORIES]: 'EnableAutoConfiguration=auto/mail#Post' },
      '#Post',
      '#Mail',
    ),
  },
  {
    code: 'missing-resource',
    summary: 'A file that @PropertySource, @ImportResource or an import names is not there.',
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
    summary: 'A post-processor that is made before injection works has constructor parameters.',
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
    summary: 'The "before" and "after" of auto-configurations form a ring.',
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
    summary: 'A synchronous look-up needs a bean that is made asynchronously.',
    explanation:
      'Under "beans run" it is also a start-up that waits for a promise which nothing can settle.',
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
    summary: 'A ${…} has no value.',
    explanation: 'With auto-configuration off, @Value gets the text as it is, so it is a warning.',
    ...fixedBy(PORT, '${port}', '${port:8080}'),
  },
  {
    code: 'context-closed',
    onlyWhenRunning: true,
    summary: 'A bean is asked for once the context is closing.',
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
