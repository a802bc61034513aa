import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { Session } from '../../src/session/session.js';
import { analyzeNest, NEST_MAIN, NEST_TSCONFIG, nestProject } from '../support/analyze.js';
import { writeFolder } from '../support/project.js';
import { beanNames } from '../support/reports.js';

const json = JSON.stringify;

const moduleWith = (module, provider, imports = '', from = '') => `
  import { Injectable, Module } from '@nestjs/common';
  ${imports && `import { ${imports} } from '${from}';`}
  @Injectable() export class ${provider} {}
  @Module({ imports: [${imports}], providers: [${provider}] }) export class ${module} {}`;

const beansOfAll = async (root) =>
  (await Session.open(root)).analyze({ env: {} }, 'check').reports.map(beanNames);

test.each(['create', 'createMicroservice', 'createApplicationContext'])(
  'NestFactory.%s() names the root',
  async (method) => {
    const report = await analyzeNest({
      'src/main.ts': `
        import { NestFactory } from '@nestjs/core';
        @Module({}) class Worker {}
        async function bootstrap() { await NestFactory.${method}(Worker); }
        bootstrap();`,
    });

    expect(report.application.name).toBe('Worker');
  },
);

test('the projects of nest-cli.json are each checked, with the paths of the root', async () => {
  const paths = { '@app/shared': ['libs/shared/src'] };
  const root = writeFolder({
    'package.json': '{}',
    'tsconfig.json': json({ compilerOptions: { ...NEST_TSCONFIG.compilerOptions, paths } }),
    'nest-cli.json': json({
      projects: {
        api: { type: 'application', sourceRoot: 'apps/api/src' },
        jobs: { type: 'application', sourceRoot: 'apps/jobs/src', entryFile: 'worker' },
      },
    }),
    'libs/shared/src/index.ts': moduleWith('SharedModule', 'Clock'),
    'apps/api/src/main.ts': NEST_MAIN,
    'apps/api/src/app.module.ts': moduleWith('AppModule', 'Api', 'SharedModule', '@app/shared'),
    'apps/jobs/src/worker.ts': NEST_MAIN,
    'apps/jobs/src/app.module.ts': moduleWith('AppModule', 'Jobs'),
  });

  expect(await beansOfAll(root)).toEqual([['Api', 'Clock'], ['Jobs']]);
  await expect(analyze(root)).rejects.toThrow('There are 2 applications');
  expect(beanNames(await analyze(join(root, 'apps/jobs')))).toEqual(['Jobs']);
});

test('an Nx workspace is read through extends and references', async () => {
  const root = writeFolder({
    'package.json': '{}',
    'nx.json': '{}',
    'tsconfig.base.json': json({
      compilerOptions: { baseUrl: '.', paths: { '@acme/shared': ['libs/shared/index.ts'] } },
    }),
    'libs/shared/index.ts': moduleWith('SharedModule', 'Clock'),
    'apps/api/tsconfig.json': json({
      extends: '../../tsconfig.base.json',
      files: [],
      references: [{ path: './tsconfig.app.json' }],
    }),
    'apps/api/tsconfig.app.json': json({
      ...NEST_TSCONFIG,
      extends: './tsconfig.json',
      include: ['src'],
    }),
    'apps/api/src/main.ts': NEST_MAIN,
    'apps/api/src/app.module.ts': moduleWith('AppModule', 'Api', 'SharedModule', '@acme/shared'),
  });

  expect(await beansOfAll(root)).toEqual([['Api', 'Clock']]);
});

test('a package of a pnpm workspace is read from its source, unbuilt and unlinked', async () => {
  const root = writeFolder({
    'package.json': '{}',
    'pnpm-workspace.yaml': 'packages: ["packages/*"]',
    'packages/shared/package.json': json({ name: '@acme/shared', main: 'dist/index.js' }),
    'packages/shared/tsconfig.json': json({
      compilerOptions: { ...NEST_TSCONFIG.compilerOptions, outDir: 'dist', rootDir: 'src' },
    }),
    'packages/shared/src/index.ts': moduleWith('SharedModule', 'Clock'),
    'packages/api/package.json': json({ dependencies: { '@acme/shared': 'workspace:*' } }),
    'packages/api/tsconfig.json': json(NEST_TSCONFIG),
    'packages/api/src/main.ts': NEST_MAIN,
    'packages/api/src/app.module.ts': moduleWith(
      'AppModule',
      'Api',
      'SharedModule',
      '@acme/shared',
    ),
  });

  expect(await beansOfAll(root)).toEqual([['Api', 'Clock']]);
});

test('--entry takes a dynamic root', async () => {
  const root = nestProject({
    'src/app.module.ts': `
      @Injectable() class Metrics {}
      @Module({}) export class AppModule {
        static register(withMetrics = true) {
          return { module: AppModule, providers: withMetrics ? [Metrics] : [] };
        }
      }`,
  });
  const beansFrom = async (call) =>
    beanNames(await analyze(root, { entry: `src/app.module.ts#AppModule.${call}` }));

  expect(await beansFrom('register()')).toEqual(['Metrics']);
  expect(await beansFrom('register(false)')).toEqual([]);
});
