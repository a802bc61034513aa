import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { expect, test } from 'vitest';
import { Session } from '../../src/session/session.js';
import { NEST_MAIN, NEST_TSCONFIG, springProject } from '../support/analyze.js';
import { openEditor } from '../support/editor.js';
import { writeFolder } from '../support/project.js';
import { app } from '../support/run.js';

const NEST = "import { Inject, Injectable, Module } from '@nestjs/common';";
const [CLOCK, ALARM] = ['src/clock.ts', 'src/alarm.ts'];

const clock = (exports = "'TIME', Zone") => `${NEST}
export interface Clock {}
@Injectable() export class Zone {}
@Injectable() export class AtomicClock implements Clock {}
@Module({
  providers: [Zone, AtomicClock, { provide: 'TIME', useExisting: AtomicClock }],
  exports: [${exports}],
})
export class ClockModule {}`;

const FILES = {
  'package.json': '{}',
  'tsconfig.json': JSON.stringify(NEST_TSCONFIG),
  'src/main.ts': NEST_MAIN,
  [CLOCK]: clock(),
  [ALARM]: `${NEST} import { Clock, Zone } from './clock';
@Injectable() export class Alarm {
  constructor(@Inject('TIME') clock: Clock, /* 🕰 */ zone: Zone) {}
}`,
  'src/app.module.ts': `${NEST} import { Alarm } from './alarm'; import { ClockModule } from './clock';
@Module({ imports: [ClockModule], providers: [Alarm] }) export class AppModule {}`,
};

const textIn = (editor, file, range) =>
  TextDocument.create('', '', 0, editor.textOf(file)).getText(range);

test('an unsaved edit is underlined with its related places, and a quick fix repairs it', async () => {
  const editor = await openEditor(writeFolder(FILES));

  await editor.type(CLOCK, clock("'TIME'"));
  const [diagnostic] = await editor.untilDiagnostics(CLOCK, 1);
  const [action] = await editor.ask('codeAction', CLOCK, 'Zone, Atomic');
  const document = TextDocument.create('', '', 0, editor.textOf(CLOCK));
  const repaired = TextDocument.applyEdits(document, action.edit.changes[editor.uriOf(CLOCK)]);

  expect(diagnostic).toMatchObject({
    code: 'missing-dependency',
    severity: 1,
    source: 'beanscope',
  });
  expect(textIn(editor, CLOCK, diagnostic.range)).toBe('Zone');
  expect(textIn(editor, ALARM, diagnostic.relatedInformation[0].location.range)).toBe('zone');
  expect(action).toMatchObject({ kind: 'quickfix', isPreferred: true });
  expect(repaired).toBe(clock());
  await editor.type(CLOCK, repaired);
  await editor.untilDiagnostics(CLOCK, 0);
  expect(await editor.quit()).toBe(0);
});

test('closing a file drops its unsaved text, and a change on disk is seen', async () => {
  const root = writeFolder(FILES);
  const editor = await openEditor(root);

  await editor.type(CLOCK, clock('Zone'));
  await editor.untilDiagnostics(CLOCK, 1);
  await editor.close(CLOCK);
  await editor.untilDiagnostics(CLOCK, 0);
  writeFileSync(join(root, CLOCK), clock(''));

  expect(await editor.untilDiagnostics(CLOCK, 2)).toHaveLength(2);
});

test('hover, definition and references follow a string token and an alias', async () => {
  const editor = await openEditor(writeFolder(FILES));

  const injection = await editor.ask('hover', ALARM, 'Clock, /*');
  const provider = await editor.ask('hover', CLOCK, 'Zone {}');
  const [definition, ...others] = await editor.ask('definition', ALARM, 'clock: Clock');
  const references = await editor.ask('references', CLOCK, "provide: 'TIME'");

  expect(injection.contents.value).toContain('Alarm gets **TIME** from ClockModule');
  expect(injection.contents.value).toContain('AppModule › ClockModule');
  expect(provider.contents.value).toContain('Needed by Alarm');
  expect([definition.uri, others]).toEqual([editor.uriOf(CLOCK), []]);
  expect(textIn(editor, CLOCK, definition.range)).toBe('AtomicClock');
  expect(references.map(({ range }) => textIn(editor, ALARM, range))).toEqual(["Inject('TIME')"]);
  expect(await editor.ask('hover', ALARM, 'import')).toBeNull();
});

test("definition goes through an interface in Spring's vocabulary", async () => {
  const root = springProject(
    app(`interface Store {}
      @Service() class DiskStore implements Store {}
      @Service() class Notes { constructor(store: Store) {} }`),
  );
  const editor = await openEditor(root);

  const [{ range }] = await editor.ask('definition', 'src/app.ts', 'Store) {}');

  expect(textIn(editor, 'src/app.ts', range)).toBe('DiskStore');
});

test.each([
  ['a syntax error', clock().replace('providers: [Zone,', 'providers: [{ Zone,')],
  ['a half-typed name', clock().replace('providers: [Zone,', 'providers: [Zo,')],
])('%s puts nothing into other files', async (_, text) => {
  const editor = await openEditor(writeFolder(FILES));

  await editor.type(CLOCK, text);
  // An answer comes only after the analysis, and after its diagnostics.
  await editor.ask('hover', ALARM, 'zone');

  expect(editor.published.filter(({ uri }) => uri !== editor.uriOf(CLOCK))).toEqual([]);
});

test('after a burst of edits, the diagnostics are those of the last', async () => {
  const editor = await openEditor(writeFolder(FILES));

  for (let edit = 0; edit < 30; edit += 1) await editor.type(CLOCK, clock(edit % 2 ? 'Zone' : ''));
  await editor.ask('hover', ALARM, 'zone');

  expect(editor.diagnosticsIn(CLOCK)).toHaveLength(1);
});

test('a checkpoint cancels an analysis, and the next one is not affected', async () => {
  const session = await Session.open(writeFolder({ ...FILES, [CLOCK]: clock('Zone') }));
  const fresh = await Session.open(session.path);
  let calls = 0;
  const checkpoint = () => {
    calls += 1;
    if (calls === 10) throw new Error('cancelled');
  };

  expect(() => session.analyze({ env: {}, checkpoint }, 'check')).toThrow('cancelled');
  expect(session.analyze({ env: {} }, 'check').reports).toEqual(
    fresh.analyze({ env: {} }, 'check').reports,
  );
});

const inFolder = (folder) =>
  Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`${folder}/${path}`, text]));

test.each([
  ['in one workspace', 'apps'],
  ['too deep for discovery', 'a/b/c/d/e'],
])('several applications are served %s', async (_, parent) => {
  const editor = await openEditor(
    writeFolder({ ...inFolder(`${parent}/api`), ...inFolder(`${parent}/jobs`) }),
  );

  await editor.type(`${parent}/api/${CLOCK}`, clock('Zone'));
  await editor.type(`${parent}/jobs/${CLOCK}`, clock(''));

  expect(await editor.untilDiagnostics(`${parent}/api/${CLOCK}`, 1)).toHaveLength(1);
  expect(await editor.untilDiagnostics(`${parent}/jobs/${CLOCK}`, 2)).toHaveLength(2);
});

test('a workspace that is opened through a link gets diagnostics under that path', async () => {
  const link = join(writeFolder({}), 'link');
  symlinkSync(writeFolder({ ...FILES, [CLOCK]: clock('Zone') }), link, 'junction');

  const editor = await openEditor(link);

  expect(await editor.untilDiagnostics(CLOCK, 1)).toHaveLength(1);
});

test('an open spec is checked, and a closed one is not', async () => {
  const spec = 'src/alarm.spec.ts';
  const text = `import { Test } from '@nestjs/testing'; import { Alarm } from './alarm';
it('rings', () => Test.createTestingModule({ providers: [Alarm] }).compile());`;
  const manifest = JSON.stringify({ jest: { preset: 'ts-jest' } });
  const editor = await openEditor(
    writeFolder({ ...FILES, 'package.json': manifest, [spec]: text }),
  );

  await editor.type(spec, text);
  const [diagnostic] = await editor.untilDiagnostics(spec, 1);
  await editor.close(spec);

  expect(diagnostic.message).toContain('This testing module lacks TIME and Zone.');
  expect(await editor.untilDiagnostics(spec, 0)).toEqual([]);
});
