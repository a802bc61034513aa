import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { described } from '../conformance/recorded.js';
import { springProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { app } from '../support/run.js';

const PROJECT = described('sarif-doubles-braces-and-uses-the-fingerprint-key-of-github');

const runOf = (root) => JSON.parse(beans('check', root, '--format', 'sarif').stdout).runs[0];
const hashOf = (...parts) => createHash('sha256').update(JSON.stringify(parts)).digest('hex');

test('braces are doubled, in results and in rules', () => {
  const { results, tool } = runOf(PROJECT);

  expect(results[0].message.text).toContain('queue:{{0}}');
  expect(results[0].message.text).not.toContain('queue:{0}');
  expect(tool.driver.rules.map(({ shortDescription }) => shortDescription.text)).toContain(
    'A ${{…}} placeholder has no value.',
  );
});

test("a result has GitHub's fingerprint beside the released one", () => {
  const [{ code, key, location, message }] = JSON.parse(
    beans('check', PROJECT, '--json').stdout,
  ).problems;

  expect(runOf(PROJECT).results[0].partialFingerprints).toEqual({
    'beanscope/v1': hashOf(code, location.file, message),
    'beanscope/v2': hashOf(code, key),
    primaryLocationLineHash: `${hashOf(code, key)}:1`,
  });
});

test("GitHub's fingerprint survives moved lines, and differs for two problems with one key", () => {
  const source = 'class Db {} @Service() class Orders { constructor(main: Db,\nspare: Db) {} }';
  const fingerprintsOf = (text) =>
    runOf(springProject(app(text))).results.map((result) => result.partialFingerprints);

  const before = fingerprintsOf(source);

  const hash = before[0]['beanscope/v2'];
  expect(before.map((each) => each.primaryLocationLineHash)).toEqual([`${hash}:1`, `${hash}:2`]);
  expect(fingerprintsOf(`\n\n${source}`)).toEqual(before);
});
