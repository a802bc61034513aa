// What an application that reads files while it loads is allowed to see.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { NEST_MAIN, NEST_TSCONFIG, nestProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { beanNames } from '../support/reports.js';

const SECRET = 'hunter2-hunter2';

const providing = (token, files = {}) =>
  nestProject({
    ...files,
    'src/app.module.ts': `import * as fs from 'node:fs'; import { join } from 'node:path';
      const read = (path) => fs.readFileSync(path, 'utf8');
      @Module({ providers: [{ provide: ${token}, useValue: 1 }] }) export class AppModule {}`,
  });

async function expectUnknown(root) {
  const report = await analyze(root, { env: {} });

  expect(report.unseen).toMatchObject([{ list: 'providers', unknown: { reason: 'run-time' } }]);
  expect(JSON.stringify(report)).not.toContain(SECRET);
}

test.each([
  ["JSON.parse(read('a.json')).name", 'mail'],
  ["JSON.parse(read(join(__dirname, '../a.json'))).name", 'mail'],
  ["JSON.parse(read(new URL('../a.json', import.meta.url))).name", 'mail'],
  ["fs.readdirSync('plugins').join()", 'a.json,b.json'],
  ["read('a.json')", '******'],
  ["String(fs.existsSync('absent'))", 'false'],
])('%s is known', async (token, name) => {
  const files = { 'a.json': '{ "name": "mail" }', 'plugins/a.json': '', 'plugins/b.json': '' };

  expect(beanNames(await analyze(providing(token, files), { env: {} }))).toEqual([name]);
});

test('a file in .git is unknown', async () => {
  await expectUnknown(providing("read('.git/config')", { '.git/config': SECRET }));
});

test('a file outside the project is unknown', async () => {
  const outside = join(writeFolder({ 'key.txt': SECRET }), 'key.txt');

  await expectUnknown(providing(`read(${JSON.stringify(outside)})`));
});

test.each([
  ['leaves the project', () => writeFolder({ config: SECRET })],
  ['leads into .git', (root) => join(root, '.git')],
])('a link that %s is not followed', async (_, targetOf) => {
  const root = providing("read('linked/config')", { '.git/config': SECRET });
  symlinkSync(targetOf(root), join(root, 'linked'));

  await expectUnknown(root);
});

test('a secret from a file is masked, also in an exception', () => {
  const root = nestProject({
    'settings.json': JSON.stringify({ password: SECRET }),
    'src/app.module.ts': `import { readFileSync } from 'node:fs';
      const { password } = JSON.parse(readFileSync('settings.json', 'utf8'));
      function connect() { throw new Error('Refused: ' + password); }
      connect();
      @Module({}) export class AppModule {}`,
  });

  const { stdout } = beans('explain', root, '--json');

  expect(stdout).toContain('Refused: ');
  expect(stdout).not.toContain(SECRET);
});

test("a package is told about a typical machine, and the project's own code is not", async () => {
  const files = {
    'node_modules/system/package.json': '{}',
    'node_modules/system/index.js': 'exports.name = () => process.platform;',
  };

  const report = await analyze(providing("require('system').name()", files), { env: {} });

  expect(beanNames(report)).toEqual(['linux']);
  await expectUnknown(providing('process.platform'));
});

const READS_SETTINGS = {
  'name.json': '{ "name": "outer" }',
  'api/name.json': '{ "name": "inner" }',
};

test.each([
  ['has a script for it', 'tsc -p api', 'outer'],
  ['has only other scripts', 'vitest', 'inner'],
])('the working folder, if the package around the project %s', async (_, build, name) => {
  const root = writeFolder({
    ...READS_SETTINGS,
    'package.json': JSON.stringify({ scripts: { build }, dependencies: { '@nestjs/core': '11' } }),
    'api/tsconfig.json': JSON.stringify(NEST_TSCONFIG),
    'api/main.ts': NEST_MAIN,
    'api/app.module.ts': `import { Module } from '@nestjs/common'; import { readFileSync } from 'fs';
      const { name } = JSON.parse(readFileSync('name.json', 'utf8'));
      @Module({ providers: [{ provide: name, useValue: 1 }] }) export class AppModule {}`,
  });

  expect(beanNames(await analyze(join(root, 'api'), { env: {} }))).toEqual([name]);
});

test('a package gets its own copy of a dependency, also after the outer copy was loaded', async () => {
  const root = providing("require('words') + require('tools')", {
    'node_modules/words/index.js': "module.exports = 'outer';",
    'node_modules/tools/index.js': "module.exports = require('words');",
    'node_modules/tools/node_modules/words/index.js': "module.exports = '-inner';",
  });

  expect(beanNames(await analyze(root, { env: {} }))).toEqual(['outer-inner']);
});
