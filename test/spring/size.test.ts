import { expect, test } from 'vitest';
import { analyzeSpring, springProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { beanNames } from '../support/reports.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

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
