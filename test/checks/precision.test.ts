// Where each rule draws its line, beyond its own examples.
import { describe, expect, test } from 'vitest';
import { analyzeNest, analyzeSpring } from '../support/analyze.js';
import { app } from '../support/run.js';

const codesOf = ({ problems }) => problems.map(({ code }) => code);
const FACTORIES = 'resources/META-INF/spring.factories';
const module = (options, name = 'AppModule') => `@Module({ ${options} }) export class ${name} {}`;

describe("Spring's vocabulary", () => {
  test.each([
    [
      'a call of a static sibling in full mode',
      ['lite-mode-call'],
      app(`class Pool {} @Configuration() class Config {
        @Bean() static pool(): Pool { return new Pool(); }
        @Bean() user(): object { return [Config.pool()]; } }`),
    ],
    [
      'a lite call of a prototype',
      [],
      app(`class Job {} @Component() class Config {
        @Bean() @Scope('prototype') job(): Job { return new Job(); }
        @Bean() queue(): object { return [this.job()]; } }`),
    ],
    [
      'a fallback that a later bean wraps',
      [],
      app(`class Cache {} @Configuration() class Config {
        @Bean() @ConditionalOnMissingBean() plain(): Cache { return new Cache(); }
        @Bean() @Primary() timed(plain: Cache): Cache { return plain; } }`),
    ],
    [
      'a class that backs off for the very bean that it brings',
      [],
      app(`class Cache {} @Configuration() @ConditionalOnMissingBean(Cache) class Config {
        @Bean() cache(): Cache { return new Cache(); } }`),
    ],
    [
      'a condition on a scanned component, wherever it lies',
      [],
      app(`@Component() class Cache {} @Configuration() class Config {
        @Bean() @ConditionalOnBean(Cache) warmer(): object { return {}; } }`),
    ],
    [
      'a late property that would change nothing',
      [],
      app(
        `@Component() @ConditionalOnProperty('audit') class Audit {}
        @Configuration() @PropertySource('classpath:late.properties') class Late {}`,
        { 'resources/late.properties': 'audit=false' },
      ),
    ],
    [
      'a factory post-processor with a field to inject',
      ['early-bean'],
      app(`@Component() class Tuner implements BeanFactoryPostProcessor {
        @Value('\${a:1}') a: string; postProcessBeanFactory() {} }`),
    ],
    [
      'two post-processors of beans',
      [],
      app(
        `@Component() class A implements BeanPostProcessor {} @Component() class B implements BeanPostProcessor {}`,
      ),
    ],
    [
      'an auto-configuration that wants to precede an ordinary class',
      ['ineffective-ordering'],
      app('', {
        'src/web.ts': '@Configuration() export class Web {}',
        'auto/a.ts': `import { Web } from '../src/web'; @AutoConfiguration({ before: Web }) export class A {}`,
        [FACTORIES]: 'EnableAutoConfiguration=auto/a#A',
      }),
    ],
    [
      'a component that a selector may pick',
      [],
      app(
        `import { Redis } from '../lib/redis';
        class Pick implements ImportSelector { selectImports() { return process.env.REDIS ? [Redis] : []; } }
        @Configuration() @Import(Pick) class Config {}`,
        { 'lib/redis.ts': '@Configuration() export class Redis {}' },
      ),
    ],
    [
      'a component that another profile scans',
      [],
      app(`@Configuration() @Profile('prod') @ComponentScan('../lib') class Prod {}`, {
        'lib/audit.ts': '@Service() export class Audit {}',
      }),
    ],
    [
      'a broken file that start-up does not need',
      [],
      app('', { 'tools/broken.ts': '@Other() class { oops(' }),
    ],
  ])('%s gives %j', async (_, codes, files) => {
    expect(codesOf(await analyzeSpring(files))).toEqual(codes);
  });
});

describe('NestJS', () => {
  test.each([
    [
      'a decorated subclass of an undecorated class with parameters',
      ['missing-decorator'],
      `@Injectable() class Clock {} class Base { constructor(clock: Clock) {} }
      @Injectable() class Greeter extends Base {} ${module('providers: [Clock, Greeter]')}`,
    ],
    [
      'an undecorated class whose parameters have defaults, or that a factory makes',
      [],
      `class Cache { constructor(size = 10, name?: string) {} } class Db { constructor(url: string) {} }
      ${module(`providers: [Cache, { provide: Db, useFactory: () => new Db('') }]`)}`,
    ],
    [
      'a forwardRef to a class further down the file',
      [],
      `${module('imports: [forwardRef(() => Later)]')}\n${module('', 'Later')}`,
    ],
    [
      'a one-sided cycle within one file',
      ['module-cycle'],
      `${module('imports: [forwardRef(() => AppModule)]', 'Inner')}\n${module('imports: [Inner]')}`,
    ],
    [
      'a request-scoped provider whose dependency is missing',
      ['missing-dependency'],
      `import { Scope } from '@nestjs/common'; class Prices {}
      @Injectable({ scope: Scope.REQUEST }) class Cart { constructor(prices: Prices) {} } ${module('providers: [Cart]')}`,
    ],
  ])('%s gives %j', async (_, codes, source) => {
    const { problems } = await analyzeNest({ 'src/app.module.ts': source });

    expect(codesOf({ problems })).toEqual(codes);
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  });

  test('a forwardRef through a barrel that is on a cycle is needed', async () => {
    const report = await analyzeNest({
      'src/app.module.ts': `import { Menu, Waiter } from './index'; ${module('providers: [Menu, Waiter]')}`,
      'src/index.ts': `export * from './waiter'; export * from './menu';`,
      'src/menu.ts': '@Injectable() export class Menu {}',
      'src/waiter.ts': `import { Menu } from './index';
        @Injectable() export class Waiter { constructor(@Inject(forwardRef(() => Menu)) menu: unknown) {} }`,
    });

    expect(codesOf(report)).toEqual(['file-cycle']);
  });
});
