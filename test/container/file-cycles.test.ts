// Import cycles in Spring's vocabulary: what `check` says is held against what `run` does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { springProject } from '../support/analyze.js';
import { errorCodes } from '../support/reports.js';
import { app, runFolder } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const FILES = app('', {
  'src/audit.ts': `import { Orders } from './orders';
    export class Base {}
    @Service() export class Audit { make() { return new Orders(); } }`,
  'src/orders.ts': `import { Base } from './audit';
    @Service() export class Orders extends Base {}`,
});

test('a cycle that breaks start-up is drawn by both check and run', async () => {
  const root = springProject(FILES);
  const expected = {
    code: 'undefined-import',
    severity: 'error',
    location: { file: 'src/orders.ts' },
    ring: [{ from: 'src/audit.ts' }, { from: 'src/orders.ts' }],
  };

  expect((await analyze(root)).problems).toMatchObject([expected]);
  await expect(runFolder(root)).rejects.toMatchObject({ problem: expected });
});

test('the same cycle is harmless if the container enters it from the other side', async () => {
  const root = springProject({ ...FILES, ...app("import './orders';") });

  const { problems } = await analyze(root, { rules: { 'file-cycle': 'error' } });

  expect(problems).toMatchObject([{ code: 'file-cycle', severity: 'error' }]);
  await (await runFolder(root)).close();
});

test('an undefined that a constant keeps is a warning', async () => {
  const orders =
    "import { Base } from './audit'; export const KINDS = [Base]; export class Orders {}";

  const { problems } = await analyze(springProject({ ...FILES, 'src/orders.ts': orders }));

  expect(problems).toMatchObject([{ code: 'undefined-import', severity: 'warning' }]);
});

const COUNT = 4;
const use = fc.record({
  target: fc.nat(COUNT - 1),
  how: fc.constantFrom('extends', 'extends', 'method', 'type', 'static'),
});
const file = fc.record({
  uses: fc.uniqueArray(use, { minLength: 1, maxLength: 2, selector: ({ target }) => target }),
  trait: fc.constantFrom('', '', '@Lazy()', "@Profile('off')"),
});

function sourceOf({ uses, trait }, index) {
  const others = uses.filter(({ target }) => target !== index);
  const base = others.find(({ how }) => how === 'extends');
  const members = others.map(({ target, how }) => {
    if (how === 'method') return `make${target}() { return new Base${target}(); }`;
    return how === 'static'
      ? `static shared${target} = new Base${target}();`
      : `kept${target}?: Base${target};`;
  });
  return `${others.map(({ target }) => `import { Base${target} } from './f${target}';`).join('\n')}
    export class Base${index} {}
    @Service() ${trait} export class S${index} ${base ? `extends Base${base.target}` : ''} { ${members.join('\n')} }`;
}

test('generated cycles stop the container exactly when the report has an error', async () => {
  const outcomes = [];
  const compare = async (files) => {
    const root = springProject(
      app(
        '',
        Object.fromEntries(files.map((each, index) => [`src/f${index}.ts`, sourceOf(each, index)])),
      ),
    );

    const started = await runFolder(root).then(
      (context) => context.close(),
      (error) => error.problem.code,
    );

    expect([...new Set(errorCodes(await analyze(root, { env: {} })))]).toEqual(
      started ? [started] : [],
    );
    outcomes.push(started);
  };

  await fc.assert(
    fc.asyncProperty(fc.array(file, { minLength: COUNT, maxLength: COUNT }), compare),
    seeded(80),
  );

  expect(outcomes.filter(Boolean).length).toBeGreaterThan(10);
  expect(outcomes.filter((each) => !each).length).toBeGreaterThan(10);
}, 600_000);
