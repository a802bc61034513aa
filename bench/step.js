// How long `beans step` takes from a key to its frame, in a pseudo-terminal, on a long trace.
import { rmSync } from 'node:fs';
import { spawn } from '@lydell/node-pty';
import { generateProject } from './generate.js';
import { BEANS, median, printTable } from './measure.js';

/** Each takes three steps: it is registered, parsed and made. */
const BEAN_COUNT = 7000;
const PRESSES = 40;
/** ink ends each frame by ending the terminal's synchronised update. */
const END_OF_FRAME = '\u001B[?2026l';
const PAUSE_MILLISECONDS = 60;

const KEYS = {
  'right, left': ['\u001B[C', '\u001B[D'],
  'j, k': ['k', 'j'],
  '[, ]': ['[', ']'],
  'g, G': ['g', 'G'],
  'w, back': ['w', ' '],
};

async function measure(root, cols, rows) {
  const child = spawn(process.execPath, [BEANS, 'step', root, '--no-cache'], {
    cols,
    rows,
    env: { TERM: 'xterm-256color' },
  });
  let output = '';
  let onData = () => undefined;
  child.onData((data) => {
    output += data;
    onData();
  });
  const press = async (keys, until = END_OF_FRAME) => {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    output = '';
    const start = performance.now();
    child.write(keys);
    await new Promise((resolve) => (onData = () => output.includes(until) && resolve()));
    return performance.now() - start;
  };
  await press('', 'Timeline');
  const [, steps] = /step \d+(?:-\d+)?\/(\d+)/.exec(await press('j').then(() => output));
  const results = [];
  for (const [name, keys] of Object.entries(KEYS)) {
    // Far into the trace, with all of its longest parts unfolded and the registry full.
    await press('/service1x1\r');
    await press('G[[\u001B[C');
    const times = [];
    for (let index = 0; index < PRESSES; index += 1) times.push(await press(keys[index % 2]));
    results.push([
      `${cols}×${rows}`,
      steps,
      name,
      median(times).toFixed(0),
      Math.max(...times).toFixed(0),
    ]);
  }
  child.kill();
  return results;
}

const root = generateProject('spring', BEAN_COUNT);
try {
  const rows = [...(await measure(root, 80, 24)), ...(await measure(root, 160, 50))];
  printTable(['Window', 'Steps', 'Keys', 'Median ms', 'Slowest ms'], rows);
} finally {
  rmSync(root, { recursive: true });
}
