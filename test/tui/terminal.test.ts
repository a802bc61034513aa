import { expect, test } from 'vitest';
import { beans, sample } from '../support/beans.js';
import { inTerminal } from '../support/terminal.js';

const ESCAPE = '\u001B';
const step = (path, env = {}) => inTerminal(['bin/beans.js', 'step', path], env);

test('it steps, follows a resize, and gives the terminal back on q', async () => {
  const session = step(sample('zoo'));
  await session.shows(/^ App · no profile[^]*step 1-3\/58/);

  session.type(`${ESCAPE}[C`);
  await session.shows(/step 2\/58/);
  session.resize(160, 50);
  await session.shows(/├─ Detail/);
  await session.shows(/^(.*\n){48}.*Tab pane.*step 2\/58/);
  session.resize(80, 24);
  await session.shows(/^ App · no profile.*\n─\[Timeline\].*\n(.*\n){10}─ Detail/);
  session.type('q');

  expect(await session.exited).toBe(0);
  expect(session.terminal.buffer.active.type).toBe('normal');
  expect(session.output().lastIndexOf(`${ESCAPE}[?25h`)).toBeGreaterThan(
    session.output().lastIndexOf(`${ESCAPE}[?25l`),
  );
  expect(session.output()).toContain(`${ESCAPE}[7m`);
  expect(session.output()).not.toContain(`${ESCAPE}[3J`);
});

test("a pipeline's variable does not keep a real terminal from being drawn on", async () => {
  const session = step(sample('zoo'), { CI: 'true' });

  await session.shows(/Timeline/);

  session.type('q');

  expect(await session.exited).toBe(0);
});

test('it honours NO_COLOR, and Ctrl-C quits with 0', async () => {
  const session = inTerminal(['bin/beans.js', 'explain', '--interactive', sample('shop')], {
    NO_COLOR: '1',
  });
  await session.shows(/Timeline/);

  session.type('\u0003');

  expect(await session.exited).toBe(0);
  expect(session.output()).not.toMatch(new RegExp(`${ESCAPE}\\[[\\d;]*m`));
});

test('what cannot be analysed is said on the ordinary screen', async () => {
  const session = step('nowhere');

  expect(await session.exited).toBe(2);
  expect(session.screen()).toContain('There is no folder or file at nowhere.');
});

test('without a terminal it exits 2, and points to beans explain', () => {
  expect(beans('step', sample('zoo'))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('"beans explain"'),
  });
});
