// `beans list`, `beans graph` and `beans diff`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { describe, expect, test } from 'vitest';
import { nestProject, springProject } from '../support/analyze.js';
import { beans, sample } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { app } from '../support/run.js';

const module = (options, name = 'AppModule') => `@Module({ ${options} }) export class ${name} {}`;
const labelsOf = (mermaid) =>
  [...mermaid.matchAll(/^ {2}n\d+\["(.*)"\]$/gm)].map(([, label]) => label);

test.each([
  ['shop', ['--type', 'PaymentGateway'], ['pretendGateway']],
  ['shop', ['--text', 'SENDER'], ['consoleSender']],
  ['shop', ['--module', 'MailAutoConfiguration'], ['consoleSender']],
  ['shop', ['--origin', 'scan', '--text', 'check'], ['checkout']],
  ['bookshelf', ['--origin', 'project'], ['BooksService', 'BooksController', 'BOOKS_SHELF']],
])('beans list on %s with %j', (name, filters, expected) => {
  const rows = beans('list', sample(name), ...filters)
    .stdout.split('\n\n')[0]
    .split('\n');

  expect(rows.slice(1).map((row) => row.split(' ')[0])).toEqual(expected);
});

describe('beans graph', () => {
  test('marks a cycle', () => {
    const { stdout } = beans('graph', sample('circular-import'));

    expect(labelsOf(stdout)).toEqual(['App', 'WebConfig', 'SecurityConfig', 'AuditConfig']);
    expect(stdout).toMatch(/class n1,n2,n3 ring\n {2}linkStyle 1,2,3 /);
  });

  test("folds a library's internals unless they are requested", () => {
    expect(beans('graph', sample('bookshelf')).stdout).not.toContain('ConfigHostModule');
    expect(beans('graph', sample('bookshelf'), '--libraries').stdout).toContain('ConfigHostModule');
  });

  test('keeps what is near the focus, and takes a bean as one', () => {
    const near = (depth) =>
      labelsOf(beans('graph', sample('notes'), '--focus', 'memoryStore', '--depth', depth).stdout);

    expect(near('1')).toEqual(['notesController', 'memoryStore']);
    expect(near('2')).toEqual(['notesController', 'memoryStore', 'webServer']);
    expect(beans('graph', sample('notes'), '--focus', 'memoryStor').stderr).toContain(
      'Did you mean memoryStore?',
    );
  });

  test('hides the redundant edges of a crowded graph, and says so', () => {
    const names = Array.from({ length: 13 }, (_, index) => `M${index}`);
    const modules = names.map((name, index) => module(`imports: [${names.slice(0, index)}]`, name));
    const root = nestProject({
      'src/app.module.ts': [...modules, module('imports: [M12]')].join('\n'),
    });
    const edges = (...flags) => beans('graph', root, '--format', 'dot', ...flags).stdout;

    expect(edges().match(/->/g)).toHaveLength(13);
    expect(edges()).toContain('66 edges hidden');
    expect(edges('--all-edges').match(/->/g)).toHaveLength(79);
  });
});

describe('beans diff', () => {
  test('compares profiles: what was added, removed and rewired, and the condition', () => {
    const difference = JSON.parse(
      beans('diff', sample('shop'), '--profiles', 'dev:prod', '--json').stdout,
    );

    expect(difference.added.map(({ type }) => type)).toEqual([
      'CardGateway',
      'MailSender',
      'DigestAutoConfiguration',
      'DailyDigest',
    ]);
    expect(difference.removed.map(({ name }) => name)).toEqual(['pretendGateway', 'consoleSender']);
    expect(difference.rewired[0]).toMatchObject({
      name: 'checkout',
      before: ['pretendGateway'],
      after: ['cardGateway'],
    });
    expect(difference.conditions[0]).toMatchObject({
      condition: "@Profile('prod')",
      before: { outcome: 'no-match' },
      after: { outcome: 'match' },
    });
  });

  test('compares a stored report of version 1 with a project', () => {
    const stored = join(import.meta.dirname, 'stored/report-1.json');
    const project = join(import.meta.dirname, 'stored/report-1-project');

    expect(beans('diff', stored, project).stdout).toMatch(/^Beans: no difference\n/);
    expect(beans('diff', stored, project, '--profile', 'file').stdout).toMatch(
      /\+ fileStore[^]*- memoryStore[^]*notesController, constructor parameter store\n +memoryStore → fileStore\n/,
    );
  });

  test('takes a renamed parameter for no change, and sees a new scope and a new problem', () => {
    const project = (scope, parameter) =>
      springProject(
        app(
          `@Service() ${scope} class Clock {} class Gone {} @Service() class A { constructor(${parameter}) {} }`,
        ),
      );

    const { stdout } = beans(
      'diff',
      project('', 'a: Clock'),
      project("@Scope('prototype')", 'b: Clock, gone: Gone'),
      '--format',
      'markdown',
    );

    expect(stdout).toMatch(/^### Beans: 1 changed, 1 new problem\n[^]*`singleton` → `prototype`/);
  });

  test.each([
    ['{ "schemaVersion": 2 }', 'Update beanscope.'],
    ['{ "schemaVersion": 1, "beans": [{}] }', 'is not a report'],
    ['{ "schemaVersion": 1,', 'is not valid JSON'],
  ])('refuses %j', (text, message) => {
    const file = join(writeFolder({ 'report.json': text }), 'report.json');

    expect(beans('diff', file, sample('notes'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("a token stays the user's text", () => {
  const TOKEN = '"]; <img src=x> &lt; [a](b) `c` @team \\N | \u001b[2J\u009b';
  const root = () =>
    nestProject({
      'src/app.module.ts': module(
        `providers: [{ provide: ${JSON.stringify(TOKEN)}, useValue: 1 }]`,
      ),
    });
  const SHOWN = `${TOKEN.slice(0, TOKEN.indexOf('\u001b'))}\\u001b[2J\\u009b`;

  test('in a terminal, and in JSON', () => {
    expect(beans('list', root()).stdout).toContain(SHOWN);
    const json = beans('list', root(), '--json').stdout;
    expect(json).not.toContain('\u009b');
    expect(JSON.parse(json).beans[0].name).toBe(TOKEN);
  });

  test('in Mermaid', () => {
    const [label] = labelsOf(beans('graph', root(), '--of', 'beans').stdout);

    expect(label).not.toMatch(/["<>[\]`&|]/);
    expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(
      `${SHOWN} (AppModule)`,
    );
  });

  test('in SVG, and so in DOT', () => {
    const svg = parseXml(beans('graph', root(), '--of', 'beans', '--format', 'svg').stdout);

    expect(svg.root.text).toContain(SHOWN);
  });

  test('in Markdown', () => {
    const before = join(writeFolder({}), 'before.json');
    writeFileSync(
      before,
      beans('explain', nestProject({ 'src/app.module.ts': module('') }), '--json').stdout,
    );

    const { stdout } = beans('diff', before, root(), '--format', 'markdown');

    expect(stdout).toContain(
      '- "\\]; &lt;img src=x&gt; &amp;lt; \\[a\\](b) \\`c\\` `@team` \\\\N \\|',
    );
  });
});
