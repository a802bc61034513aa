// Faults whose obvious advice, to provide the missing token, would be wrong.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { analyzeNest } from '../support/analyze.js';
import { beans, ROOT } from '../support/beans.js';
import { errors } from '../support/reports.js';

const recorded = (name) => join(ROOT, 'test/conformance/cases/nest', name);

test.each([
  ['http-service-listed-again-lacks-its-instance', 'Remove HttpService from these providers'],
  ['service-listed-again-in-the-root-lacks-its-model', 'SightingsModule already exports it'],
  ['http-service-in-imports-is-built-as-a-module', 'Import HttpModule in its place'],
  ['model-of-a-named-connection-needs-its-name', 'If fieldConnection/SightingModel is meant'],
  ['async-queue-is-named-outside-its-factory', 'If BullQueue_default is meant'],
  ['mongoose-for-feature-needs-the-default-connection', 'arguments of MongooseModule.forFeature('],
  ['conditional-module-that-is-left-out-exports-nothing', '`env.FROST_ALERTS === true`'],
  ['repository-needs-for-feature', 'Add TypeOrmModule.forFeature([Plant]) to'],
  ['built/import-in-the-wrong-letter-case-is-not-found', 'src/stamps.ts'],
])('%s', async (name, advice) => {
  const found = errors(await analyze(recorded(name), { env: {} }));

  expect(found.map(({ help }) => help).join()).toContain(advice);
  expect(found.map(({ location }) => location.file).join()).not.toContain('node_modules');
});

test.each([
  ["'Clock'", 'Clock', 'This token is a string, and the one that AppModule provides is a class'],
  ["'UserStore'", '', 'Provide it in AppModule'],
])('the token %s, beside similar ones', async (token, providers, advice) => {
  const report = await analyzeNest({
    'src/app.module.ts': `@Injectable() export class Clock {}
      @Injectable() export class User {} @Injectable() export class Order {}
      @Module({}) class StoreModule {}
      const orders = { provide: 'OrderStore', useValue: 1 };
      const stores = { module: StoreModule, providers: [orders], exports: [orders] };
      @Injectable() class Alarm { constructor(@Inject(${token}) needed: unknown) {} }
      @Module({ imports: [stores], providers: [Alarm, ${providers}] }) export class AppModule {}`,
  });

  expect(errors(report)[0].help).toMatch(new RegExp(`^${advice}`));
});

test('an import under a false condition is not offered again', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `@Injectable() export class Clock {}
      @Module({ providers: [Clock], exports: [Clock] }) export class ClockModule {}
      @Injectable() class Alarm { constructor(clock: Clock) {} }
      const imports = [];
      if (process.env.CLOCK) imports.push(ClockModule);
      @Module({ imports, providers: [Alarm] }) export class AppModule {}`,
  });

  expect(errors(report)).toMatchObject([
    { help: expect.stringContaining('`process.env.CLOCK`'), location: { line: 5 }, fixes: [] },
  ]);
});

test.each([['explain'], ['list'], ['graph'], ['why', 'PlantRepository']])(
  '%s labels a dynamic module by its call',
  (...command) => {
    const { stdout } = beans(...command, recorded('repository-needs-for-feature'));

    expect(stdout).toMatch(/TypeOrmModule\.forFeature.*Plant/);
  },
);

test('a file that is read only for advice adds no problem', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `@Injectable() export class Clock {}
      @Module({ imports: [Clock] }) export class AppModule {}`,
    'src/unused.module.ts': '@Module({ global: true }) export class UnusedModule {}',
  });

  expect(errors(report).map(({ location }) => location.file)).toEqual(['src/app.module.ts']);
});
