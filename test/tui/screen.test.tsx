import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { render } from 'ink-testing-library';
import stringWidth from 'string-width';
import { expect, onTestFinished, test, vi } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { App } from '../../src/tui/app.js';
import { Stepper } from '../../src/tui/stepper.js';
import { springProject } from '../support/analyze.js';
import { sample } from '../support/beans.js';
import { app } from '../support/run.js';

const loaderFor =
  (root) =>
  async ({ profiles, properties = {}, variables = {} } = {}) => ({
    report: await analyze(root, { profiles, properties, env: variables }),
    linesOf: (file) => readFileSync(join(root, file), 'utf8').split('\n'),
  });

async function show(root, size = { width: 80, height: 24 }) {
  const load = loaderFor(root);
  const screen = render(<Stepper first={await load()} load={load} size={size} />);
  onTestFinished(screen.unmount);
  /** Types the keys, and waits for a frame that has the text. */
  const type = async (keys, expected) => {
    for (const key of keys) screen.stdin.write(key);
    await vi.waitFor(() => expect(screen.lastFrame()).toMatch(expected), 10_000);
    return screen.lastFrame();
  };
  await type([], /Timeline/);
  return type;
}

test('a step shows its mark in the registry, its reason, its stack and its source', async () => {
  const type = await show(sample('zoo'));

  const frame = await type([...'/Tiger', '\r'], /step 25\/58/);

  expect(frame).toMatch(/›.*\+ register Tiger/);
  expect(frame).toMatch(/│ \+ Tiger/);
  expect(frame).toContain('Tiger is registered because App imports it.');
  expect(frame).toContain('App › @EnableAnimal → @Import › TigerSelector.selectImports() › Tiger');
  expect(frame).toContain('› 17 │ export class Tiger');
});

test('a condition shows its evidence, and w the whole answer', async () => {
  const type = await show(sample('shop'));

  await type([...'/smtp', '\r'], /mail\.host is not set/);

  expect(await type(['w'], /\[Why\]/)).toContain('Try: --profile prod');
});

test('another profile, or a variable in NestJS, shows what changed', async () => {
  const shop = await show(sample('shop'));
  const bookshelf = await show(sample('bookshelf'));

  expect(await shop([...'pprod', '\r'], /What changed/)).toMatch(
    /profiles: prod[^]*\+ cardGateway[^]*- pretendGateway/,
  );
  expect(await bookshelf([...'sCOVERS=on', '\r'], /What changed/)).toMatch(
    /\+ \w+ in CoversModule/,
  );
});

test('wide characters keep the rule between the panes straight', async () => {
  const name = '注文'.repeat(20);
  const type = await show(
    springProject(app(`@Component() class ${name} {} @Component('在庫') class Stock {}`)),
  );

  const lines = (await type([...'/在庫', '\r'], /step \d+\/\d+ *$/)).split('\n');

  const rules = lines.slice(2, 12).map((line) => stringWidth(line.slice(0, line.indexOf('│'))));
  expect(lines.join()).toContain('注文');
  expect(new Set(rules)).toEqual(new Set([50]));
  expect(lines).toHaveLength(23);
  expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(80);
});

test('it shows progress while it loads', async () => {
  const load = (_, onProgress) => new Promise(() => onProgress(1200));
  const screen = render(<App load={load} size={{ width: 80, height: 24 }} />);
  onTestFinished(screen.unmount);

  await vi.waitFor(() => expect(screen.lastFrame()).toContain('Analysing: 1200 files read'));
});
