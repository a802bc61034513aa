import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Session } from '../../src/session/session.js';
import { nestProject, springProject } from '../support/analyze.js';
import { beanNames } from '../support/reports.js';
import { app } from '../support/run.js';

const service = (name) => `import { Service } from 'beanscope'; @Service() class ${name} {}`;

const beansOf = (session, env = {}) => beanNames(session.analyze({ env }, 'check').reports[0]);

describe('an unsaved buffer', () => {
  test('replaces the file on disk until it is removed', async () => {
    const root = springProject(app('', { 'src/a.ts': '@Service() class Saved {}' }));
    const session = await Session.open(root);
    const file = join(root, 'src/a.ts');
    expect(beansOf(session)).toEqual(['app', 'saved']);

    session.host.setOverlay(file, service('Unsaved'));
    expect(beansOf(session)).toEqual(['app', 'unsaved']);
    expect(readFileSync(file, 'utf8')).toContain('class Saved');

    session.host.setOverlay(file);
    expect(beansOf(session)).toEqual(['app', 'saved']);
  });

  test('is scanned even if neither it nor its folder is on disk', async () => {
    const root = springProject(app('', {}));
    const session = await Session.open(root);
    expect(beansOf(session)).toEqual(['app']);

    session.host.setOverlay(join(root, 'src/new/fresh.ts'), service('Fresh'));
    expect(beansOf(session)).toEqual(['app', 'fresh']);
  });

  test('resolves an import that led nowhere', async () => {
    const root = nestProject({
      'src/app.module.ts': `import { Clock } from './clock';
        @Module({ providers: [Clock] }) export class AppModule {}`,
    });
    const session = await Session.open(root);
    expect(beansOf(session)).toEqual([]);

    session.host.setOverlay(join(root, 'src/clock.ts'), 'export class Clock {}');
    expect(beansOf(session)).toEqual(['Clock']);
  });
});

describe('the inputs of an analysis', () => {
  const inputsOf = (session, kind) =>
    [...session.host.inputs()].filter((each) => each.kind === kind);

  test('are the files, probes and folders that it looked at', async () => {
    const root = springProject(app('', { 'resources/application.yml': 'a: 1', 'README.md': '' }));
    const session = await Session.open(root);
    beansOf(session);
    const paths = (inputs) => inputs.map(({ path }) => relative(root, path).replaceAll('\\', '/'));
    const files = inputsOf(session, 'file').filter(({ content }) => content.text !== undefined);
    const misses = inputsOf(session, 'probe').filter(({ found }) => found === 'none');

    expect(paths(files).sort()).toEqual([
      'resources/application.yml',
      'src/app.ts',
      'tsconfig.json',
    ]);
    expect(paths(misses)).toContain('resources/application.properties');
    expect(paths(misses)).toContain('beans.config.json');
    expect(paths(inputsOf(session, 'listing'))).toContain('src');
  });

  test('are the variables that were read, set or not, and no others', async () => {
    const root = nestProject({
      'src/app.module.ts': `const provide = process.env.UNSET ?? process.env.NAME;
        @Module({ providers: [{ provide, useValue: 1 }] }) export class AppModule {}`,
    });
    const session = await Session.open(root);

    expect(beansOf(session, { NAME: 'named', OTHER: 'unread' })).toEqual(['named']);
    expect(inputsOf(session, 'variable')).toEqual([
      { kind: 'variable', name: 'UNSET', value: undefined },
      { kind: 'variable', name: 'NAME', value: 'named' },
    ]);
    expect(inputsOf(session, 'variable-names')).toEqual([]);
  });

  test('include the names of all variables once the code lists them', async () => {
    const root = nestProject({
      'src/app.module.ts': `const providers = Object.keys(process.env).map((provide) => ({ provide, useValue: 1 }));
        @Module({ providers }) export class AppModule {}`,
    });
    const session = await Session.open(root);

    expect(beansOf(session, { A: '1' })).toEqual(['A']);
    expect(inputsOf(session, 'variable-names')).toEqual([{ kind: 'variable-names', names: ['A'] }]);
  });
});

test('an edit also brings in a file that appeared without being reported', async () => {
  const guarded = "@Service() @ConditionalOnProperty('on') class Guarded {}";
  const root = springProject(app('', { 'src/guarded.ts': guarded }));
  const session = await Session.open(root);
  expect(beansOf(session)).toEqual(['app']);

  writeFileSync(join(root, 'application.properties'), 'on=true');
  session.host.forget([join(root, 'src/app.ts')]);
  expect(beansOf(session)).toEqual(['app', 'guarded']);

  rmSync(join(root, 'application.properties'));
  session.host.forget([join(root, 'application.properties')]);
  expect(beansOf(session)).toEqual(['app']);
});
