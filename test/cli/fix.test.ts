import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Host } from '../../src/host/index.js';
import { NEST_MAIN, NEST_TSCONFIG } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { writeFolder } from '../support/project.js';

const APP = 'src/app.module.ts';

const source = (
  providers,
  above = '// Café',
) => `import { Injectable, Module } from '@nestjs/common';
@Injectable() class Clock {}
@Injectable() class Alarm { constructor(clock: Clock) {} }
${above}
@Module({ providers: [${providers}] }) // Réveil
export class AppModule {}
`;
const [BROKEN, FIXED] = [source('Alarm'), source('Alarm, Clock')];

const project = (content: string | Buffer = BROKEN, file = APP) =>
  writeFolder({
    'tsconfig.json': JSON.stringify(NEST_TSCONFIG),
    'src/main.ts': NEST_MAIN,
    [file]: content,
  });
const read = (root) => readFileSync(join(root, APP), 'utf8');

test('check says what can be fixed, and --fix fixes it and keeps the mode', () => {
  const root = project();
  chmodSync(join(root, APP), 0o750);

  expect(beans('check', root).stdout).toContain('--fix can fix 1 problem.');
  const { status, stdout } = beans('check', root, '--fix');

  expect(status).toBe(0);
  expect(stdout).toContain('Made 1 fix:\n  · Add Clock to the providers of AppModule');
  expect(read(root)).toBe(FIXED);
  expect(statSync(join(root, APP)).mode & 0o777).toBe(0o750);
});

test('--dry-run writes nothing, and prints a patch that git applies', () => {
  const root = project();

  const { status, stdout, stderr } = beans('check', root, '--fix', '--dry-run');

  expect([status, read(root)]).toEqual([1, BROKEN]);
  expect(stderr).toContain('Would make 1 fix');
  spawnSync('git', ['apply'], { cwd: root, input: stdout });
  expect(read(root)).toBe(FIXED);
});

test('a patch leaves out a secret that is near the edit', () => {
  const root = project(source('Alarm', "const password = 'hunter2';\n"));

  const { stdout } = beans('check', root, '--fix', '--dry-run');

  expect(stdout).toContain('+@Module({ providers: [Alarm, Clock] })');
  expect(stdout).not.toContain('password');
});

test('JSON and SARIF carry the edits', () => {
  const root = project();
  const at = BROKEN.indexOf('] })');

  const [problem] = JSON.parse(beans('check', root, '--json').stdout).problems;
  const [result] = JSON.parse(beans('check', root, '--format', 'sarif').stdout).runs[0].results;
  const { fixed } = JSON.parse(beans('check', root, '--fix', '--json').stdout);

  expect(problem.fixes).toMatchObject([
    { safe: true, edits: [{ range: { file: APP, start: at, end: at }, newText: ', Clock' }] },
  ]);
  expect(result.fixes[0].artifactChanges[0].replacements).toEqual([
    { deletedRegion: { charOffset: at, charLength: 0 }, insertedContent: { text: ', Clock' } },
  ]);
  expect(fixed.applied).toMatchObject([{ code: 'missing-dependency', files: [APP] }]);
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
])('a file stays in %s', (_, encode) => {
  const root = project(encode(BROKEN));

  beans('check', root, '--fix');

  expect(readFileSync(join(root, APP))).toEqual(encode(FIXED));
});

test.each([
  ['outside the project', () => join(writeFolder({ 'app.ts': BROKEN }), 'app.ts')],
  ['in node_modules', (root) => join(root, 'node_modules/app/index.ts')],
])('a file %s is never written, even through a link', (_, targetOf) => {
  const root = project(BROKEN, 'node_modules/app/index.ts');
  symlinkSync(targetOf(root), join(root, APP));

  const { status } = beans('check', root, '--fix', '--unsafe');

  expect([status, read(root)]).toEqual([1, BROKEN]);
});

test('nothing is written if one of the files has changed since it was read', () => {
  const root = writeFolder({ 'a.ts': 'old', 'b.ts': 'old' });
  const [a, b] = [join(root, 'a.ts'), join(root, 'b.ts')];
  writeFileSync(b, 'edited meanwhile');

  const result = new Host().rewrite([a, b].map((path) => ({ path, before: 'old', after: 'new' })));

  expect(result).toEqual({
    written: [],
    failed: { path: b, cause: 'it has changed since it was read' },
  });
  expect([a, b].map((path) => readFileSync(path, 'utf8'))).toEqual(['old', 'edited meanwhile']);
});

test('a finding that the baseline hides is left alone', () => {
  const root = project();
  const baseline = ['--baseline', join(root, 'baseline.json')];
  beans('check', root, ...baseline, '--update-baseline');

  expect(beans('check', root, ...baseline, '--fix').status).toBe(0);
  expect(read(root)).toBe(BROKEN);
});

test.each(['--unsafe', '--dry-run'])('%s needs --fix', (flag) => {
  expect(beans('check', project(), flag)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('need --fix'),
  });
});
