import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { springProject } from '../support/analyze.js';
import { beans, ROOT, sample } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { app } from '../support/run.js';

/** Starts the notes service on a free port of loopback. */
async function startNotes(...args: string[]) {
  const command = ['bin/beans.js', 'run', sample('notes'), '--set', 'server.port=0', ...args];
  const child = spawn(process.execPath, command, { cwd: ROOT, env: {} });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  await once(child.stdout, 'data');
  const stop = async (signal) => {
    child.kill(signal);
    const [status] = await once(child, 'close');
    return { status, lines: output.trim().split('\n').slice(1) };
  };
  return { url: /http:\S+/.exec(output)[0], stop };
}

describe('the notes service', () => {
  test('answers, and on SIGTERM stops listening before its store saves', async () => {
    const file = join(writeFolder({ 'notes.json': '["old"]' }), 'notes.json');
    const { url, stop } = await startNotes('--profile', 'file', '--set', `notes.file=${file}`);

    await fetch(url, { method: 'POST', body: 'new' });

    expect(await (await fetch(url)).json()).toEqual(['old', 'new']);
    expect(await stop('SIGTERM')).toEqual({
      status: 143,
      lines: ['Stopped listening', 'Saved 2 notes'],
    });
    expect(readFileSync(file, 'utf8')).toBe('["old","new"]');
  });

  test('keeps its notes in memory without the profile, and closes on SIGINT', async () => {
    const { stop } = await startNotes();

    expect(await stop('SIGINT')).toEqual({
      status: 130,
      lines: ['Stopped listening', 'Forgot 0 notes'],
    });
  });
});

test('the runners get what follows --, and the application gets standard output and its variables', () => {
  const root = springProject(
    app(`@Component() class Echo implements CommandLineRunner {
    run(...args) {
      console.log(args.join(' '), process.env.WHO);
      setTimeout(() => console.log('timer'), 20);
      process.exitCode = 3;
    }
    @PreDestroy() stop() { console.log('closed'); }
  }`),
  );

  expect(beans('run', root, '--env', 'WHO=me', '--', '--json', 'a')).toEqual({
    status: 3,
    stdout: '--json a me\ntimer\nclosed\n',
    stderr: '',
  });
});

test('a start-up error reads as beans check prints it', () => {
  const root = springProject(
    app(`interface Db {}
    @Component() class Api { constructor(orders: Orders) {} }
    @Component() class Orders { constructor(db: Db) {} }`),
  );
  const [problem] = beans('check', root).stdout.split('\n✗');

  const { status, stdout, stderr } = beans('run', root);

  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(problem);
  expect(stderr).toMatch(/While creating:\n +api\n +└─ orders \(constructor parameter orders\)/);
});

test('an exception points at the TypeScript, and a timer does not keep a failed start alive', () => {
  const root = springProject(
    app(`
    interface Erased { so: 'lines shift' }
    function connect(): never { throw new Error('refused'); }
    @Component() class Db { constructor() { setInterval(() => {}, 1000); console.log(new Error().stack); connect(); } }`),
  );

  const { status, stdout, stderr } = beans('run', root);

  expect(status).toBe(1);
  expect(stdout).toContain(`at new Db (${join(root, 'src/app.ts')}:4:86)`);
  expect(stderr).toMatch(
    /^error start-up-throws {2}src\/app.ts:3:39\n {2}new Db\(\) throws Error: refused\./,
  );
  expect(stderr).toMatch(/at new Db +src\/app.ts:4\n/);
});

test('a promise that nothing can settle is an error', () => {
  const root = springProject(
    app(`@Component() class Stuck { @PostConstruct() wait() { return new Promise(() => {}); } }`),
  );

  expect(beans('run', root)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Start-up waits for Stuck.wait()'),
  });
});

test('on a NestJS project it says in one line that NestJS starts it', () => {
  expect(beans('run', sample('bookshelf'))).toEqual({
    status: 2,
    stdout: '',
    stderr: 'beans: This is a NestJS application, so start it with NestJS: try "nest start".\n',
  });
});

describe('the life cycle, without running it', () => {
  const folder = 'test/conformance/cases/spring/lifecycle-callbacks-of-one-bean-in-order';

  test('why --lifecycle lists the calls in order, and the post-processors', () => {
    const { stdout } = beans('why', 'pool', folder, '--lifecycle');
    const calls = stdout
      .split('Life cycle of pool')[1]
      .matchAll(/^ {2}.{9}(\S+).* src\/\S+:\d+$/gm);

    expect([...calls].map(([, call]) => call).join(' ')).toBe(
      'PoolConfig.pool() useDriver() setBeanName() setBeanFactory() setEnvironment() ' +
        'setEmbeddedValueResolver() setResourceLoader() setApplicationContext() poolWatcher ' +
        'validate() afterPropertiesSet() fill() poolWatcher refuseClients() destroy() drain()',
    );
    expect(stdout).toContain('Post-processors applied: poolWatcher');
  });

  test('explain --phase lifecycle gives the order of destruction', () => {
    const { stdout } = beans(
      'explain',
      sample('notes'),
      '--phase',
      'lifecycle',
      '--profile',
      'file',
    );

    expect(stdout).toContain('load() (@PostConstruct, awaited)');
    expect(stdout).toContain('stop() (SmartLifecycle, awaited)');
    expect(stdout).toContain('Destroyed in this order: fileStore');
  });
});
