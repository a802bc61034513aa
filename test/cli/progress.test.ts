import { expect, test } from 'vitest';
import { springProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { app } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';

/** Each of its patterns is given up on after a second, on any machine. */
const slowProject = () =>
  springProject(
    app(`
      const first = [1].map(() => /(a+)+$/.test('a'.repeat(60) + '!'));
      const second = [1].map(() => /(a+)+$/.test('a'.repeat(60) + '!'));`),
  );

test('long work shows progress in a terminal, and wipes it', async () => {
  const { exited, output, screen } = inTerminal(['bin/beans.js', 'check', slowProject()]);

  expect(await exited).toBe(0);
  expect(output()).toContain('Analysing: 1 file read');
  expect(screen().trim()).toBe('✓ Checked App (1 bean): no problems.');
});

test('a pipe gets none', () => {
  expect(beans('check', slowProject()).stderr).toBe('');
});
