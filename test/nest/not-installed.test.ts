import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { analyzeNest, NEST_MAIN, NEST_TSCONFIG } from '../support/analyze.js';
import { writeProject } from '../support/project.js';
import { beanNamed, beanNames, errorCodes, warnings } from '../support/reports.js';

test('packages that are not installed make one warning, and the own graph stays', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      import { CacheModule, CacheStore } from 'some-cache';
      import { QueueModule, InjectQueue } from 'some-queue';
      @Injectable() class Mailer { constructor(store: CacheStore, @InjectQueue('mail') queue) {} }
      @Injectable() class Users { constructor(mailer: Mailer) {} }
      @Module({ imports: [CacheModule.register(), QueueModule], providers: [Mailer, Users] })
      export class AppModule {}`,
  });

  expect(beanNames(report)).toEqual(['Mailer', 'Users']);
  expect(beanNamed(report, 'Users').dependencies).toMatchObject([{ name: 'Mailer' }]);
  expect(report.problems).toMatchObject([{ code: 'unknown', severity: 'warning' }]);
  expect(report.problems[0].message).toContain('some-cache and some-queue cannot be found');
});

test("an unknown library does not excuse a missing class of the project's own", async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      import { CacheModule } from 'some-cache';
      @Injectable() class Mailer {}
      @Injectable() class Users { constructor(mailer: Mailer) {} }
      @Module({ imports: [CacheModule.register()], providers: [Users] })
      export class AppModule {}`,
  });

  expect(errorCodes(report)).toEqual(['missing-dependency']);
});

test('a module that is only handed to an unknown library is an uncertain import', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      import { CacheModule } from 'some-cache';
      @Injectable() class Settings {}
      @Global() @Module({ providers: [Settings], exports: [Settings] }) class SharedModule {}
      @Injectable() class Users { constructor(settings: Settings) {} }
      @Module({ providers: [Users] }) class UsersModule {}
      @Module({ imports: [UsersModule, CacheModule.registerAsync({ imports: [SharedModule] })] })
      export class AppModule {}`,
  });

  expect(report.problems.map(({ code }) => code)).toEqual(['unknown']);
  expect(beanNamed(report, 'Settings').unknown).toBeDefined();
  expect(beanNamed(report, 'Users').dependencies).toMatchObject([
    { name: 'Settings', unknown: { reason: 'unresolved-import' } },
  ]);
});

test('a base class that cannot be seen may make a parameter optional', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      import { ConsoleLogger } from '@nestjs/common';
      @Injectable() class Log extends ConsoleLogger { constructor(context: string) { super(context); } }
      @Module({ providers: [Log] }) export class AppModule {}`,
  });

  expect(errorCodes(report)).toEqual([]);
  expect(warnings(report)).toMatchObject([
    {
      code: 'unknown',
      unknown: { reason: 'unresolved-import' },
      missingPackages: ['@nestjs/common'],
    },
  ]);
});

test('generated code that is missing raises no error', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `
      import { PrismaClient } from './generated/client';
      @Injectable() class Prisma extends PrismaClient {}
      @Injectable() class Users { constructor(prisma: Prisma) {} }
      @Module({ providers: [Prisma, Users] }) export class AppModule {}`,
  });

  expect(errorCodes(report)).toEqual([]);
  expect(beanNamed(report, 'Users').dependencies).toMatchObject([{ name: 'Prisma' }]);
});

test('decorators count when they are imported from a path inside @nestjs/common', async () => {
  const root = writeProject({
    'tsconfig.json': JSON.stringify(NEST_TSCONFIG),
    'src/main.ts': NEST_MAIN,
    'src/app.module.ts': `
      import { Module } from '@nestjs/common/decorators';
      import { Injectable } from '@nestjs/common/decorators/core/injectable.decorator';
      import { APP_GUARD } from '@nestjs/core/constants';
      @Injectable() class Guard {}
      @Module({ providers: [{ provide: APP_GUARD, useClass: Guard }] }) export class AppModule {}`,
  });
  const report = await analyze(root, { env: {} });

  expect(report.problems).toEqual([]);
  expect(report.beans).toMatchObject([{ name: 'APP_GUARD', type: 'Guard' }]);
});
