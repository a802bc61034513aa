import { spawn } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Session } from '../../src/session/session.js';
import { nestProject, springProject } from '../support/analyze.js';
import { beans, ROOT } from '../support/beans.js';
import { errorCodes } from '../support/reports.js';
import { app } from '../support/run.js';

function watching(root) {
  const child = spawn(process.execPath, ['bin/beans.js', 'check', '--watch', root], {
    cwd: ROOT,
    env: {},
  });
  onTestFinished(() => child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return {
    async answers(expected) {
      await vi.waitFor(() => {
        expect(output).toMatch(expected);
        expect(output).toContain('Watching for changes');
      }, 30_000);
      output = '';
    },
    write(file, text) {
      mkdirSync(dirname(join(root, file)), { recursive: true });
      writeFileSync(join(root, file), text);
    },
  };
}

const store = (name) => `import { Service } from 'beanscope'; @Service() export class ${name} {}`;

test('answers each edit, new file and removal', async () => {
  const root = springProject(
    app(`@Service() class Reader { constructor(@Value('\${path}') path: string) {} }`),
  );
  const { answers, write } = watching(root);
  await answers('unresolved-placeholder');

  write('resources/application.yml', 'path: here');
  await answers('(2 beans): no problems');

  write('src/more/store.ts', store('Store'));
  await answers('(3 beans): no problems');

  // As editors save: a new file takes the place of the old.
  write('src/more/store.tmp', store('Store {'));
  renameSync(join(root, 'src/more/store.tmp'), join(root, 'src/more/store.ts'));
  await answers('syntax-error');

  write('beans.config.json', '{ "rule": {} }');
  await answers('Did you mean "rules"?');

  rmSync(join(root, 'beans.config.json'));
  rmSync(join(root, 'src/more'), { recursive: true });
  await answers('(2 beans): no problems');
});

test('answers for the last of two saves in quick succession', async () => {
  const root = springProject(app('', { 'src/store.ts': '' }));
  const { answers, write } = watching(root);
  await answers('(1 bean): no problems');

  for (const [index, milliseconds] of [25, 35, 45].entries()) {
    await pause(300);
    write('src/store.ts', store('Store {'));
    await pause(milliseconds);
    const names = ['A', 'B', 'C'].slice(0, index + 1);
    const classes = names.map((name) => `@Service() class ${name} {}`);
    write('src/store.ts', `import { Service } from 'beanscope'; ${classes.join(' ')}`);
    await answers(`(${index + 2} beans): no problems`);
  }
});

test('follows a resource with an unusual name', async () => {
  const root = springProject({
    ...app(`@Service() @PropertySource('classpath:paths.conf')
      class Reader { constructor(@Value('\${path}') path: string) {} }`),
    'resources/paths.conf': '',
  });
  const { answers, write } = watching(root);
  await answers('unresolved-placeholder');

  // The watch on it starts a moment after the answer.
  const saving = setInterval(() => write('resources/paths.conf', 'path=here'), 200);
  onTestFinished(() => clearInterval(saving));
  await answers('no problems');
});

test('reads again only what has changed', async () => {
  const root = springProject(app('', { 'src/a.ts': '@Service() class A {}', 'src/b.ts': '' }));
  const session = await Session.open(root);
  session.analyze({}, 'check');
  const onProgress = vi.fn();

  writeFileSync(join(root, 'src/b.ts'), store('B'));
  session.host.forget([join(root, 'src/b.ts')]);
  const { reports } = session.analyze({ onProgress }, 'check');

  expect(onProgress.mock.calls).toEqual([[join(root, 'src/b.ts')]]);
  expect(reports[0].beans.map(({ name }) => name)).toContain('b');
});

test('gives the same answer again after a package has exhausted its budget', async () => {
  const root = nestProject({
    'node_modules/costly/package.json': '{ "name": "costly" }',
    'node_modules/costly/index.js': `exports.same = (x) => x; exports.spin = () => { for (;;); };`,
    'src/app.module.ts': `import { same, spin } from 'costly';
      @Injectable() class Needy { constructor(@Inject('absent') absent) {} }
      const providers = (() => same([Needy]))();
      (() => spin(providers.length))();
      @Module({ providers }) export class AppModule {}`,
  });
  const session = await Session.open(root);
  const codes = () => errorCodes(session.analyze({}, 'check').reports[0]);

  expect(codes()).toEqual(['missing-dependency']);
  expect(codes()).toEqual(['missing-dependency']);
});

test('does not go with --update-baseline', () => {
  expect(beans('check', '--watch', '--update-baseline').status).toBe(2);
});
