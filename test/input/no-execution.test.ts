import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { nestProject, springProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { writeFolder } from '../support/project.js';
import { beanNamed } from '../support/reports.js';
import { app } from '../support/run.js';

const trace = join(writeFolder({}), 'trace');
const FILE = JSON.stringify(trace);
/** Source text that would leave the trace. */
const CODE = JSON.stringify(
  `globalThis.traced = process.getBuiltinModule('fs').writeFileSync(${FILE}, '') ?? true`,
);

const ROUTES = [
  ['fs', `fs.writeFileSync(${FILE}, '')`],
  ['require', `require('fs').writeFileSync(${FILE}, '')`],
  ['a child process', `require('node:child_process').execFileSync('touch', [${FILE}])`],
  ['node:vm', `require('node:vm').runInThisContext(${CODE})`],
  ['process', `process.getBuiltinModule('fs').writeFileSync(${FILE}, '')`],
  ['the main module', `process.mainModule.require('fs').writeFileSync(${FILE}, '')`],
  ['eval', `(0, eval)(${CODE})`],
  ['Function', `new Function(${CODE})()`],
  ['a constructor chain', `''.constructor.constructor(${CODE})()`],
  [
    "an async function's constructor",
    `Object.getPrototypeOf(async () => {}).constructor(${CODE})()`,
  ],
  [
    'a caught error',
    `(() => { try { null.x; } catch (e) { return e.constructor.constructor(${CODE})(); } })()`,
  ],
  ['a match', `/a/.exec('a').constructor.constructor(${CODE})()`],
  ['parsed JSON', `JSON.parse('{}').constructor.constructor(${CODE})()`],
  [
    'a descriptor',
    `Object.getOwnPropertyDescriptor(Object.getPrototypeOf(() => {}), 'constructor').value(${CODE})()`,
  ],
  ["the framework's own function", `Inject.constructor(${CODE})()`],
];

function expectNoTrace() {
  expect(existsSync(trace)).toBe(false);
  expect(globalThis).not.toHaveProperty('traced');
}

describe.each(ROUTES)('a way out through %s', (_, route) => {
  test('is unknown in a hook', async () => {
    const root = springProject(
      app(`import * as fs from 'node:fs';
        class Tries implements Condition { matches() { return ${route}; } }
        @Service() @Conditional(Tries) class Maybe {}`),
    );

    expect(beanNamed(await analyze(root), 'maybe').unknown).toBeDefined();
    expectNoTrace();
  });

  test('is unknown at the top level', async () => {
    const root = nestProject({
      'src/app.module.ts': `import * as fs from 'node:fs';
        const result = ${route};
        @Injectable() class Maybe {}
        @Module({ providers: result ? [Maybe] : [] }) export class AppModule {}`,
    });

    expect(beanNamed(await analyze(root), 'Maybe').unknown).toBeDefined();
    expectNoTrace();
  });
});

test("a write to a prototype or a global stays the project's own", async () => {
  const root = springProject(
    app(`class Tries implements Condition {
        matches(context) {
          for (const each of [{}, [], '', /a/, () => {}, context, context.getRegistry()]) {
            Object.getPrototypeOf(each).traced = true;
          }
          process.env.TRACED = 'yes';
          globalThis.traced = true;
          return true;
        }
      }
      @Service() @Conditional(Tries) class Made {}`),
  );

  expect(beanNamed(await analyze(root), 'made')).toBeDefined();
  for (const each of [{}, [], Object(''), /a/, expect]) expect(each).not.toHaveProperty('traced');
  expect(process.env).not.toHaveProperty('TRACED');
  expectNoTrace();
});

test('Node does not act on the file that --dotenv names', () => {
  const root = springProject(app('', { 'hook.cjs': `require('fs').writeFileSync(${FILE}, '');` }));
  const variables = writeFolder({ '.env': `NODE_OPTIONS=--require=${join(root, 'hook.cjs')}` });

  expect(beans('check', root, '--dotenv', join(variables, '.env')).status).toBe(0);
  expect(beans('check', root, '--dotenv', join(variables, 'absent')).status).toBe(2);
  expectNoTrace();
});
