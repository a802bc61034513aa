import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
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
    await context.getBean('webServer').destroy();`);

  expect(stdout).toMatch(/^Listening on .*\nStopped listening\nForgot 1 notes\n$/);
});

test.each(['zoo', 'shop', 'circular-import', 'bookshelf', 'notes'])(
  'the sample %s type-checks',
  (name) => {
    const result = node(['node_modules/typescript/bin/tsc', '--noEmit', '--project', sample(name)]);

    expect(result).toMatchObject({ status: 0, stdout: '' });
  },
);

describe('imports point one way', () => {
  const source = join(ROOT, 'src');
  const MAY_IMPORT = {
    vocabulary: [],
    model: [],
    source: ['model', 'typescript'],
    evaluator: ['model', 'source', 'typescript'],
    spring: ['model', 'source', 'evaluator', 'vocabulary'],
    nest: ['model', 'source', 'evaluator'],
    container: ['model', 'source', 'evaluator', 'vocabulary', 'spring'],
    queries: ['model'],
    checks: ['model'],
    settings: ['model', 'source', 'checks', 'queries'],
    tui: ['model', 'queries', 'output', 'chalk'],
    output: ['model', 'checks', 'queries', 'chalk'],
  };
  const watched = new Set([...Object.keys(MAY_IMPORT), 'cli', 'typescript', 'ts-morph', 'chalk']);

  function layersImportedBy(file) {
    const specifiers = [
      ...readFileSync(file, 'utf8').matchAll(/^(?:import|export|\}) .*from '(.+)';$/gm),
    ];
    return specifiers.map(([, specifier]) => {
      if (!specifier.startsWith('.')) return specifier;
      if (specifier.endsWith('/typescript.cjs')) return 'typescript';
      return relative(source, join(file, '..', specifier)).split(/[\\/]/)[0];
    });
  }

  test.each(Object.entries(MAY_IMPORT))('%s', (layer, allowed) => {
    const files = readdirSync(join(source, layer), { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => join(source, layer, file));
    const imported = new Set(files.flatMap(layersImportedBy));

    expect([...imported].filter((each) => each !== layer && watched.has(each)).sort()).toEqual(
      allowed.toSorted(),
    );
  });
});
