// Files that users stored with a release. Those named `-1` were written by `70b1465`, whose messages
// were worded differently, and must never be written again.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze, why } from '../../src/analyze.js';
import { Host } from '../../src/host/index.js';
import { findingsOf } from '../../src/queries/baseline.js';
import { check } from '../../src/queries/check.js';
import { diff } from '../../src/queries/diff.js';
import { readBaseline, writeBaseline } from '../../src/session/stored/baseline-file.js';
import { loadConfig } from '../../src/session/stored/config.js';
import { readSavedReport } from '../../src/session/stored/saved-report.js';
import { analyzeCase, casesOf } from '../conformance/recorded.js';
import { ROOT } from '../support/beans.js';
import { writeFolder } from '../support/project.js';

const STORED = join(ROOT, 'test/cli/stored');
const SIDES = { before: 'before', after: 'after' };

const baselineAt = (...path) => readBaseline(new Host(), join(STORED, ...path));
const counted = ({ problems }) => problems.filter(({ severity }) => severity !== 'info');
const keysOf = (problems) => problems.map(({ key }) => key);

/** Analyses a copy of a stored project, after an edit of its main file. */
function analyzeEdited({ project, file }, edit = (text) => text) {
  const root = writeFolder({});
  cpSync(join(STORED, project), root, { recursive: true });
  writeFileSync(join(root, file), edit(readFileSync(join(root, file), 'utf8')));
  return analyze(root, { env: {} });
}

const PROJECTS = [
  {
    project: 'spring-problems',
    file: 'src/app.ts',
    newKey: ['type', 'orders', 'Calendar'],
  },
  {
    project: 'nest-problems',
    file: 'src/app.module.ts',
    newKey: ['not-provided', 'Calendar'],
  },
];

describe.each(PROJECTS)('$project', (each) => {
  const saved = () => readSavedReport(new Host(), join(STORED, each.project, 'report-1.json'));

  describe.each(['baseline-1.json', 'baseline-2.json'])('%s', (name) => {
    const known = baselineAt(each.project, name);

    test('hides all of its findings', async () => {
      const result = check({ reports: [await analyzeEdited(each)] }, { known });

      expect(counted(result)).toEqual([]);
      expect(result.baseline).toEqual({ hidden: known.length, stale: [] });
    });

    test('hides them whatever their messages say today', async () => {
      const report = await analyzeEdited(each);
      const problems = report.problems.map((problem) => ({ ...problem, message: 'Reworded.' }));

      expect(counted(check({ reports: [{ ...report, problems }] }, { known }))).toEqual([]);
    });

    test('hides them after parameters are renamed and lines move', async () => {
      const edit = (text) =>
        `\n\n${text.replace(/\b(clock|store|users|egg)(?=: [A-Z])/g, 'the_$1')}`;
      const result = check({ reports: [await analyzeEdited(each, edit)] }, { known });

      expect(counted(result)).toEqual([]);
      expect(result.baseline.stale).toEqual([]);
    });

    test('shows another problem of the same code in the same place', async () => {
      const report = await analyzeEdited(each, (text) => text.replaceAll('Clock', 'Calendar'));
      const result = check({ reports: [report] }, { known });

      expect(keysOf(counted(result))).toEqual([each.newKey]);
      expect(result.baseline.stale).toMatchObject([{ message: expect.stringContaining('Clock') }]);
    });
  });

  test('a baseline of version 1 is updated to version 2', async () => {
    const file = join(writeFolder({}), 'baseline.json');
    cpSync(join(STORED, each.project, 'baseline-1.json'), file);

    writeBaseline(new Host(), file, findingsOf((await analyzeEdited(each)).problems));

    const { version, findings } = JSON.parse(readFileSync(file, 'utf8'));
    expect(version).toBe(2);
    expect(keysOf(findings)).toEqual(keysOf(baselineAt(each.project, 'baseline-2.json')));
  });

  test('diff finds no new problem against a saved report, on either side', async () => {
    const report = await analyzeEdited(each);

    expect(counted(saved()).length).toBeGreaterThan(5);
    expect(diff(saved(), report, SIDES).newProblems).toEqual([]);
    expect(diff(report, saved(), SIDES).newProblems).toEqual([]);
    expect(diff(saved(), saved(), SIDES).newProblems).toEqual([]);
  });

  test('diff finds a problem that a saved report does not have', async () => {
    const report = await analyzeEdited(each, (text) => text.replaceAll('Clock', 'Calendar'));

    expect(keysOf(diff(saved(), report, SIDES).newProblems)).toEqual([each.newKey]);
  });
});

test('why() on a saved report lists no condition of another @Bean method', () => {
  const saved = readSavedReport(new Host(), join(STORED, 'spring-problems/report-1.json'));
  const targetsOf = (name) => why(saved, name).beans[0].conditions.map(({ target }) => target);

  expect(targetsOf('sender')).toEqual([]);
  expect(targetsOf('backup')).toEqual(['Backup']);
});

describe.each(['spring', 'nest'])('a version 1 baseline of a recorded %s case', (framework) => {
  const fileOf = ({ name }) => `cases-1/${framework}-${name}.json`;
  const cases = casesOf(framework).filter((each) => existsSync(join(STORED, fileOf(each))));

  test.each(cases)('hides the findings of $name', async (each) => {
    const result = check(
      { reports: [await analyzeCase(each)] },
      { known: baselineAt(fileOf(each)) },
    );

    expect(counted(result)).toEqual([]);
    expect(result.baseline.hidden).toBeGreaterThan(0);
  });
});

test('a config file of version 1 is read whole', () => {
  expect(loadConfig(new Host(), '.', join(STORED, 'config-1.json'))).toEqual({
    entry: expect.stringMatching(/circular-import\/src\/app\.ts#App$/),
    profiles: ['prod'],
    properties: { 'mail.host': 'localhost' },
    rules: { 'file-cycle': 'error', 'early-bean': 'off' },
    maxWarnings: 0,
    baseline: expect.stringMatching(/stored\/baseline-1\.json$/),
  });
});
