import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { analyzeNest, installed, nestProject } from '../support/analyze.js';

/** Three services need `Users`, so that a fault could be reported three times over. */
const APPLICATION = {
  'src/users/users.ts': `@Injectable() export class Users {}`,
  'src/users/users.module.ts': `
    import { Users } from './users';
    @Module({
      providers: [Users],
      exports: [Users],
    })
    export class UsersModule {}`,
  'src/orders/services.ts': `
    import { Users } from '../users/users';
    @Injectable() export class Orders { constructor(users: Users) {} }`,
  'src/orders/more.ts': `
    import { Users } from '../users/users';
    import { Orders } from './services';
    @Injectable() export class Refunds { constructor(users: Users, orders: Orders) {} }
    @Controller() export class OrdersController { constructor(users: Users, refunds: Refunds) {} }`,
  'src/orders/orders.module.ts': `
    import { UsersModule } from '../users/users.module';
    import { Orders } from './services';
    import { OrdersController, Refunds } from './more';
    @Module({ imports: [UsersModule], providers: [Orders, Refunds], controllers: [OrdersController] })
    export class OrdersModule {}`,
  'src/app.module.ts': `
    import { OrdersModule } from './orders/orders.module';
    import { UsersModule } from './users/users.module';
    @Module({ imports: [OrdersModule, UsersModule] }) export class AppModule {}`,
};

async function problemsAfter(file, written, replacement, added = {}) {
  expect(APPLICATION[file]).toContain(written);
  const edited = APPLICATION[file].replace(written, replacement);
  return (await analyzeNest({ ...APPLICATION, ...added, [file]: edited })).problems;
}

test('the application is sound as it stands', async () => {
  expect((await analyzeNest(APPLICATION)).problems).toEqual([]);
});

test('provided but not exported', async () => {
  expect(await problemsAfter('src/users/users.module.ts', 'exports: [Users],', '')).toMatchObject([
    {
      code: 'missing-dependency',
      severity: 'error',
      help: 'Add Users to the exports of UsersModule.',
      location: { file: 'src/users/users.module.ts', line: 4 },
    },
  ]);
});

test('exported but not imported', async () => {
  const file = 'src/orders/orders.module.ts';
  expect(await problemsAfter(file, 'imports: [UsersModule],', '')).toMatchObject([
    {
      severity: 'error',
      help: 'Add UsersModule to the imports of OrdersModule.',
      location: { file },
    },
  ]);
});

test('provided nowhere', async () => {
  const problems = await problemsAfter('src/orders/orders.module.ts', '[Orders, ', '[');
  expect(problems).toMatchObject([{ code: 'missing-dependency', severity: 'error' }]);
  expect(problems[0].message).toContain('No module provides Orders');
  expect(problems[0].help).toContain('Add Orders to the providers of OrdersModule');
});

test('exported but no longer provided', async () => {
  const file = 'src/users/users.module.ts';
  expect(await problemsAfter(file, 'providers: [Users],', '')).toMatchObject([
    { code: 'unknown-export', severity: 'error', location: { file, line: 5 } },
  ]);
});

test('erased by import type', async () => {
  const file = 'src/orders/services.ts';
  expect(await problemsAfter(file, 'import {', 'import type {')).toMatchObject([
    {
      severity: 'error',
      help: 'Import it as a value: remove the "type" keyword.',
      location: { file },
    },
  ]);
});

test('left undefined by a barrel', async () => {
  const problems = await problemsAfter('src/orders/services.ts', '../users/users', '../index', {
    'src/index.ts': `export * from './orders/more'; export * from './users/users';`,
  });

  expect(problems).toMatchObject([
    { code: 'undefined-dependency', severity: 'error', location: { file: 'src/orders/more.ts' } },
  ]);
  expect(problems[0].help).toBe(
    'In src/orders/services.ts, import Users from its own file, src/users/users.ts, ' +
      "rather than from '../index'.",
  );
  expect(problems[0].ring.map(({ from }) => from)).toEqual([
    'src/orders/services.ts',
    'src/index.ts',
    'src/orders/more.ts',
  ]);
});

test("an interface of NestJS's own is erased like any other", async () => {
  const root = nestProject({
    'src/app.module.ts': `
      import { LoggerService } from '@nestjs/common';
      @Injectable() class Users { constructor(logger: LoggerService) {} }
      @Module({ providers: [Users] }) export class AppModule {}`,
  });
  const { problems } = await analyze(installed(root));

  expect(problems).toMatchObject([{ code: 'missing-dependency', severity: 'error' }]);
  expect(problems[0].message).toContain('LoggerService is erased, because it is not a class');
});
