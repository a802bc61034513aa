import { describe, expect, test } from 'vitest';
import { why } from '../../src/analyze.js';
import { renderWhy } from '../../src/output/why/index.js';
import { analyzeNest, analyzeSpring } from '../support/analyze.js';
import { app } from '../support/run.js';

const module = (options, name = 'AppModule') => `@Module({ ${options} }) export class ${name} {}`;

/** What `beans why` prints, without places and on a screen so wide that nothing wraps. */
function printed(report, name, options = {}) {
  const lines = renderWhy(why(report, name, options), {
    width: 400,
    verbose: false,
    linesOf: () => [],
  });
  return lines.map((line) => line.replace(/ {2,}\S+:\d+$/, '')).join('\n');
}

describe('why not, in Spring', () => {
  test('follows conditions down to a profile that is not active', async () => {
    const report = await analyzeSpring(
      app(
        `class MailSender {} @Configuration() class Mail {
          @Bean() @ConditionalOnProperty('mail.host') mailSender(): MailSender { return new MailSender(); }
          @Bean() @ConditionalOnBean(MailSender) reportMailer(): object { return {}; } }`,
        { 'resources/application-prod.yml': '# Production\nmail:\n  host: smtp' },
      ),
    );

    expect(printed(report, 'reportMailer').split('\n').slice(0, 6)).toEqual([
      'reportMailer does not exist',
      expect.stringMatching(/^ {2}@ConditionalOnBean\(MailSender\) did not match at step \d+$/),
      '  └─ mailSender does not exist',
      expect.stringMatching(
        /^ {5}@ConditionalOnProperty\('mail.host'\) did not match at step \d+$/,
      ),
      '     └─ mail.host is set only in application-prod.yml:3, and profile prod is not active',
      '  Try: --profile prod',
    ]);
  });

  test.each([
    [
      'a bean that came too late',
      `class Cache {} @Configuration() class Config {
        @Bean() @ConditionalOnBean(Cache) it(): object { return {}; }
        @Bean() redisCache(): Cache { return new Cache(); } }`,
      /no bean of type Cache at step \d+; redisCache was registered at step \d+/,
    ],
    [
      'a return type that hides the class',
      `class Cache {} class Redis extends Cache {} @Configuration() class Config {
        @Bean() cache(): Cache { return new Redis(); }
        @Bean() @ConditionalOnBean(Redis) it(): object { return {}; } }`,
      /cache is declared as Cache[^]*Try: declare the exact return type of cache/,
    ],
    [
      'all the settings that it wants',
      `@Component('it') @ConditionalOnProperty({ name: ['a', 'b'], havingValue: 'on' }) class It {}`,
      /Try: --set a=on --set b=on/,
    ],
    [
      'a profile expression',
      `@Component('it') @Profile('eu & !dev & prod') class It {}`,
      /Try: --profile eu --profile prod\n/,
    ],
    [
      'the importer that it is dropped with',
      `@Configuration('it') abstract class It {} @Import(It) class Middle {}
      @Configuration() @Profile('prod') @Import(Middle) class Outer {}`,
      /it is left out along with Outer: @Profile\('prod'\)/,
    ],
    [
      'the post-processor that removes it',
      `@Component('it') class It {} @Component() class Cull implements BeanFactoryPostProcessor {
        postProcessBeanFactory(factory) { factory.removeBeanDefinition('it'); } }`,
      /Cull.postProcessBeanFactory\(\) removed it/,
    ],
    [
      'conditions that wait for each other',
      `@Configuration() class Config {
        @Bean() @ConditionalOnBean({ name: 'other' }) it(): object { return {}; }
        @Bean() @ConditionalOnBean({ name: 'it' }) other(): object { return {}; } }`,
      /it does not exist, as explained above/,
    ],
  ])('names %s', async (_, source, expected) => {
    expect(printed(await analyzeSpring(app(source)), 'it')).toMatch(expected);
  });

  test('names the scanned folders that a component lies outside of, and the filter that excludes another', async () => {
    const report = await analyzeSpring({
      'src/app.ts': `@Service() class Legacy {}
        @SpringBootApplication() @ComponentScan({ excludeFilters: { type: FilterType.REGEX, pattern: '.*Legacy' } }) class App {}`,
      'lib/audit.ts': '@Service() export class Audit {}',
    });

    expect(printed(report, 'Audit')).toMatch(
      /outside every scanned folder \(src\)[^]*@Import\(Audit\)/,
    );
    expect(printed(report, 'legacy')).toMatch(
      /matches the pattern \.\*Legacy, which the scan excludes/,
    );
  });

  test('masks a secret', async () => {
    const files = app(
      `@Component('it') @ConditionalOnProperty({ name: 'db.password', havingValue: 'x' }) class It {}`,
    );
    const report = await analyzeSpring(files, { properties: { 'db.password': 'hunter2' } });

    expect(JSON.stringify(why(report, 'it'))).not.toContain('hunter2');
  });
});

test('a Spring bean has what it won over, and what backs off for it', async () => {
  const report = await analyzeSpring(
    app(`interface Store {} @Repository() @Primary() class Disk implements Store {} @Repository() class Memory implements Store {}
      @Service() class Notes { constructor(store: Store) {} }
      @Configuration() class Defaults { @Bean() @ConditionalOnMissingBean() fallback(): Store { return {}; } }`),
  );

  expect(printed(report, 'disk')).toMatch(
    /Replaces +fallback, which backs off\n +Needed by +notes \(constructor parameter store, chosen by @Primary over memory\)/,
  );
  expect(why(report, 'Store').beans.map(({ bean }) => bean.name)).toEqual(['disk', 'memory']);
  expect(printed(report, 'App')).toMatch(/Declares +disk, memory, notes, defaults/);
});

describe('NestJS', () => {
  test('a provider is absent for want of an import, a listing, or through a later one', async () => {
    const report = await analyzeNest({
      'src/app.module.ts': `@Injectable() class Lonely {} class Real {} class Fake {}
        ${module('providers: [{ provide: "db", useClass: Real }, { provide: "db", useClass: Fake }]')}`,
      'src/mail.module.ts': `@Injectable() class Mailer {} ${module('providers: [Mailer]', 'MailModule')}`,
    });

    expect(printed(report, 'Mailer')).toMatch(
      /it is in MailModule, and no module in the application imports it\n +Try: add MailModule to the imports of AppModule/,
    );
    expect(printed(report, 'Lonely')).toContain(
      'no module in the application lists it in its providers',
    );
    expect(printed(report, 'Real')).toMatch(/^Real is not used as db in AppModule\n.*overrides it/);
  });

  test('a variable is given the value that turns its branch', async () => {
    const report = await analyzeNest({
      'src/app.module.ts': `${module('', 'Debug')} ${module(`imports: process.env.MODE === 'debug' ? [Debug] : []`)}`,
    });

    expect(printed(report, 'Debug')).toMatch(/└─ MODE is not set\n +Try: --env MODE=debug/);
  });

  test('has the chain that makes a provider request-scoped', async () => {
    const report = await analyzeNest({
      'src/app.module.ts': `import { Scope } from '@nestjs/common';
        @Injectable({ scope: Scope.REQUEST }) class User {}
        @Injectable() class Cart { constructor(user: User) {} }
        @Injectable() class Till { constructor(cart: Cart) {} } ${module('providers: [User, Cart, Till]')}`,
    });

    expect(printed(report, 'Till')).toMatch(
      /created for each request[^]*it needs Cart\n +└─ which needs User, which is request-scoped/,
    );
  });

  test('stacked diamonds are counted, and spelt out once', async () => {
    const levels = Array.from({ length: 40 }, (_, n) =>
      [
        module(`imports: [Top${n}]`, `Left${n}`),
        module(`imports: [Top${n}]`, `Right${n}`),
        module(`imports: [Left${n}, Right${n}]`, `Top${n + 1}`),
      ].join('\n'),
    );
    const report = await analyzeNest({
      'src/app.module.ts': [module('', 'Top0'), ...levels, module('imports: [Top40]')].join('\n'),
    });

    expect(why(report, 'Top37').modules[0].otherChains).toBe(7);
    expect(printed(report, 'Top0')).toContain('and over a million other chains');
    expect(printed(report, 'Top0', { all: true }).split('\n').length).toBeLessThan(200);
  });
});

test('the chain is the shortest, though start-up took another', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `import { Far, Target } from '../lib/parts'; @SpringBootApplication() @Import(Far, Target) class App {}`,
    'lib/parts.ts': 'export class Target {} @Configuration() @Import(Target) export class Far {}',
  });
  const [{ chain, otherChains }] = why(report, 'Target').beans;

  expect(chain.map(({ label }) => label)).toEqual(['App', '@Import', 'Target']);
  expect(otherChains).toBe(1);
});
