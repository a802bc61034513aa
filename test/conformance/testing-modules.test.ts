import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Session } from '../../src/session/session.js';
import { ROOT } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { casesOf } from './recorded.js';

/** The answers were recorded with Vite 6, whose compiler emits no metadata. This project has a later one. */
function withVite6(folder: string) {
  const manifest = (version: string) => JSON.stringify({ version });
  const top = writeFolder({
    'tests/node_modules/vite/package.json': manifest('6.4.6'),
    'tests/node_modules/vitest/package.json': manifest('3.2.7'),
  });
  symlinkSync(join(ROOT, 'node_modules'), join(top, 'node_modules'), 'junction');
  mkdirSync(join(top, 'tests/case'));
  cpSync(join(dirname(folder), 'tsconfig.base.json'), join(top, 'tests/tsconfig.base.json'));
  cpSync(folder, join(top, 'tests/case'), { recursive: true });
  return join(top, 'tests/case');
}

const byPlace = (a, b) => a.file.localeCompare(b.file) || a.line - b.line;

test.each(casesOf('nest/tests'))('$name', async ({ folder, recorded }) => {
  const session = await Session.open(withVite6(folder));

  const { testingModules } = session.check({ env: {}, tests: true }).tests;

  const verdicts = testingModules.map(({ location: { file, line }, outcome, codes }) => ({
    file,
    line,
    outcome,
    codes,
  }));
  const expected = recorded.tests.map(({ file, line, error }) => ({
    file,
    line,
    outcome: error ? 'broken' : 'sound',
    codes: error ? [error] : [],
  }));
  expect(verdicts.sort(byPlace)).toEqual(expected.sort(byPlace));
});
