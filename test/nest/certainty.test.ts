// What the report says about how far it can be trusted.
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { analyzeNest, installed, nestProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { lines } from '../support/project.js';
import { beanNames, errorCodes } from '../support/reports.js';

const CYCLE = {
  'src/a.ts': `import { B } from './b';
    @Injectable() export class A { constructor(@Inject(forwardRef(() => B)) b: B) {} }`,
  'src/b.ts': `import { A } from './a';
    @Injectable() export class B { constructor(@Inject(forwardRef(() => A)) a: A) {} }`,
  'src/app.module.ts': `import { A } from './a'; import { B } from './b';
    @Module({ providers: [A, B] }) export class AppModule {}`,
};

test('the report names the compiler, and the config file overrides it', async () => {
  const config = JSON.stringify({ compiler: { name: 'swc' } });

  const assumed = await analyzeNest(CYCLE);
  const chosen = await analyzeNest({ ...CYCLE, 'beans.config.json': config });

  expect(assumed.compiler).toMatchObject({ name: 'tsc', modules: 'commonjs' });
  expect(errorCodes(assumed)).toEqual([]);
  expect(chosen.compiler).toMatchObject({ name: 'swc', reason: 'the config file says so' });
  expect(errorCodes(chosen)).toHaveLength(1);
});

test('an incomplete graph says so first, and why does not deny a bean', () => {
  const root = nestProject({
    'src/app.module.ts': `@Module({ imports: JSON.parse(String(Math.random())) }) export class AppModule {}`,
  });

  expect(beans('check', root).stdout).toContain('? The graph is incomplete: 1 entry');
  expect(beans('explain', root).stdout.split('\n\n')[0]).toContain('incomplete');
  expect(beans('why', 'Mailer', root).stdout).toContain('Whether "Mailer" exists is unknown');
});

const withPackage = (code, app) =>
  installed(
    nestProject({
      'src/node_modules/tools/package.json': '{}',
      'src/node_modules/tools/index.js': code,
      'src/app.module.ts': app,
    }),
  );

test('a package that was loaded lazily is listed as an assumption', async () => {
  const root = withPackage(
    'exports.idle = () => 1;',
    `import { idle } from 'tools'; export const later = () => idle();
     @Module({}) export class AppModule {}`,
  );

  const { assumptions } = await analyze(root, { env: {} });

  expect(assumptions).toMatchObject([{ kind: 'lazy-package', subject: 'tools' }]);
});

test('an error that cannot be confirmed is a warning', async () => {
  const root = withPackage(
    "for (let n = 0; n <= 1e9; n++) if (n === 1e9) process.env.SMS = 'yes'; exports.idle = () => 1;",
    `import { idle } from 'tools'; export const later = () => idle();
     @Injectable() class Alerts { constructor(@Inject('sms') sms: unknown) {} }
     const sms = process.env.SMS ? [{ provide: 'sms', useValue: 1 }] : [];
     @Module({ providers: [Alerts, ...sms] }) export class AppModule {}`,
  );

  const report = await analyze(root, { env: {} });

  expect(errorCodes(report)).toEqual([]);
  expect(report.beans.find(({ name }) => name === 'sms').unknown).toBeDefined();
});

test('a package with many costly statements keeps its helpers, and stays below the overall limit', async () => {
  const root = withPackage(
    `${lines(80, (n) => `var table${n} = (() => { for (;;); })();`)} exports.name = () => 'sms';`,
    `import { name } from 'tools';
     @Module({ providers: [{ provide: name(), useValue: 1 }] }) export class AppModule {}`,
  );

  const report = await analyze(root, { env: {} });

  expect(report.problems).toEqual([]);
  expect(beanNames(report)).toEqual(['sms']);
});

test.each([
  '(function (target) { for (let n = 0; n < 1e9; n++); target.ToolsModule = class {}; })(exports);',
  'exports.ToolsModule = void 0; var made = (exports.ToolsModule = (() => { for (;;); })());',
])('an export that a costly statement would have set is unknown: %s', async (code) => {
  const root = withPackage(
    code,
    "import { ToolsModule } from 'tools'; @Module({ imports: [ToolsModule] }) export class AppModule {}",
  );

  const { unseen } = await analyze(root, { env: {} });

  expect(unseen).toMatchObject([{ unknown: { reason: 'budget' } }]);
});

test('an entry that stays costly after several attempts leaves the other entries known', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `const spin = () => { for (;;); };
      const plugIns = () => { for (let n = 0; n < 6; n++) spin(); return spin(); };
      @Injectable() class Alerts {}
      @Module({ imports: [plugIns()], providers: [Alerts] }) export class AppModule {}`,
  });

  expect(beanNames(report)).toEqual(['Alerts']);
});

test.each([
  ["process.env.HOSTS.split(',');", "reading 'split'"],
  ["import './tracing';", "'./tracing' leads to no file"],
])('%s is a warning that loading throws', async (statement, message) => {
  const app = `${statement} @Module({}) export class AppModule {}`;

  const { problems } = await analyze(installed(nestProject({ 'src/app.module.ts': app })), {
    env: {},
  });

  expect(problems).toMatchObject([
    { code: 'start-up-throws', severity: 'warning', message: expect.stringContaining(message) },
  ]);
});

test('a file that is loaded by an unknown path may register the missing provider', async () => {
  const report = await analyzeNest({
    'src/app.module.ts': `export const JOBS = [];
      require('./jobs/' + Math.random());
      @Injectable() class Alerts { constructor(@Inject('sms') sms: unknown) {} }
      @Module({ providers: [Alerts, ...JOBS] }) export class AppModule {}`,
  });

  expect(report.problems).toMatchObject([{ code: 'missing-dependency', severity: 'warning' }]);
});
