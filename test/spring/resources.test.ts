import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { analyzeSpring } from '../support/analyze.js';
import { writeProject } from '../support/project.js';
import { beanNames, errors } from '../support/reports.js';

const APP = `
  @Component() @ConditionalOnProperty('mail.enabled') class Mailer {}
  @SpringBootApplication() class App {}`;

test('a secret is masked wherever its value would show', async () => {
  const report = await analyzeSpring({
    'application.properties': [
      'db.password=hunter2',
      'db.url=postgres://admin:letmein@db/shop',
      'db.login=admin/${db.password}',
    ].join('\n'),
    'src/app.ts': `
      @Component() @ConditionalOnProperty('db.password') class Database {
        @Value('\${db.url}') url: string;
        @Value('\${db.login}') login: number;
      }
      @SpringBootApplication() class App {}`,
  });

  expect(report.environment.properties).toContainEqual(
    expect.objectContaining({ key: 'db.url', value: 'postgres://******@db/shop' }),
  );
  expect(JSON.stringify(report)).not.toMatch(/hunter2|letmein/);
});

test('spring.config.import brings in another file', async () => {
  const report = await analyzeSpring({
    'application.properties': 'spring.config.import=classpath:mail.yml',
    'mail.yml': 'mail: { enabled: true }',
    'src/app.ts': APP,
  });

  expect(beanNames(report)).toContain('mailer');
});

test('broken YAML is an error at its line', async () => {
  const report = await analyzeSpring({
    'application.yml': 'mail:\n  enabled: true\n  enabled: false\n',
    'src/app.ts': APP,
  });

  expect(errors(report)).toMatchObject([
    { code: 'malformed-resource', location: { file: 'application.yml', line: 3 } },
  ]);
});

test('broken XML is an error at its line', async () => {
  const report = await analyzeSpring({
    'beans.xml': '<beans>\n<bean id="a">\n</beans>',
    'src/app.ts': `@SpringBootApplication() @ImportResource('classpath:beans.xml') class App {}`,
  });

  expect(errors(report)).toMatchObject([
    { code: 'malformed-resource', location: { file: 'beans.xml', line: 3 } },
  ]);
});

test('a file with a syntax error is named, and the others are still read', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `@Component() class Clock {} @SpringBootApplication() class App {}`,
    'src/broken.ts': '\n@Component() class Broken { constructor( }',
  });

  expect(errors(report)).toMatchObject([
    { code: 'syntax-error', location: { file: 'src/broken.ts', line: 2 } },
  ]);
  expect(beanNames(report)).toContain('clock');
});

test('a line that is not UTF-8 is read as Latin-1, with a warning', async () => {
  const report = await analyzeSpring({
    'application.yml': Buffer.concat([Buffer.from('a: é\n'), Buffer.from('b: ü\n', 'latin1')]),
    'src/app.ts': `@SpringBootApplication() class App { @Value('\${a}\${b}') text: string; }`,
  });

  expect(report.environment.properties.map(({ value }) => value)).toEqual(['é', 'ü']);
  expect(report.problems).toMatchObject([
    { code: 'unreadable-file', severity: 'warning', location: { line: 2 } },
  ]);
});

test('a source file that is not UTF-8 gets that warning once', async () => {
  const root = writeProject({
    'app.ts': Buffer.from(
      "import { SpringBootApplication } from 'beanscope';\n// é\n@SpringBootApplication() class App {}",
      'latin1',
    ),
  });

  expect((await analyze(root)).problems).toMatchObject([
    { code: 'unreadable-file', severity: 'warning', location: { file: 'app.ts', line: 2 } },
  ]);
});
