import { describe, expect, test } from 'vitest';
import { springProject } from '../support/analyze.js';
import { beans, ROOT, sample } from '../support/beans.js';

const headingsOf = (text) => [...text.matchAll(/^(\S.*?) ─+$/gm)].map(([, heading]) => heading);

describe('beans explain', () => {
  test('prints each phase under its heading', () => {
    const { status, stdout } = beans('explain', sample('zoo'));

    expect(headingsOf(stdout)).toEqual([
      'Environment',
      'Post-processor iterations',
      'Candidate detection',
      'Scan results',
      'Import tree',
      'Auto-configuration',
      'Conditions',
      'loadBeanDefinitions',
      'Wiring',
      'Events',
      'Problems',
    ]);
    expect(status).toBe(0);
  });

  test('--phase picks phases', () => {
    const { stdout } = beans('explain', sample('zoo'), '--phase', 'wiring', '--phase', 'scan');

    expect(headingsOf(stdout)).toEqual(['Scan results', 'Wiring']);
  });

  test('draws auto-configuration as a funnel', () => {
    const { stdout } = beans('explain', sample('shop'), '--phase', 'auto-configuration');

    expect(stdout).toMatch(/found +3.*\n +excluded +-1.*\n +filtered +0[^]*applied +1/);
  });

  test('exits 0 on an application that does not start', () => {
    const { status, stdout } = beans('explain', sample('circular-import'));

    expect(stdout).toContain('error circular-import');
    expect(status).toBe(0);
  });

  test.each(['zoo', 'shop', 'circular-import', 'bookshelf'])('fits %s in 80 columns', (name) => {
    const lines = beans('explain', sample(name), '--verbose').stdout.split('\n');

    expect(lines.length).toBeGreaterThan(20);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });

  test('--json is the same for a folder, its tsconfig and its entry file', () => {
    const [folder, ...others] = ['', '/tsconfig.json', '/src/app.ts'].map(
      (path) => beans('explain', sample('shop') + path, '--json').stdout,
    );

    expect(JSON.parse(folder).schemaVersion).toBe(1);
    expect(folder).not.toContain(ROOT);
    expect(others).toEqual([folder, folder]);
  });

  test('--profile and --set change the graph', () => {
    const namesWith = (...args) =>
      JSON.parse(beans('explain', sample('shop'), '--json', ...args).stdout).beans.map(
        ({ name }) => name,
      );

    expect(namesWith('--profile', 'prod')).toContain('cardGateway');
    expect(namesWith('--set', 'mail.host=smtp.example.com')).toContain('smtpSender');
  });

  test('--entry picks one of several applications', () => {
    const root = springProject({
      'src/a/app.ts': '@SpringBootApplication() export class First {}',
      'src/b/app.ts': '@SpringBootApplication() export class Second {}',
    });

    expect(beans('explain', root)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--entry 'src/a/app.ts#First'"),
    });
    expect(beans('explain', root, '--entry', 'src/b/app.ts#Second').stdout).toMatch(/^Second /);
    expect(beans('check', root).stdout).toContain('First (1 bean) and Second (1 bean)');
  });
});

describe('beans why', () => {
  test('gives the chain to a bean, and who needs it', () => {
    const { status, stdout } = beans('why', 'Tiger', sample('zoo'));

    expect(stdout.split('\n')).toEqual([
      'Tiger exists: singleton, registered at step 25 (loadBeanDefinitions, round 1)',
      '',
      '  App                                  src/app.ts:6',
      '  └─ @EnableAnimal → @Import           lib/zoo/enable-animal.ts:38',
      '     └─ TigerSelector.selectImports()  lib/zoo/enable-animal.ts:24',
      '        └─ Tiger                       lib/zoo/animals.ts:17',
      '',
      '  Needed by  keeper (constructor parameter animals)',
      '',
    ]);
    expect(status).toBe(0);
  });

  test('says what keeps a bean out', () => {
    const { status, stdout } = beans('why', 'smtpSender', sample('shop'));

    expect(stdout).toMatch(/^smtpSender does not exist/);
    expect(stdout.replace(/\s+/g, ' ')).toContain(
      'mail.host is set only in application-prod.yml:2, and profile prod is not active Try: --profile prod',
    );
    expect(status).toBe(0);
  });

  test('takes an alias', () => {
    const root = springProject({
      'src/app.ts': `@SpringBootApplication() class App {
        @Bean({ name: ['clock', 'watch'] }) make(): object { return {}; }
      }`,
    });

    expect(JSON.parse(beans('why', 'watch', root, '--json').stdout)).toMatchObject({
      schemaVersion: 1,
      status: 'exists',
      beans: [{ bean: { name: 'clock' } }],
    });
  });

  test('suggests near names for a typo, and exits 1', () => {
    const { status, stdout } = beans('why', 'keper', sample('zoo'));

    expect(stdout).toContain('Did you mean keeper?');
    expect(status).toBe(1);
  });

  test('gives the modules above a NestJS provider', () => {
    const { stdout } = beans('why', 'BooksService', sample('bookshelf'));

    expect(stdout).toMatch(/AppModule.*\n.*└─ BooksModule.*\n.*└─ providers: BooksService/);
  });
});

describe('beans check', () => {
  test.each(['zoo', 'shop', 'bookshelf'])('passes %s', (name) => {
    expect(beans('check', sample(name))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('no problems'),
    });
  });

  test('shows the place, the code, the whole cycle and what to do', () => {
    const { status, stdout } = beans('check', sample('circular-import'));

    expect(stdout).toMatch(/^error circular-import {2}lib\/audit-config\.ts:6:1\n/);
    expect(stdout).toContain('6 │ @EnableWeb()\n    │ ^^^^^^^^^^');
    expect(stdout.match(/↓ .*\.ts:\d+/g)).toHaveLength(3);
    expect(stdout).toContain('→ Remove one of these imports.');
    expect(status).toBe(1);
  });

  test('--json has the same problems and exit code', () => {
    const { status, stdout } = beans('check', sample('circular-import'), '--json');

    expect(JSON.parse(stdout)).toMatchObject({
      schemaVersion: 1,
      counts: { error: 1, warning: 0 },
      problems: [
        { code: 'circular-import', location: { file: 'lib/audit-config.ts' } },
        { code: 'file-cycle', severity: 'info' },
      ],
    });
    expect(status).toBe(1);
  });

  test('reports every problem in one run', () => {
    const root = springProject({
      'src/app.ts': `
        class Absent {}
        @Service() class A { constructor(absent: Absent) {} }
        @Service() class B { @Value('\${nowhere}') text: string; }
        @SpringBootApplication() class App {}`,
    });
    const { problems } = JSON.parse(beans('check', root, '--json').stdout);

    expect(problems.map(({ code }) => code)).toEqual([
      'missing-dependency',
      'unresolved-placeholder',
    ]);
  });
});

test('what follows -- is for the application, unless it is the path that the command lacks', () => {
  const profiles = (...args: string[]) =>
    JSON.parse(beans('explain', '--json', ...args).stdout).environment.activeProfiles;

  expect(profiles(sample('shop'), '--', '--spring.profiles.active=prod')).toEqual(['prod']);
  expect(profiles('--profile', 'prod', '--', sample('shop'))).toEqual(['prod']);
});
