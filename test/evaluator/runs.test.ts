import { expect, test } from 'vitest';
import { Evaluator } from '../../src/evaluator/index.js';
import { Host } from '../../src/host/index.js';
import { Session } from '../../src/session/session.js';
import { Project, SourceCache } from '../../src/source/index.js';
import { springProject } from '../support/analyze.js';
import { writeProject } from '../support/project.js';
import { beanNames } from '../support/reports.js';

test('a branch that is open in one run does not undo the writes of another', () => {
  const root = writeProject({
    'main.ts': `import { visitOther } from 'other';
      let count = 0;
      export const next = () => (count += 1);
      export const branch = () => { if (Math.random() > 0.5) visitOther(count); };`,
  });
  const [project] = Project.open(root, new SourceCache(new Host()));
  const callIn = (run, name) =>
    run.valueOf(run.call(run.get(run.exportsOf(`${root}/main.ts`), name), undefined, []));
  const newRun = (invoke) => {
    const module = () => run.object([['visitOther', run.native('visitOther', { invoke })]]);
    const run = new Evaluator(project, { isModelled: (name) => name === 'other', module });
    return run;
  };
  const inner = newRun(() => undefined);
  const outer = newRun(() => void callIn(inner, 'next'));

  expect(callIn(inner, 'next')).toBe(1);
  callIn(outer, 'branch');

  expect(callIn(inner, 'next')).toBe(3);
  expect(callIn(outer, 'next')).toBe(1);
});

test("one application does not see what another's start-up changed", async () => {
  const application = (name) => `import { Once } from '../../lib/once';
    @SpringBootApplication() @Import(Once) class ${name} {}`;
  const root = springProject({
    'lib/once.ts': `class First implements Condition {
        static calls = 0;
        matches() { return (First.calls += 1) === 1; }
      }
      @Configuration() export class Once { @Bean() @Conditional(First) only() { return {}; } }`,
    'src/a/app.ts': application('A'),
    'src/b/app.ts': application('B'),
  });

  const { reports } = (await Session.open(root)).analyze({ env: {} }, 'check');

  expect(reports.map((report) => beanNames(report).includes('only'))).toEqual([true, true]);
});
