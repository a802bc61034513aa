// The package as users get it: installed into an empty folder.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, sample } from './support/beans.js';
import { writeFolder } from './support/project.js';
import { inTerminal } from './support/terminal.js';

const INSTALL_MILLISECONDS = 600_000;

const USE = `
  import { Service, type Condition } from 'beanscope';
  import { analyze, type Report } from 'beanscope/analyze';
  import { run } from 'beanscope/container';

  export const always: Condition = { matches: () => true };
  const report: Report = await analyze('zoo');
  const context = await run('zoo');
  // @ts-expect-error The types are real ones, and not \`any\`.
  void [report.bean, context.bean, Service.bean];
  console.log(typeof Service, report.application.name, context.containsBean('keeper'));
  await context.close();`;

const call = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Packing builds, so it is done in a copy, where it disturbs no other test. */
function tarball() {
  const folder = writeFolder({});
  const left = ['.git', 'dist', 'node_modules', 'test'];
  for (const name of readdirSync(ROOT).filter((each) => !left.includes(each))) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  call(folder, 'npm', 'pack');
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

describe('from the tarball', () => {
  let folder;
  const beans = (...args) => call(folder, 'node_modules/.bin/beans', ...args);

  beforeAll(() => {
    folder = writeFolder({ 'package.json': '{ "type": "module" }', 'use.ts': USE });
    call(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', tarball());
    cpSync(sample('zoo'), join(folder, 'zoo'), { recursive: true });
    writeFileSync(join(folder, 'zoo/tsconfig.json'), '{}');
  }, INSTALL_MILLISECONDS);

  test('beans explain', () => {
    expect(beans('explain', 'zoo')).toContain('TigerSelector');
  });

  test('beans run', () => {
    expect(beans('run', 'zoo')).toBe(call(ROOT, 'bin/beans.js', 'run', sample('zoo')));
  });

  test('beans explore', () => {
    beans('explore', 'zoo', '--output', 'zoo.html');

    expect(readFileSync(join(folder, 'zoo.html'), 'utf8')).toMatch(/TigerSelector.*hashchange/s);
  });

  test('beans step', async () => {
    const step = inTerminal([join(folder, 'node_modules/.bin/beans'), 'step', join(folder, 'zoo')]);
    await step.shows('Timeline');
    step.type('q');

    expect(await step.exited).toBe(0);
  });

  test('the three import paths, with their types', () => {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    call(
      folder,
      process.execPath,
      tsc,
      ...'--strict --module nodenext --target es2022 use.ts'.split(' '),
    );

    expect(call(folder, process.execPath, 'use.js')).toMatch(/^function App true$/m);
  });

  test(
    'after an install without scripts, as in the workflow of docs/ci.md',
    () => {
      call(folder, 'npm', 'ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');

      expect(beans('explain', 'zoo')).toContain('TigerSelector');
    },
    INSTALL_MILLISECONDS,
  );
});
