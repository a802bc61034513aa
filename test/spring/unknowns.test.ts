import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, why } from '../../src/analyze.js';
import { analyzeSpring, springProject } from '../support/analyze.js';
import { beanNamed, beanNames, errorCodes, warnings } from '../support/reports.js';

const COIN = `class Coin implements Condition { matches() { return Math.random() > 0.5; } }`;

test('a condition that cannot be decided makes its bean uncertain', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `${COIN}
      @Component() @Conditional(Coin) class Cache {}
      @SpringBootApplication() class App {}`,
  });

  expect(report.conditions[0]).toMatchObject({ target: 'Cache', outcome: 'unknown' });
  expect(why(report, 'cache').status).toBe('possible');
  expect(errorCodes(report)).toEqual([]);
});

test('what depends on an uncertain bean is uncertain too', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `${COIN}
      class Cache {}
      @SpringBootApplication() class App {
        @Bean() @Conditional(Coin) redis(): Cache { return new Cache(); }
        @Bean() @ConditionalOnMissingBean() fallback(): Cache { return new Cache(); }
        @Bean() reader(cache: Cache): object { return {}; }
      }`,
  });

  expect(why(report, 'fallback').status).toBe('possible');
  expect(why(report, 'reader').status).toBe('exists');
  expect(errorCodes(report)).toEqual([]);
});

test('a selector that reads a file turns a missing dependency into a warning', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `
      import { readFileSync } from 'node:fs';
      class Plugins implements ImportSelector {
        selectImports() { return readFileSync('plugins.txt', 'utf8').split(','); }
      }
      class Plugin {}
      @Component() class Host { constructor(plugin: Plugin) {} }
      @SpringBootApplication() @Import(Plugins) class App {}`,
  });

  expect(errorCodes(report)).toEqual([]);
  expect(warnings(report)).toMatchObject([
    { code: 'unknown', unknown: { reason: 'run-time' } },
    { code: 'missing-dependency', unknown: {} },
  ]);
});

test('what a selector returns either way is certain', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `
      class Core {}
      class Extra {}
      class Pick implements ImportSelector {
        selectImports() { const all = [Core]; if (Date.now() % 2) all.push(Extra); return all; }
      }
      @SpringBootApplication() @Import(Pick) class App {}`,
  });

  expect(beanNamed(report, 'src/app#Core').unknown).toBeUndefined();
  expect(beanNamed(report, 'src/app#Extra').unknown).toBeDefined();
});

test('a condition that never ends is unknown, and the rest is analysed', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `
      class Spin implements Condition { matches() { for (;;) {} } }
      @Component() @Conditional(Spin) class Slow {}
      @Component() class Quick {}
      @SpringBootApplication() class App {}`,
  });

  expect(report.conditions[0]).toMatchObject({ outcome: 'unknown', unknown: { reason: 'budget' } });
  expect(beanNames(report)).toContain('quick');
});

test('post-processors that register each other without end are cut off', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `
      let made = 0;
      @Component() class Breeder implements BeanDefinitionRegistryPostProcessor {
        postProcessBeanDefinitionRegistry(registry) {
          registry.registerBeanDefinition('breeder' + made++, new RootBeanDefinition(Breeder));
        }
      }
      @SpringBootApplication() class App {}`,
  });

  expect(report.problems).toMatchObject([{ code: 'unknown', unknown: { reason: 'budget' } }]);
});

test("none of the project's code runs", async () => {
  const root = springProject({
    'src/app.ts': `
      import { writeFileSync } from 'node:fs';
      const touch = () => writeFileSync(import.meta.dirname + '/ran', '');
      touch();
      class Touchy implements Condition { matches() { touch(); return true; } }
      @SpringBootApplication() class App {
        @Bean() @Conditional(Touchy) thing(): object { touch(); return {}; }
      }`,
  });

  expect(beanNames(await analyze(root))).toEqual(['app', 'thing']);
  expect(existsSync(join(root, 'src/ran'))).toBe(false);
});

test("an unrelated package's endless decorator leaves the class a bean", async () => {
  const report = await analyzeSpring({
    'node_modules/heavy/package.json': '{ "name": "heavy" }',
    'node_modules/heavy/index.js': 'exports.Column = () => { for (;;) {} };',
    'src/app.ts': `
      import { Column } from 'heavy';
      @Component() class Row { @Column() a; @Column() b; @Column() c; }
      @SpringBootApplication() class App {}`,
  });

  expect(beanNames(report)).toEqual(['app', 'row']);
  expect(errorCodes(report)).toEqual([]);
});

test('an expression that reads an unknown value is no error', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `
      @Component() class Clock { now = Date.now(); }
      @SpringBootApplication() class App { @Value('#{clock.now + 1}') next: number; }`,
  });

  expect(report.problems).toEqual([]);
});

test.each([
  ['{}', ['missing-dependency']],
  ['globalThis.fetch()', []],
])('a bean declared as an object and created by %s', async (made, codes) => {
  const report = await analyzeSpring({
    'src/app.ts': `
      class Clock {}
      @SpringBootApplication() class App {
        @Bean() thing(): object { return ${made}; }
        @Bean() timer(clock: Clock): object { return {}; }
      }`,
  });

  expect(errorCodes(report)).toEqual(codes);
});

test('a wildcard in a folder to scan stands for one folder', async () => {
  const report = await analyzeSpring({
    'src/app.ts': "@SpringBootApplication({ scanBasePackages: '../lib/*/web' }) class App {}",
    'lib/cart/web/page.ts': '@Component() class CartPage {}',
    'lib/cart/admin/web/page.ts': '@Component() class AdminPage {}',
  });

  expect(beanNames(report)).toEqual(['app', 'cartPage']);
});

test('a definition of a built-in class is no error', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `
      class Caches implements ImportBeanDefinitionRegistrar {
        registerBeanDefinitions(_, registry) {
          registry.registerBeanDefinition('cache', new RootBeanDefinition(Map));
        }
      }
      @SpringBootApplication() @Import(Caches) class App { @Autowired() cache: Map<number, number>; }`,
  });

  expect(errorCodes(report)).toEqual([]);
  expect(beanNames(report)).toContain('cache');
});
