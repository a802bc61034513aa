import { expect, test } from 'vitest';
import { analyzeNest } from '../support/analyze.js';
import { beanNamed, beanNames } from '../support/reports.js';

const analyzeOn = (version, source) =>
  analyzeNest({
    'package.json': JSON.stringify({ dependencies: { '@nestjs/core': version } }),
    'src/app.module.ts': source,
  });

test.each([
  ['9.4.3', 1],
  ['10.4.0', 1],
  ['11.0.0', 2],
  ['12.0.0', 2],
])('two equal dynamic modules on NestJS %s make %i', async (version, instances) => {
  const report = await analyzeNest({
    'node_modules/@nestjs/core/package.json': JSON.stringify({ name: '@nestjs/core', version }),
    'node_modules/@nestjs/core/index.js': '',
    'src/app.module.ts': `
      @Module({}) class CacheModule {
        static register() { return { module: CacheModule, providers: [{ provide: 'TTL', useValue: 5 }] }; }
      }
      @Module({ imports: [CacheModule.register(), CacheModule.register()] }) export class AppModule {}`,
  });

  expect(beanNames(report)).toHaveLength(instances);
});

const twoExporters = (provider) => `
  class Store {}
  @Module({ providers: [${provider}], exports: [Store] }) class DiskModule {}
  @Module({ providers: [${provider}], exports: [Store] }) class BucketModule {}
  @Injectable() class Files { constructor(store: Store) {} }
  @Module({ imports: [DiskModule, BucketModule], providers: [Files] }) export class AppModule {}`;

test.each([
  ['^10.0.0', 'BucketModule'],
  ['^12.0.0', 'DiskModule'],
])('of two exported values, NestJS %s takes that of %s', async (version, module) => {
  const report = await analyzeOn(version, twoExporters('{ provide: Store, useValue: {} }'));

  expect(beanNamed(report, 'Files').dependencies).toMatchObject([{ module, unknown: undefined }]);
});

test('of two exported classes, which one NestJS 10 takes is unknown', async () => {
  const report = await analyzeOn('^10.0.0', twoExporters('Store'));

  expect(beanNamed(report, 'Files').dependencies[0].unknown.message).toContain('by timing');
});

test.each([
  ['^10.0.0', [{ code: 'circular-dependency', severity: 'warning' }]],
  ['^11.0.0', []],
])('a forwardRef on one side only, on NestJS %s', async (version, problems) => {
  const report = await analyzeOn(
    version,
    `@Injectable() class Players { constructor(@Inject(forwardRef(() => Teams)) teams) {} }
    @Injectable() class Teams { constructor(players: Players) {} }
    @Module({ providers: [Teams, Players] }) export class AppModule {}`,
  );

  expect(report.problems).toMatchObject(problems);
});
