// The cache as a user meets it. A run that loads no compiler was answered from the cache.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { nestProject, springProject } from '../support/analyze.js';
import { node, ROOT, sample } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { app } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';
import { BEANS, newUser, runBeans } from './support.js';

const spring = (files = {}) =>
  springProject(
    app(
      `@Service() class Alpha {}
      @Service() @Profile('prod') class Live {}
      @Service() @ConditionalOnProperty('extra') class Extra { @Value('\${motto:none}') motto: string; }`,
      files,
    ),
  );

const nest = () =>
  nestProject({
    'package.json': '{ "jest": { "preset": "ts-jest" } }',
    'src/app.module.ts': `@Injectable() export class Clock {}
      @Injectable() export class Alarm { constructor(clock: Clock) {} }
      @Module({ providers: process.env.ALSO ? [Alarm, Clock] : [Alarm] }) class Broken {}
      @Module({ imports: process.env.MODE === 'two' ? [Broken] : [] }) export class AppModule {}`,
    'src/alarm.spec.ts': `import { Test } from '@nestjs/testing';
      import { Alarm } from './app.module';
      it('builds', async () => { await Test.createTestingModule({ providers: [Alarm] }).compile(); });`,
  });

describe('a command that is repeated loads no compiler, and prints what a cold run does', () => {
  const shop = sample('shop');
  const alarms = nest();

  test.each([
    ['explain', [shop, '--verbose'], 'CardGateway'],
    ['explain', [shop, '--json'], '"steps"'],
    ['why', ['Broken', alarms], '--env MODE=two'],
    ['list', [shop, '--profile', 'prod'], 'cardGateway'],
    ['graph', [shop, '--of', 'beans'], '-->'],
    ['diff', [shop, '--profiles', ':prod'], 'cardGateway'],
    ['diff', [shop, sample('zoo')], 'keeper'],
    ['check', [alarms, '--env', 'MODE=two'], 'constructor(clock: Clock)'],
    ['check', [alarms, '--tests', '--format', 'sarif'], 'alarm.spec.ts'],
    ['check', [alarms, '--all-environments', '--json'], 'MODE=two'],
  ])('%s %#', (command, rest, shown) => {
    const { beans } = newUser();
    const args = [command, ...rest];
    const { answer } = beans([...args, '--no-cache']);

    expect(answer.stdout).toContain(shown);
    expect(beans(args)).toEqual({ answer, loadedCompiler: true });
    expect(beans(args)).toEqual({ answer, loadedCompiler: false });
  });
});

test('why, list and graph share the analysis of explain', () => {
  const { beans } = newUser();
  const root = spring();
  beans(['explain', root]);

  for (const command of [['why', 'Alpha'], ['list'], ['graph']]) {
    expect(beans([...command, root]).loadedCompiler).toBe(false);
  }
});

test('step shows the same from the cache', async () => {
  const { files, variables } = newUser();
  const root = spring();
  const step = async () => {
    const terminal = inTerminal([BEANS, 'step', root], variables);
    await terminal.shows(/Timeline[^]*quit/);
    const screen = terminal.screen();
    terminal.type('q');
    await terminal.exited;
    // A miss would write its entries again, each with a new nonce.
    return { screen, entries: files().map((file) => fs.readFileSync(file).toString('hex', 0, 12)) };
  };
  const first = await step();

  expect(first.entries.length).toBeGreaterThan(2);
  expect(await step()).toEqual(first);
});

test('--no-cache and the library neither read nor write it', () => {
  const { beans, folder, variables } = newUser();
  const root = spring();
  const library = `await (await import('beanscope/analyze')).analyze(process.argv[1]);`;

  expect(node(['--input-type=module', '--eval', library, root], variables).status).toBe(0);
  beans(['list', root, '--no-cache']);
  expect(fs.existsSync(folder)).toBe(false);
  beans(['list', root]);
  expect(beans(['list', root, '--no-cache']).loadedCompiler).toBe(true);
});

describe('it sees a change of', () => {
  test('a file that keeps its size and modification time', () => {
    const { beans } = newUser();
    const root = spring();
    const file = join(root, 'src/app.ts');
    fs.utimesSync(file, 1e9, 1e9);
    beans(['list', root]);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('Alpha', 'Omega'));
    fs.utimesSync(file, 1e9, 1e9);

    expect(beans(['list', root]).answer.stdout).toContain('omega');
  });

  test.each([
    ['--profile', 'prod', 'live'],
    ['--set', 'extra=true', 'extra'],
    ['--env', 'EXTRA=true', 'extra'],
    ['--', '--extra=true', 'extra'],
  ])('%s', (flag, value, bean) => {
    const { beans } = newUser();
    const root = spring();

    expect(beans(['list', root]).answer.stdout).not.toContain(bean);
    expect(beans(['list', root, flag, value]).answer.stdout).toContain(bean);
  });

  test.each([
    ['--dotenv', 'EXTRA=false', 'EXTRA=true'],
    ['--config', '{}', '{ "properties": { "extra": "true" } }'],
  ])('the file of %s', (flag, before, after) => {
    const { beans } = newUser();
    const file = join(writeFolder({ settings: before }), 'settings');
    const args = ['list', spring(), flag, file];

    expect(beans(args).answer.stdout).not.toContain('extra');
    fs.writeFileSync(file, after);
    expect(beans(args).answer.stdout).toContain('extra');
  });

  test('the working folder', () => {
    const { beans } = newUser();
    beans(['list'], {}, spring());

    expect(beans(['list'], {}, springProject(app(''))).answer.stdout).not.toContain('alpha');
  });

  test("beanscope's own code", () => {
    const { variables } = newUser();
    const copy = writeFolder({});
    for (const path of ['package.json', 'bin', 'dist']) {
      fs.cpSync(join(ROOT, path), join(copy, path), { recursive: true });
    }
    fs.symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    const root = spring();
    const isCold = () =>
      runBeans(['list', root], variables, ROOT, join(copy, 'bin/beans.js')).loadedCompiler;

    expect([isCold(), isCold()]).toEqual([true, false]);
    fs.appendFileSync(join(copy, 'dist/bundle/main.js'), '\n');
    expect(isCold()).toBe(true);
  });
});

test('its files are private, and hold nothing in clear', () => {
  const { beans, files, folder } = newUser();
  const root = spring();
  const flags = ['--set', 'extra=hush-set', '--env', 'DB_PASSWORD=hush-flag'];
  const { answer } = beans(['explain', root, '--json', ...flags], { MOTTO: 'hush-shown' });

  expect(answer.stdout).toContain('hush-shown');
  expect(fs.statSync(folder).mode & 0o777).toBe(0o700);
  expect(files().length).toBeGreaterThan(2);
  for (const file of files()) {
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    expect(fs.readFileSync(file, 'latin1')).not.toMatch(/hush-|DB_PASSWORD|Alpha|app\.ts/);
  }
});

describe('it costs only time', () => {
  const root = spring();
  const { answer } = runBeans(['explain', root], {});
  const withChangedByte = (bytes) => bytes.map((byte, index) => (index === 30 ? ~byte : byte));

  test.each([
    ['emptied', () => ''],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['changed in one byte', withChangedByte],
  ])('if its files are %s', (_, damage) => {
    const { beans, files } = newUser();
    beans(['explain', root]);
    const isSecret = (file) => file.endsWith('secret');

    for (const chosen of [(file) => !isSecret(file), isSecret]) {
      for (const file of files().filter(chosen)) {
        fs.writeFileSync(file, damage(fs.readFileSync(file)));
      }
      expect(beans(['explain', root])).toEqual({ answer, loadedCompiler: true });
    }
    expect(beans(['explain', root])).toEqual({ answer, loadedCompiler: false });
  });

  test('if its folder cannot be created', () => {
    const XDG_CACHE_HOME = join(writeFolder({ file: '' }), 'file');

    expect(runBeans(['explain', root], { XDG_CACHE_HOME }).answer).toEqual(answer);
  });

  test('if other users can write to its folder, which it then does not trust', () => {
    const { beans, folder } = newUser();
    beans(['explain', root]);
    fs.chmodSync(folder, 0o777);

    expect(beans(['explain', root])).toEqual({ answer, loadedCompiler: true });
  });

  test('if several runs fill it at once', async () => {
    const { beans, files, variables: env } = newUser();
    const start = () => promisify(execFile)(process.execPath, [BEANS, 'explain', root], { env });
    const results = await Promise.all([start(), start(), start(), start()]);

    expect(results.map(({ stdout }) => stdout)).toEqual(Array(4).fill(answer.stdout));
    expect(files().filter((file) => file.endsWith('.tmp'))).toEqual([]);
    expect(beans(['explain', root])).toEqual({ answer, loadedCompiler: false });
  });
});

test('it is not kept in either project of a diff', () => {
  const [before, after] = [spring(), spring()];
  const { answer } = runBeans(['diff', before, after], { HOME: after });

  expect(answer.status).toBe(0);
  expect(fs.readdirSync(after).sort()).toEqual(['src', 'tsconfig.json']);
});
