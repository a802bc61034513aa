// How long `beans check --watch` takes from a saved edit to its answer:
// `npm run bench:watch -- [file of a checkout]`. The file is edited, and then put back.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { generateProject } from './generate.js';
import { BEANS, median, printTable } from './measure.js';

const GENERATED_BEANS = 2000;
const EDITS = 20;
const PAUSE_MILLISECONDS = 2000;
const FIRST_PAUSE_MILLISECONDS = 4000;

async function measure(file) {
  const original = readFileSync(file, 'utf8');
  const child = spawn(process.execPath, [BEANS, 'check', '--watch', resolve(file, '..')], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const times = [];
  try {
    // Its one line on standard error follows each answer.
    await once(child.stderr, 'data');
    await pause(FIRST_PAUSE_MILLISECONDS);
    for (let edit = 0; edit < EDITS; edit += 1) {
      await pause(PAUSE_MILLISECONDS);
      const start = performance.now();
      writeFileSync(file, `export const edit = ${edit};\n${original}`);
      await once(child.stderr, 'data');
      times.push(performance.now() - start);
    }
  } finally {
    child.kill();
    writeFileSync(file, original);
  }
  const figures = [times[0], median(times), Math.max(...times)].map((time) => time.toFixed(0));
  printTable(['Edits', 'First ms', 'Median ms', 'Slowest ms'], [[EDITS, ...figures]]);
}

const [given] = process.argv.slice(2);
if (given) {
  await measure(resolve(process.env.INIT_CWD ?? '.', given));
} else {
  const root = generateProject('nest', GENERATED_BEANS);
  await measure(`${root}/src/app.module.ts`).finally(() => rmSync(root, { recursive: true }));
}
