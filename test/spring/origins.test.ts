import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { writeProject } from '../support/project.js';
import { beanNames } from '../support/reports.js';

const analyzeFiles = (files) => analyze(writeProject(files), { env: {} });

test('a decorator is ours under any alias, and through a barrel', async () => {
  const report = await analyzeFiles({
    'di.ts': `export { Service as Managed } from 'beanscope';`,
    'app.ts': `
      import * as spring from 'beanscope';
      import { Managed as M } from './di';
      @M() class Mailer {}
      @spring.SpringBootApplication() class App {}`,
  });

  expect(beanNames(report)).toEqual(['app', 'mailer']);
  expect(report.notes).toEqual([]);
});

test("another framework's decorator of the same name is not ours", async () => {
  const report = await analyzeFiles({
    'app.ts': `
      import { Component } from '@angular/core';
      import { SpringBootApplication } from 'beanscope';
      @Component({}) class Widget {}
      @SpringBootApplication() class App {}`,
  });

  expect(beanNames(report)).toEqual(['app']);
});

test.each([
  [
    'declares',
    `function Service() { return () => {}; } function SpringBootApplication() { return () => {}; }`,
  ],
  ['leaves unresolved', `import { Service, SpringBootApplication } from './missing';`],
])('a project that %s the decorators is read by name, and says so', async (_, prelude) => {
  const report = await analyzeFiles({
    'app.ts': `${prelude}
      @Service() class Mailer {}
      @SpringBootApplication() class App {}`,
  });

  expect(beanNames(report)).toEqual(['app', 'mailer']);
  expect(report.notes).toEqual([expect.stringContaining('by name')]);
});
