import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { analyzeSpring, nestProject, springProject } from '../support/analyze.js';
import { beans, ROOT } from '../support/beans.js';
import { lines } from '../support/project.js';
import { beanNames } from '../support/reports.js';

const chainOfServices = (count) => `
  @SpringBootApplication() class App {}
  ${lines(count, (n) => `@Service() class S${n} { constructor(next: S${n + 1}) {} }`)}
  @Service() class S${count} {}`;

test('a chain of 2,000 dependencies is wired', async () => {
  const report = await analyzeSpring({ 'src/app.ts': chainOfServices(2000) });

  expect(report.problems).toEqual([]);
  expect(report.creationOrder.slice(-2)).toEqual(['s1', 's0']);
});

test('a chain of 2,000 imports is followed', async () => {
  const report = await analyzeSpring({
    'src/app.ts': `import { C0 } from '../lib/chain'; @SpringBootApplication() @Import(C0) class App {}`,
    'lib/chain.ts': `import { Import } from 'beanscope';
      ${lines(2000, (n) => `@Import(() => C${n + 1}) export class C${n} {}`)}
      class C2000 {}`,
  });

  expect(report.problems).toEqual([]);
  expect(beanNames(report)).toHaveLength(2002);
});

test('1,000 beans fit in a few screens, and --verbose shows them all', () => {
  const root = springProject({ 'src/app.ts': chainOfServices(1000) });

  expect(beans('explain', root).stdout.split('\n').length).toBeLessThan(150);
  expect(beans('explain', root, '--verbose').stdout).toContain('s500 ← s501');
});

const DEPTH = 2000;
const files = (count, file) => Object.fromEntries(Array.from({ length: count }, (_, n) => file(n)));

describe('chains of 2,000 files', () => {
  const nest = () =>
    nestProject({
      'src/app.module.ts': `import { M0 } from './m0'; @Module({ imports: [M0] }) export class AppModule {}`,
      ...files(DEPTH, (n) => [
        `src/m${n}.ts`,
        `import { M${n + 1}, S${n + 1} } from './m${n + 1}';
        @Injectable() export class S${n} { constructor(next: S${n + 1}) {} }
        @Module({ imports: [M${n + 1}], providers: [S${n}], exports: [S${n}] }) export class M${n} {}`,
      ]),
      [`src/m${DEPTH}.ts`]: `@Injectable({ scope: 2 }) export class S${DEPTH} {}
        @Module({ providers: [S${DEPTH}], exports: [S${DEPTH}] }) export class M${DEPTH} {}`,
    });
  const spring = () =>
    springProject({
      'src/app.ts': `import { S0 } from '../lib/s0'; @SpringBootApplication() @Import(S0) class App {}`,
      ...files(DEPTH, (n) => [
        `lib/s${n}.ts`,
        `import { S${n + 1} } from './s${n + 1}';
        @Component('S${n}') @Import(S${n + 1}) export class S${n} { constructor(next: S${n + 1}) {} }`,
      ]),
      [`lib/s${DEPTH}.ts`]: `@Component('S${DEPTH}') export class S${DEPTH} {}`,
    });

  test.each([
    ['NestJS', nest],
    ['Spring', spring],
  ])('are explained in %s', (_, project) => {
    const root = project();

    expect(beans('why', 'S2000', root, '--all').stdout).toMatch(/^S2000 exists/);
    expect(beans('explain', root, '--verbose').stdout).toMatch(/S1999[^]*Problems\W+None/i);
  });

  test('are started', () => {
    expect(beans('run', spring())).toMatchObject({ status: 0, stderr: '' });
  });

  test('of barrels are followed', () => {
    const root = nestProject({
      'src/app.module.ts': `import { Deep } from './b0'; @Module({ providers: [Deep] }) export class AppModule {}`,
      ...files(DEPTH, (n) => [
        `src/b${n}.ts`,
        `export ${n % 2 ? '*' : '{ Deep }'} from './b${n + 1}';`,
      ]),
      [`src/b${DEPTH}.ts`]: '@Injectable() export class Deep {}',
    });

    expect(beans('check', root).stdout).toContain('(1 bean): no problems');
  });
});

describe('40 stacked diamonds', () => {
  const diamonds = (declare) =>
    lines(40, (index) => {
      const n = 39 - index;
      return [
        declare(`L${n}`, `T${n + 1}`),
        declare(`R${n}`, `T${n + 1}`),
        declare(`T${n}`, `L${n}, R${n}`),
      ].join('\n');
    });

  test.each([
    [
      'NestJS',
      () =>
        nestProject({
          'src/app.module.ts': `@Module({}) class T40 {}
            ${diamonds((name, imports) => `@Module({ imports: [${imports}] }) class ${name} {}`)}
            @Module({ imports: [T0] }) export class AppModule {}`,
        }),
    ],
    [
      'Spring',
      () =>
        springProject({
          'src/app.ts': `import { T0 } from '../lib/all'; @SpringBootApplication() @Import(T0) class App {}`,
          'lib/all.ts': `@Configuration() class T40 {}
            ${diamonds((name, imports) => `@Configuration() @Import(${imports}) export class ${name} {}`)}`,
        }),
    ],
  ])('are spelt out once in %s', (_, project) => {
    const { stdout, status } = beans('why', 'T40', project(), '--all');

    expect(stdout).toMatch(/^T40 /);
    expect(stdout.split('\n').length).toBeLessThan(700);
    expect(status).toBe(0);
  });
});

describe('a large JSON report', () => {
  const explain = () => {
    const root = springProject({ 'src/app.ts': chainOfServices(1000) });
    return spawn(process.execPath, ['bin/beans.js', 'explain', root, '--json'], { cwd: ROOT });
  };

  test('arrives whole at a slow reader', async () => {
    const { stdout } = explain();
    await once(stdout, 'readable');
    await pause(500);

    expect(beanNames(JSON.parse(await text(stdout)))).toHaveLength(1002);
  });

  test('ends quietly where the reader closes the pipe', async () => {
    const child = explain();
    child.stdout.once('data', () => child.stdout.destroy());

    expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
  });
});
