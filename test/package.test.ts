import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, ROOT, sample } from './support/beans.js';
import { writeFolder } from './support/project.js';

const evaluate = (source) => node(['--input-type=module', '--eval', source]);

test('the vocabulary loads with no dependency installed', () => {
  const copy = writeFolder({ 'use.js': `console.log(typeof (await import('beanscope')).Bean);` });
  for (const path of ['package.json', 'dist']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }

  expect(node([join(copy, 'use.js')])).toMatchObject({ stdout: 'function\n', stderr: '' });
});

test.each(['--help', '--version', 'check --help'])('%s needs neither ts-morph nor ink', (flags) => {
  const copy = writeFolder({});
  const light = ['chalk', 'commander', 'fastest-levenshtein'].map((name) => `node_modules/${name}`);
  for (const path of ['package.json', 'bin', 'dist', ...light]) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }

  expect(node([join(copy, 'bin/beans.js'), ...flags.split(' ')])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('beanscope/analyze is the analysis as a library', () => {
  const { stdout } = evaluate(`
    import { analyze, why } from 'beanscope/analyze';
    const report = await analyze('sample-projects/shop', { profiles: ['prod'] });
    console.log(why(report, 'CardGateway').status);`);

  expect(stdout).toBe('exists\n');
});

test('beanscope/container starts an application, and closes it when the process is idle', () => {
  const { stdout } = evaluate(`
    import { run } from 'beanscope/container';
    const context = await run('sample-projects/notes', { properties: { 'server.port': '0' } });
    context.getBean('memoryStore').add('one');
    await context.getBean('webServer').stop();`);

  expect(stdout).toMatch(/^Listening on .*\nStopped listening\nForgot 1 notes\n$/);
});

test.each(['zoo', 'shop', 'circular-import', 'bookshelf', 'notes'])(
  'the sample %s type-checks',
  (name) => {
    const result = node(['node_modules/typescript/bin/tsc', '--noEmit', '--project', sample(name)]);

    expect(result).toMatchObject({ status: 0, stdout: '' });
  },
);

test("the notes sample's own test passes", () => {
  expect(node(['--test', 'sample-projects/notes/test/notes.test.js'])).toMatchObject({ status: 0 });
});
