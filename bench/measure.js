import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import Table from 'cli-table3';

export const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));
export const BEANS = fromHere('../bin/beans.js');

export const median = (numbers) =>
  numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Runs one whole Node process, and gives its seconds and its peak memory in MB. */
export function measureProcess({ args, cwd, env }) {
  const start = performance.now();
  const { status, stderr, output } = spawnSync(
    process.execPath,
    ['--require', fromHere('report-usage.cjs'), ...args],
    {
      cwd,
      env,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      maxBuffer: Infinity,
    },
  );
  const wall = (performance.now() - start) / 1000;
  // A checker exits 1 for what it finds.
  if (status > 1 || output[3].length === 0) throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3].toString());
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS / 1024 };
}

/** The medians of several rounds. The commands take turns, so that a busy machine slows them all equally. */
export function compareProcesses(commands, rounds) {
  const runs = commands.map(() => []);
  for (let round = 0; round < rounds; round += 1) {
    commands.forEach((command, index) => runs[index].push(measureProcess(command)));
  }
  const middle = (all, key) => median(all.map((run) => run[key]));
  return runs.map((all) => ({
    wall: middle(all, 'wall'),
    cpu: middle(all, 'cpu'),
    memory: middle(all, 'memory'),
  }));
}

export function printTable(head, rows) {
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  table.push(...rows);
  console.log(table.toString());
}
