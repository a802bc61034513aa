// How time and memory grow from 2,000 to 20,000 beans.
import { rmSync } from 'node:fs';
import { generateProject } from './generate.js';
import { BEANS, compareProcesses, printTable } from './measure.js';

const SIZES = [2000, 20_000];
const ROUNDS = 3;

const rows = ['nest', 'spring'].flatMap((framework) => {
  const roots = SIZES.map((beans) => generateProject(framework, beans));
  try {
    return ['check', 'explain'].map((command) => {
      const [small, large] = compareProcesses(
        roots.map((cwd) => ({ args: [BEANS, command, '--no-cache'], cwd })),
        ROUNDS,
      );
      const growth = (key, digits) =>
        `${small[key].toFixed(digits)} → ${large[key].toFixed(digits)} (×${(large[key] / small[key]).toFixed(1)})`;
      return [framework, command, growth('wall', 1), growth('memory', 0)];
    });
  } finally {
    for (const root of roots) rmSync(root, { recursive: true });
  }
});
printTable(['', '', 'Wall s', 'Peak MB'], rows);
