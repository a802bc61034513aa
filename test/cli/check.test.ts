import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { describe, expect, test } from 'vitest';
import { springProject } from '../support/analyze.js';
import { beans, node, sample } from '../support/beans.js';
import { app } from '../support/run.js';

const STRAY = { 'lib/audit.ts': '\n@Service()\nexport class Audit {}' };
const withWarning = (files = {}) => springProject(app('', { ...STRAY, ...files }));
const cycle = (...names) =>
  names
    .map(
      (name) =>
        `@Service() class ${name} { constructor(next: ${{ A: 'B', B: 'C', C: 'A' }[name]}) {} }`,
    )
    .join('\n');
const checked = (...args) => {
  const { status, stdout } = beans('check', ...args, '--json');
  return { status, ...JSON.parse(stdout) };
};

describe('formats', () => {
  test.each(['text', 'json', 'sarif', 'github'])('%s exits 1 on an error', (format) => {
    expect(beans('check', sample('circular-import'), '--format', format).status).toBe(1);
  });

  test('SARIF is valid by its schema, with paths as URIs', () => {
    const schema = createRequire(import.meta.url)(
      '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
    );
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const root = springProject(
      app(cycle('A', 'B', 'C'), { 'lib/my audit.ts': STRAY['lib/audit.ts'] }),
    );

    const log = JSON.parse(beans('check', root, '--format', 'sarif').stdout);

    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    const [{ results, tool }] = log.runs;
    expect(results.map(({ ruleIndex, level }) => [tool.driver.rules[ruleIndex].id, level])).toEqual(
      [
        ['circular-dependency', 'error'],
        ['unscanned-component', 'warning'],
      ],
    );
    expect(results[1].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'lib/my%20audit.ts' },
      region: { startLine: 3, startColumn: 14, endLine: 3, endColumn: 19 },
    });
  });

  test('a GitHub annotation is one line, with its path from the workspace', () => {
    const root = springProject(app(`@Service() @DependsOn('50%\\n::error::x') class A {}`));
    const env = { GITHUB_WORKSPACE: join(root, '..') };

    const { stdout } = node(['bin/beans.js', 'check', root, '--format', 'github'], env);

    const commands = stdout.split('\n').filter((line) => line.trimStart().startsWith('::'));
    expect(commands).toEqual([
      expect.stringMatching(
        /^::error file=beanscope-\w+\/src\/app.ts,line=1,col=\d+,title=missing-dependency::.*50%25\\n::error::x/,
      ),
    ]);
  });
});

test('--max-warnings and --rule decide the exit code', () => {
  const root = withWarning();

  expect(checked(root, '--max-warnings', '1').status).toBe(0);
  expect(checked(root, '--max-warnings', '0').status).toBe(1);
  expect(checked(root, '--rule', 'unscanned-component=error')).toMatchObject({
    status: 1,
    counts: { error: 1 },
  });
  expect(checked(root, '--rule', 'unscanned-component=off').problems).toEqual([]);
  expect(beans('check', root, '--rule', 'unscaned-component=off')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean unscanned-component?'),
  });
});

test('no setting makes an error of a problem that rests on an unknown', () => {
  const root = springProject(
    app(`import { Plugin } from 'not-installed'; class Absent {}
    @Service() class A { constructor(absent: Absent) {} } @Configuration() @Import(Plugin) class Config {}`),
  );

  expect(checked(root, '--rule', 'missing-dependency=error').status).toBe(0);
});

test('a comment silences the one finding that it names', () => {
  const root = springProject(
    app('', {
      'lib/all.ts': `
      // beans-ignore unscanned-component -- a plug-in loads it
      @Service()
      class Above {}
      @Service() class Beside {} // beans-ignore early-bean, unscanned-component
      @Service() class Next {}
      // beans-ignore early-bean
      @Service() class Other {}`,
    }),
  );

  expect(checked(root).problems.map(({ message }) => message.split(' ')[0])).toEqual([
    'Next',
    'Other',
  ]);
});

describe('beans.config.json', () => {
  test('gives the entry, profiles, properties and rules, and flags go above it', () => {
    const root = withWarning({
      'src/other.ts': '@SpringBootApplication() @Profile("x") export class Other {}',
      'src/parts.ts': `@Component() @Profile('prod') @ConditionalOnProperty('on') class Part {}`,
      'beans.config.json': `{ // A comment
        "entry": "src/app.ts#App", "profiles": ["prod"], "properties": { "on": true },
        "rules": { "unscanned-component": "error" }, }`,
    });

    expect(beans('why', 'part', join(root, 'src')).stdout).toMatch(
      /^part exists(?![^]*does not start)/,
    );
    expect(beans('why', 'part', root, '--set', 'on=false').stdout).toMatch(/^part does not exist/);
    expect(checked(root).status).toBe(1);
    expect(checked(root, '--rule', 'unscanned-component=info').status).toBe(0);
  });

  test.each([
    ['{\n"profile": [] }', ':2: there is no setting "profile".\nDid you mean "profiles"?'],
    ['{ "profiles": "prod" }', 'not a list of names'],
    [
      '{ "rules": {\n\n"file-cycles": "error" } }',
      ':3: there is no rule "file-cycles".\nDid you mean file-cycle?',
    ],
    ['{ "rules": { "file-cycle": "warn" } }', '"warn" is not a valid level for "file-cycle".'],
    [
      '{ "properties": { "a": { "b": 1 } } }',
      'the property "a" is not a string, a number or a boolean.',
    ],
    ['{ "version": 2 }', 'Update beanscope.'],
    ['{\n"entry" }', ':2 is not valid JSON: colon expected.'],
  ])('refuses %j', (text, message) => {
    expect(beans('check', withWarning({ 'beans.config.json': text }))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('a baseline', () => {
  test('hides known findings wherever they move, and names stale ones', () => {
    const root = springProject(app(cycle('A', 'B', 'C'), STRAY));
    const file = join(root, 'baseline.json');
    const rewrite = (path, edit) =>
      writeFileSync(join(root, path), edit(readFileSync(join(root, path), 'utf8')));

    expect(beans('check', root, '--baseline', file, '--update-baseline').status).toBe(0);
    expect(readdirSync(root).sort()).toEqual(['baseline.json', 'lib', 'src', 'tsconfig.json']);

    rewrite('src/app.ts', (text) =>
      text.replace(cycle('A', 'B', 'C'), `\n\n${cycle('C', 'B', 'A')}`),
    );
    expect(checked(root, '--baseline', file)).toMatchObject({
      status: 0,
      problems: [],
      baseline: { hidden: 2, stale: [] },
    });

    rewrite('lib/audit.ts', (text) => text.replace('Audit', 'Ledger'));
    const { stdout } = beans('check', root, '--baseline', file);
    expect(stdout).toMatch(
      /Ledger is a component[^]*Stale in the baseline.*\n.*unscanned-component in lib\/audit.ts: Audit/,
    );
  });

  test('of version 1 is read', () => {
    const baseline = join(import.meta.dirname, 'stored/baseline-1.json');

    expect(checked(sample('circular-import'), '--baseline', baseline)).toMatchObject({
      status: 0,
      baseline: { hidden: 1 },
    });
  });

  test.each([
    ['{ "name": "a package" }', 'is not a baseline'],
    ['{ "version": 3, "findings": [] }', 'Update beanscope.'],
    ['<<<<<<< ours', 'is not valid JSON'],
  ])('is not written over %j', (text, message) => {
    const root = withWarning({ 'other.json': text });
    const file = join(root, 'other.json');

    expect(beans('check', root, '--baseline', file, '--update-baseline')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(file, 'utf8')).toBe(text);
  });
});

test('beans rules lists the rules, and explains one within 80 columns', () => {
  const all = beans('rules').stdout;
  const one = beans('rules', 'lite-mode-call').stdout;

  expect(all).toMatch(/^ {2}file-cycle +info +Files import/m);
  expect(one).toMatch(/\nWrong\n[^]*this\.pool\(\)[^]*\nRight\n[^]*orders\(pool: Pool\)/);
  expect((all + one).split('\n').filter((line) => line.length > 80)).toEqual([]);
  expect(beans('rules', 'nothing').status).toBe(2);
});
