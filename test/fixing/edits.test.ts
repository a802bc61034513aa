// The exact text that each fix leaves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { installed, NEST_MAIN, NEST_TSCONFIG } from '../support/analyze.js';
import { fixProject } from '../support/fix.js';
import { writeProject } from '../support/project.js';

const NEST = "import { Inject, Injectable, Module } from '@nestjs/common';\n";
const APP = 'src/app.module.ts';

function project(files, compilerOptions = {}) {
  const tsconfig = { compilerOptions: { ...NEST_TSCONFIG.compilerOptions, ...compilerOptions } };
  const settings = { 'package.json': '{}', 'tsconfig.json': JSON.stringify(tsconfig) };
  return writeProject({ ...settings, 'src/main.ts': NEST_MAIN, ...files });
}

async function fixed(root, file = APP, allowsUnsafe = false) {
  await fixProject(root, { allowsUnsafe });
  return readFileSync(join(root, file), 'utf8');
}

const CLOCK = `${NEST}@Injectable() export class Clock {}
  @Module({ providers: [Clock], exports: [Clock] }) export class ClockModule {}`;
const ALARM = `${NEST}import { Clock } from '../time/clock';
  @Injectable() export class Alarm { constructor(clock: Clock) {} }`;

describe('an entry is added in the style of its list', () => {
  const withOptions = (options) => `${NEST}@Injectable() class Clock {}
@Injectable() class Alarm { constructor(clock: Clock) {} }
const providers = [Alarm];
@Module(${options}) export class AppModule {}`;

  test.each([
    ['{ providers: [Alarm] }', '{ providers: [Alarm, Clock] }'],
    ['{ providers: [Alarm,] }', '{ providers: [Alarm, Clock,] }'],
    ['{ providers: [Alarm] as any[] }', '{ providers: [Alarm, Clock] as any[] }'],
    ['{ providers }', '{ providers: [...providers, Clock] }'],
    ['{ providers: providers.slice() }', '{ providers: [...providers.slice(), Clock] }'],
    ['{ providers: [\n\tAlarm, // rings\n] }', '{ providers: [\n\tAlarm, // rings\n\tClock,\n] }'],
  ])('%j', async (before, after) => {
    expect(await fixed(project({ [APP]: withOptions(before) }))).toBe(withOptions(after));
  });

  test('with CRLF, and a comment after an element that has no comma', async () => {
    const crlf = (options) => withOptions(options).replaceAll('\n', '\r\n');

    const text = await fixed(project({ [APP]: crlf('{ providers: [\n  Alarm // rings\n] }') }));

    expect(text).toBe(crlf('{ providers: [\n  Alarm, // rings\n  Clock\n] }'));
  });
});

describe('an import is written as the file writes its others', () => {
  const paths = { baseUrl: '.', paths: { '@app/*': ['src/*'] } };
  const body = (imports) => `@Module({ providers: [Alarm]${imports} })\nexport class AppModule {}`;

  test.each([
    ["import { Alarm } from './alarms/alarm';", "import { ClockModule } from './time/clock';"],
    [
      "import { Alarm } from './alarms/alarm.js';",
      "import { ClockModule } from './time/clock.js';",
    ],
    [
      "import { Alarm } from '@app/alarms/alarm';",
      "import { ClockModule } from '@app/time/clock';",
    ],
    ["import { Alarm } from 'src/alarms/alarm';", "import { ClockModule } from 'src/time/clock';"],
    ['import {Alarm} from "./alarms/alarm"', 'import {ClockModule} from "./time/clock"'],
  ])('%s', async (existing, added) => {
    const rest = "import { Module } from '@nestjs/common'; // framework\n";
    const files = { 'src/time/clock.ts': CLOCK, 'src/alarms/alarm.ts': ALARM };
    const root = project({ ...files, [APP]: `${existing}\n${rest}\n${body('')}` }, paths);

    expect(await fixed(root)).toBe(
      `${existing}\n${rest}${added}\n\n${body(', imports: [ClockModule]')}`,
    );
  });

  test('under another name, if its own is taken', async () => {
    const start = `${NEST}import { Alarm } from './alarms/alarm';\n`;
    const files = { 'src/time/clock.ts': CLOCK, 'src/alarms/alarm.ts': ALARM };

    const text = await fixed(
      project({ ...files, [APP]: `${start}const ClockModule = 1;\n${body('')}` }),
    );

    expect(text).toContain("import { ClockModule as ClockModule2 } from './time/clock';");
    expect(text).toContain('imports: [ClockModule2]');
  });
});

test.each([
  ["import type { Clock } from './clock';", "import { Clock } from './clock';"],
  ["import type { Zone, Clock } from './clock';", "import { type Zone, Clock } from './clock';"],
  [
    "import { type Clock, type Zone } from './clock';",
    "import { Clock, type Zone } from './clock';",
  ],
])('%s becomes a value import', async (before, after) => {
  const app = (line) => `${NEST}${line}\nimport { ClockModule } from './clock';
    @Injectable() class Alarm { constructor(clock: Clock) {} }
    @Module({ imports: [ClockModule], providers: [Alarm] }) export class AppModule {}`;
  const root = project({ 'src/clock.ts': `${CLOCK} export interface Zone {}`, [APP]: app(before) });

  expect(await fixed(root)).toBe(app(after));
});

test('@Injectable() goes between a class and its comment, and is imported', async () => {
  const alarm = (imports, decorator) => `import { Clock } from './clock';\n${imports}
/** Rings. */
${decorator}export class Alarm { constructor(clock: Clock) {} }`;
  const root = project({
    'src/clock.ts': CLOCK,
    'src/alarm.ts': alarm('', ''),
    [APP]: `${NEST}import { Alarm } from './alarm'; import { Clock } from './clock';
      @Module({ providers: [Alarm, Clock] }) export class AppModule {}`,
  });

  expect(await fixed(root, 'src/alarm.ts')).toBe(
    alarm("import { Injectable } from '@nestjs/common';\n", '@Injectable()\n'),
  );
});

test.each([
  ['{ forwardRef, Inject, Injectable, Module }', '{ Inject, Injectable, Module }'],
  ['{ Inject, Injectable, Module, forwardRef }', '{ Inject, Injectable, Module }'],
  [
    '{\n  Inject,\n  forwardRef,\n  Injectable, Module,\n}',
    '{\n  Inject,\n  Injectable, Module,\n}',
  ],
])('needless forwardRefs go, and then their import in %j', async (before, after) => {
  const app = (names, wrap) => `import ${names} from '@nestjs/common';
    import { Clock, ClockModule } from './clock';
    @Injectable() class Alarm { constructor(@Inject(${wrap('Clock')}) clock: Clock) {} }
    @Module({ imports: [${wrap('ClockModule')}], providers: [Alarm] }) export class AppModule {}`;
  const root = project({
    'src/clock.ts': CLOCK,
    [APP]: app(before, (name) => `forwardRef(() => ${name})`),
  });

  expect(await fixed(root)).toBe(app(after, String));
});

test('a token that is a constant is exported by its name', async () => {
  const app = (exports) => `${NEST}const ZONE = Symbol('zone');
    @Module({ providers: [{ provide: ZONE, useValue: 1 }]${exports} }) class ZoneModule {}
    @Injectable() class Alarm { constructor(@Inject(ZONE) zone: number) {} }
    @Module({ imports: [ZoneModule], providers: [Alarm] }) export class AppModule {}`;

  expect(await fixed(project({ [APP]: app('') }))).toBe(app(', exports: [ZONE]'));
});

test('a duplicate entry goes only with --unsafe, and takes its import along', async () => {
  const app = (names, entry) => `${NEST}import { ${names} } from './clock';
@Module({
  imports: [ClockModule],
  providers: [${entry}
  ],
}) export class AppModule {}`;
  const before = app('Clock, ClockModule', '\n    Clock,');
  const root = project({ 'src/clock.ts': CLOCK, [APP]: before });

  expect(await fixed(root)).toBe(before);
  expect(await fixed(root, APP, true)).toBe(app('ClockModule', ''));
});

test('exporting is a design choice if two imported modules have the provider', async () => {
  const root = project({
    [APP]: `${NEST}@Injectable() class Clock {}
      @Module({ providers: [Clock] }) class HomeModule {}
      @Module({ providers: [Clock] }) class WorkModule {}
      @Injectable() class Alarm { constructor(clock: Clock) {} }
      @Module({ imports: [HomeModule, WorkModule], providers: [Alarm] }) export class AppModule {}`,
  });

  expect((await fixProject(root)).applied).toEqual([]);
});

test("importing a library's module without its options is a design choice", async () => {
  const root = project({
    [APP]: `${NEST}import { JwtService } from '@nestjs/jwt';
      @Injectable() class Login { constructor(jwt: JwtService) {} }
      @Module({ providers: [Login] }) export class AppModule {}`,
  });

  const { before, applied } = await fixProject(installed(root));

  expect(before.reports[0].problems[0].fixes[0].title).toContain('Add JwtModule');
  expect(applied).toEqual([]);
});

describe('verification', () => {
  const app = (needs, providers) => `${NEST}@Injectable() class Zone {}
    @Injectable() class Clock { constructor(${needs}) {} }
    @Injectable() class Alarm { constructor(clock: Clock) {} }
    @Module({ providers: [${providers}] }) export class AppModule {}`;

  test('keeps a fix whose new error can be fixed too', async () => {
    const root = project({ [APP]: app('zone: Zone', 'Alarm') });

    expect(await fixed(root)).toBe(app('zone: Zone', 'Alarm, Clock, Zone'));
  });

  test('refuses a fix that leaves a new error', async () => {
    const root = project({ [APP]: app("@Inject('absent') zone: unknown", 'Alarm') });

    const { applied, rejected, files } = await fixProject(root, { allowsUnsafe: true });

    expect([applied, files]).toEqual([[], []]);
    expect(rejected).toMatchObject([{ title: 'Add Clock to the providers of AppModule' }]);
  });
});

describe("in Spring's vocabulary", () => {
  const application = (names, decorator = '') => `import { ${names} } from 'beanscope';
${decorator}@SpringBootApplication()
export class App {}
`;
  const spring = (files) =>
    writeProject({ 'src/app.ts': application('SpringBootApplication'), ...files });

  test('a post-processor method becomes static', async () => {
    const config = (
      modifier,
    ) => `import { Bean, Configuration, type BeanFactoryPostProcessor } from 'beanscope';
      class Tuner implements BeanFactoryPostProcessor { postProcessBeanFactory() {} }
      @Configuration() export class Tuning { @Bean() public ${modifier}tuner(): Tuner { return new Tuner(); } }`;

    expect(await fixed(spring({ 'src/config.ts': config('') }), 'src/config.ts')).toBe(
      config('static '),
    );
  });

  test.each([
    ['Component', "('data')", "('data')"],
    ['Configuration', '({ proxyBeanMethods: false })', '()'],
  ])('a lite @%s becomes a full @Configuration', async (name, before, after) => {
    const config = (decorator, args) => `import { Bean, ${decorator} } from 'beanscope';
      class Pool {} class Orders { constructor(pool: Pool) {} }
      @${decorator}${args} export class Data {
        @Bean() pool(): Pool { return new Pool(); }
        @Bean() orders(): Orders { return new Orders(this.pool()); }
      }`;
    const root = spring({ 'src/config.ts': config(name, before) });

    expect(await fixed(root, 'src/config.ts')).toBe(config('Configuration', after));
  });

  test('unscanned components are imported, with --unsafe', async () => {
    const service = (name) =>
      `import { Service } from 'beanscope'; @Service() export class ${name} {}`;
    const root = spring({ 'lib/audit.ts': service('Audit'), 'lib/mail.ts': service('Mail') });

    expect(await fixed(root, 'src/app.ts', true)).toBe(
      application('SpringBootApplication, Import', '@Import(Audit, Mail)\n').replace(
        '\n',
        "\nimport { Audit } from '../lib/audit';\nimport { Mail } from '../lib/mail';\n",
      ),
    );
  });
});
