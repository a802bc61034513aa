// `beans check --tests`, beyond the recorded cases. Each verdict here was seen in a run of Jest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/queries/check.js';
import { Session } from '../../src/session/session.js';
import { installed, NEST_TSCONFIG } from '../support/analyze.js';
import { fixProject } from '../support/fix.js';
import { writeFolder } from '../support/project.js';

const SOURCES = `
import { Inject, Injectable, Scope } from '@nestjs/common';
export const LIMIT = Symbol('limit');
@Injectable() export class Db { query() {} }
@Injectable() export class Users { constructor(db: Db) {} }
@Injectable() export class Quota { constructor(db: Db, @Inject(LIMIT) limit: number) {} }
@Injectable() export class Eager { constructor(@Inject('options') options) { options.db.host; } }
@Injectable({ scope: Scope.REQUEST }) export class Visit { constructor(db: Db) {} }`;

const HEAD = `import { Test } from '@nestjs/testing';
import { Db, Eager, Quota, Users, Visit } from './sources';
`;

/** A library: it has specs, and no application. */
const project = (spec: string, files = {}) =>
  installed(
    writeFolder({
      'tsconfig.json': JSON.stringify(NEST_TSCONFIG),
      'package.json': JSON.stringify({ jest: { preset: 'ts-jest' } }),
      'src/sources.ts': SOURCES,
      'src/a.spec.ts': HEAD + spec,
      ...files,
    }),
  );

async function checked(root: string, options = { tests: true }) {
  return check((await Session.open(root)).check({ env: {}, ...options }));
}

const outcomes = async (spec: string, files = {}) =>
  (await checked(project(spec, files))).testingModules.map(({ outcome }) => outcome);

const create = (providers: string) => `Test.createTestingModule({ providers: [${providers}] })`;
const BROKEN = `${create('Users')}.compile()`;

describe('the verdict', () => {
  test.each([
    ['a failing test', `it.failing('', () => ${BROKEN});`, ['sound']],
    ['done() is never called', `it('', (done) => { ${BROKEN}.then(() => done()); });`, ['broken']],
    [
      'a branch on an unknown',
      `it('', async () => { if (Date.now() > 1) await ${BROKEN}; });`,
      ['unknown'],
    ],
    [
      'it.only narrows describe.only',
      `describe.only('', () => { it.only('', () => {}); it('', () => ${BROKEN}); });`,
      [],
    ],
    [
      'a table in a template',
      `it.each\`providers\n\${[Users, Db]}\n\${[Users]}\`('', ({ providers }) => Test.createTestingModule({ providers }).compile());`,
      ['broken'],
    ],
    [
      'an override with undefined',
      `it('', () => ${create('Users')}.overrideProvider(Users).useValue(undefined).compile());`,
      ['broken'],
    ],
    [
      'a mocker that returns nothing',
      `it('', () => ${create('Users')}.useMocker(() => undefined).compile());`,
      ['broken'],
    ],
    [
      'the mocker is not asked after compile()',
      `it('', async () => (await ${create('Visit')}.useMocker(() => ({})).compile()).resolve(Visit));`,
      ['broken'],
    ],
    [
      'a mock from compile() serves a later look-up',
      `it('', async () => (await ${create('Users, Visit')}.useMocker(() => ({})).compile()).resolve(Visit));`,
      ['sound'],
    ],
  ])('%s', async (_, spec, expected) => {
    expect(await outcomes(spec)).toEqual(expected);
  });
});

describe('the configuration', () => {
  const CONDITIONAL = `it('', () => ${create("Users, ...(process.env.DB === 'on' ? [Db] : [])")}.compile());`;

  test.each([
    ['nothing sets the variable', {}, 'broken'],
    [
      'the script sets it',
      {
        'package.json': JSON.stringify({
          scripts: { test: 'DB=on jest' },
          jest: { preset: 'ts-jest' },
        }),
      },
      'sound',
    ],
    [
      'a launcher may set it',
      {
        'package.json': JSON.stringify({
          scripts: { test: 'env-cmd jest' },
          jest: { preset: 'ts-jest' },
        }),
      },
      'unknown',
    ],
    [
      'a setup file sets it',
      {
        'jest.config.js':
          "module.exports = { preset: 'ts-jest', setupFiles: [require.resolve('./setup.js')] };",
        'setup.js': "process.env.DB = 'on';",
      },
      'sound',
    ],
    [
      'the global setup of a project sets it',
      {
        'jest.config.ts':
          "export default async () => ({ projects: [{ preset: 'ts-jest', globalSetup: '<rootDir>/global.ts' }] });",
        'global.ts': "export default async () => { process.env.DB = 'on'; };",
      },
      'sound',
    ],
    ['the compiler is unknown', { 'package.json': JSON.stringify({ jest: {} }) }, 'unknown'],
  ])('%s', async (_, files, expected) => {
    expect(await outcomes(CONDITIONAL, files)).toEqual([expected]);
  });

  test('the config file can turn the check on', async () => {
    const root = project(`it('', () => ${BROKEN});`, { 'beans.config.json': '{ "tests": true }' });

    expect((await checked(root, {})).counts.error).toBe(1);
  });

  test('an invalid pattern is refused with its file', async () => {
    const root = project('', { 'jest.config.json': '{ "testRegex": "(" }' });

    await expect(checked(root)).rejects.toThrow(
      'jest.config.json: "(" is not a valid regular expression.',
    );
  });
});

describe('missing providers', () => {
  test('are one problem, and its fix adds stubs', async () => {
    const root = project(`it('', () => ${create('Users, Quota')}.compile());`);

    const { problems } = await checked(root);
    await fixProject(root, { tests: true });

    expect(problems).toMatchObject([
      { message: 'This testing module lacks Db and Symbol(limit).' },
    ]);
    expect(readFileSync(join(root, 'src/a.spec.ts'), 'utf8')).toContain(
      '[Users, Quota, { provide: Db, useValue: { query: jest.fn() } }, { provide: LIMIT, useValue: {} }]',
    );
    expect((await checked(root)).problems).toEqual([]);
  });

  test('a stub that the constructor would throw on is no safe fix', async () => {
    const { problems } = await checked(project(`it('', () => ${create('Eager')}.compile());`));

    expect(problems[0].fixes).toMatchObject([{ safe: false }]);
  });
});
