// Projects whose right result is about warnings, answers or discovery, which no recording holds.
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { beans, ROOT } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { beanNames, errors, warnings } from '../support/reports.js';
import { described } from './recorded.js';

const analyzeIn = (root) => analyze(root, { env: {} });

/** A copy with no packages installed in or above it. */
function freshCopy(name) {
  const root = writeFolder({});
  cpSync(described('tsconfig.base.json'), join(root, 'described/tsconfig.base.json'));
  cpSync(described(name), join(root, 'described', name), { recursive: true });
  return join(root, 'described', name);
}

/** A copy with NestJS installed above it. */
function installedCopy(name) {
  const root = freshCopy(name);
  symlinkSync(join(ROOT, 'node_modules'), join(root, '../../node_modules'), 'junction');
  return root;
}

function withOwnPackages(name) {
  const root = installedCopy(name);
  cpSync(join(root, 'packages'), join(root, 'node_modules'), { recursive: true });
  return root;
}

function recordedBeans(name) {
  const recorded = JSON.parse(readFileSync(join(described(name), 'recorded.json'), 'utf8'));
  return recorded.beans.map((label) => label.split('@')[0]).sort();
}

test.each([
  'absent-optional-folder-adds-no-module',
  'build-uses-tsconfig-build-json',
  'polyfill-of-a-global-leaves-the-other-globals-known',
])('%s', async (name) => {
  expect((await analyzeIn(described(name))).problems).toEqual([]);
});

describe('a package that is not installed gets one warning', () => {
  test.each([
    ['class-named-in-an-unseen-decorator-may-be-provided', installedCopy],
    ['repository-handed-to-an-unseen-library-is-not-missing', installedCopy],
    ['constant-and-type-of-one-name-is-a-token', freshCopy],
    ['global-flag-beside-an-unknown-spread-still-counts', freshCopy],
  ])('%s', async (name, copy) => {
    const { problems } = await analyzeIn(copy(name));

    expect(problems).toMatchObject([{ code: 'unknown', severity: 'warning' }]);
  });
});

test('in an ES module, the default import of a CommonJS package is all of its exports', async () => {
  const report = await analyzeIn(withOwnPackages('es-module-default-import-is-all-of-common-js'));

  expect(report.problems).toEqual([]);
});

test("a package's code is found by Node's rules", async () => {
  const report = await analyzeIn(withOwnPackages('package-resolves-as-in-node-not-as-in-tsc'));

  expect(beanNames(report)).toEqual(['b-yes', 'c-js']);
});

test.each([freshCopy, installedCopy])(
  'a missing tsconfig base makes no cycle (%#)',
  async (copy) => {
    const report = await analyzeIn(copy('missing-tsconfig-base-makes-no-import-cycle'));

    expect(errors(report)).toEqual([]);
    expect(warnings(report)).toMatchObject([{ code: 'unreadable-file' }]);
  },
);

test("one costly call leaves a package's cheap helpers known", async () => {
  const name = 'one-costly-call-leaves-cheap-helpers-known';

  const report = await analyzeIn(withOwnPackages(name));

  expect(report.problems).toEqual([]);
  expect(beanNames(report).sort()).toEqual(recordedBeans(name));
});

test('one costly import leaves the others certain', async () => {
  const report = await analyzeIn(described('one-costly-import-leaves-the-others-certain'));

  expect(report.beans.find(({ name }) => name === 'Kiln')).toMatchObject({ unknown: undefined });
  expect(errors(report)).toEqual([]);
});

test('one unknown place is listed once', async () => {
  const root = installedCopy('one-unknown-place-is-listed-once');
  // A file outside the project cannot be read, so the list that it holds is unknown.
  symlinkSync(join(ROOT, 'package.json'), join(root, 'add-ons.json'));

  const [warning, ...others] = warnings(await analyzeIn(root));

  expect(warning).toMatchObject({ code: 'unknown', location: { line: 9 } });
  expect([...others, ...(warning.related ?? [])]).toEqual([]);
});

test.each(['module-ref', 'reflector'])('a second copy of core has another %s', async (what) => {
  const root = installedCopy(`second-copy-of-core-has-another-${what}`);
  const core = 'node_modules/@nestjs/core';
  cpSync(join(ROOT, core), join(root, 'packages/pulse', core), { recursive: true });

  const [error] = errors(await analyzeIn(root));

  expect(error.code).toBe('missing-dependency');
  expect(JSON.stringify(error)).toContain(`packages/pulse/${core}`);
  expect(error.help).toMatch(/dedupe/);
});

test.each([
  'root-tsconfig-with-a-tools-sibling-still-has-its-references',
  'services-below-a-root-without-package-json-are-found',
])('%s', (name) => {
  const { status, stdout } = beans('check', freshCopy(name));

  expect(status).toBe(0);
  expect(stdout).toMatch(/Checked \w+Module/);
});

test('an application that only reads settings is not taken for the main one', async () => {
  const report = await analyzeIn(described('settings-app-made-first-is-not-the-application'));

  expect(report.application.name).toBe('AppModule');
  expect(beanNames(report)).toContain('TideService');
  expect(report.notes.join()).toContain('SettingsModule');
});
