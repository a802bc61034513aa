// A file that start-up needs and that cannot be used is an error, and the rest is still analysed.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { nestProject, springProject } from '../support/analyze.js';
import { beanNames, errors, warnings } from '../support/reports.js';
import { app } from '../support/run.js';

/** Permissions stop nobody who runs as root, so a file is made unreadable in other ways. */
const UNDECODABLE = Buffer.from([0xff, 0xfe, 0x00, 0xd8, 0x41, 0x00]);

const SPRING = app(
  `
  @Service() class Fine {}
  @Configuration() @ImportResource('beans.xml') @PropertySource('more.properties') class Files {}`,
  { 'beans.xml': '<beans/>', 'more.properties': '' },
);
const SPRING_FILES = [
  'src/other.ts',
  'application.properties',
  'application.yml',
  'beans.xml',
  'more.properties',
  'package.json',
  'META-INF/spring.factories',
  'META-INF/spring/org.springframework.boot.autoconfigure.AutoConfiguration.imports',
];

async function expectOnlyErrorIn(root, file, code = 'unreadable-file') {
  const report = await analyze(root, { env: {} });

  expect(errors(report)).toMatchObject([{ code, location: { file } }]);
  expect(beanNames(report).map((name) => name.toLowerCase())).toContain('fine');
}

function withLoop(root, file) {
  rmSync(join(root, file), { force: true });
  mkdirSync(dirname(join(root, file)), { recursive: true });
  symlinkSync(join(root, file), join(root, file));
  return root;
}

describe('in Spring', () => {
  test.each(SPRING_FILES)('%s cannot be decoded', async (file) => {
    await expectOnlyErrorIn(withBytes(springProject(SPRING), file), file);
  });

  test.each(SPRING_FILES)('%s is a link to itself', async (file) => {
    await expectOnlyErrorIn(withLoop(springProject(SPRING), file), file);
  });
});

function withBytes(root, file) {
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), UNDECODABLE);
  return root;
}

describe('in NestJS', () => {
  const project = (other = '@Injectable() export class Other {}') =>
    nestProject({
      'src/app.module.ts': `import { Other } from './other';
        import { existsSync, readFileSync } from 'node:fs';
        if (existsSync('.env')) process.env.TEXT = readFileSync('.env', 'utf8');
        @Injectable() class Fine { constructor(other: Other) {} }
        @Module({ providers: [Fine, Other] }) export class AppModule {}`,
      'src/other.ts': other,
    });

  test.each(['src/other.ts', 'package.json', 'nest-cli.json', '.env'])(
    '%s cannot be decoded',
    async (file) => {
      await expectOnlyErrorIn(withBytes(project(), file), file);
    },
  );

  test('a source is a link to itself', async () => {
    await expectOnlyErrorIn(withLoop(project(), 'src/other.ts'), 'src/other.ts');
  });

  test('all that such a source hides is one warning', async () => {
    const report = await analyze(withBytes(project(), 'src/other.ts'), { env: {} });

    expect(warnings(report)).toMatchObject([{ code: 'unknown', related: [{}] }]);
  });

  test('a source has a syntax error', async () => {
    await expectOnlyErrorIn(
      project('@Injectable() export clas Other {'),
      'src/other.ts',
      'syntax-error',
    );
  });

  test('a file that nothing loads is no problem', async () => {
    const report = await analyze(withBytes(project(), 'src/unused.ts'), { env: {} });

    expect(errors(report)).toEqual([]);
  });

  test('an entry file that cannot be read is named', async () => {
    await expectOnlyErrorIn(withBytes(project(), 'src/main.ts'), 'src/main.ts');
  });
});

test('an application file that cannot be read is named', async () => {
  const root = withBytes(springProject(SPRING), 'src/app.ts');

  await expect(analyze(root)).rejects.toThrow(/src\/app\.ts/);
});

test('a malformed tsconfig that is extended is named', async () => {
  const root = springProject({
    ...SPRING,
    'tsconfig.json': '{ "extends": "./base.json" }',
    'base.json': '{\n"a": }',
  });

  expect((await analyze(root)).problems).toMatchObject([
    { code: 'unreadable-file', message: expect.stringContaining('base.json:2') },
  ]);
});
