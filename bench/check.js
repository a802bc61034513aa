// Times whole processes side by side, and holds them against the speed targets:
// `npm run bench -- [large checkout] [typical checkout] [--entry src/main.ts] [--rounds 5]`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { generateProject } from './generate.js';
import { BEANS, compareProcesses, fromHere, measureProcess, printTable } from './measure.js';

const GENERATED_BEANS = 2000;
const BARE_PARSE = fromHere('bare-parse.js');

const COLD = 'check --no-cache';
const MISS = 'check, cache miss';
const HIT = 'check again';
const EXPLAIN_HIT = 'explain again';

/** The targets of an application with at least this many source files, and of a smaller one. */
const LARGE_FILES = 1000;
const TARGETS = {
  large: [
    { command: HIT, ratio: 0.2 },
    { command: EXPLAIN_HIT, ratio: 0.2 },
    { command: COLD, ratio: 0.8 },
    { command: COLD, megabytes: 400 },
  ],
  typical: [{ command: COLD, ratio: 1.5 }],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    entry: { type: 'string', default: 'src/main.ts' },
    rounds: { type: 'string', default: '5' },
  },
});

function beansCommands(cache) {
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  let misses = 0;
  return {
    [COLD]: { args: [BEANS, 'check', '--no-cache'] },
    // A new secret is a miss, as an edit is: the inputs are compared, and the result is stored.
    [MISS]: {
      get args() {
        misses += 1;
        return [BEANS, 'check', '--env', `BENCHMARK_TOKEN=miss-${misses}`];
      },
      env,
    },
    [HIT]: { args: [BEANS, 'check'], env },
    [EXPLAIN_HIT]: { args: [BEANS, 'explain'], env },
  };
}

function peerCommands(entry) {
  // These flags only silence its output. By default it also follows imports of types.
  const dpdm = [
    fromHere('../node_modules/dpdm/lib/bin/dpdm.js'),
    ...['--no-tree', '--no-warning', '--no-progress', entry],
  ];
  const madge = [
    fromHere('../node_modules/madge/bin/cli.js'),
    ...['--circular', '--no-spinner', '--extensions', 'ts', '--ts-config', 'tsconfig.json', entry],
  ];
  return {
    dpdm: { args: dpdm },
    'dpdm --transform': { args: [...dpdm, '--transform'] },
    madge: { args: madge },
    'bare parse': { args: [BARE_PARSE] },
  };
}

/** The medians of each command, by its name. */
function measure(cwd) {
  const cache = mkdtempSync(join(tmpdir(), 'beanscope-bench-'));
  try {
    const commands = { ...beansCommands(cache), ...peerCommands(values.entry) };
    for (const command of Object.values(commands)) command.cwd = cwd;
    for (const name of [HIT, EXPLAIN_HIT]) measureProcess(commands[name]);
    const results = compareProcesses(Object.values(commands), Number(values.rounds));
    return Object.fromEntries(Object.keys(commands).map((name, index) => [name, results[index]]));
  } finally {
    rmSync(cache, { recursive: true });
  }
}

function printMeasurements(results) {
  const peers = [results.dpdm, results['dpdm --transform']];
  const rows = Object.entries(results).map(([name, { wall, cpu, memory }]) => [
    name,
    wall.toFixed(2),
    cpu.toFixed(2),
    memory.toFixed(0),
    ...peers.map((peer) => (wall / peer.wall).toFixed(2)),
  ]);
  printTable(['', 'Wall s', 'CPU s', 'Peak MB', '÷ dpdm', '÷ --transform'], rows);
}

function printTargets(size, results) {
  const rows = TARGETS[size].map(({ command, ratio, megabytes }) => {
    const { wall, memory } = results[command];
    const [unit, measured, limit, digits] = ratio
      ? ['÷ dpdm', wall / results.dpdm.wall, ratio, 2]
      : ['peak MB', memory, megabytes, 0];
    const verdict = measured <= limit ? 'met' : 'missed';
    return [`${command}, ${unit}`, measured.toFixed(digits), limit, verdict];
  });
  printTable([`Targets, ${size} application`, 'Measured', 'At most', ''], rows);
}

function compare(title, cwd) {
  const results = measure(cwd);
  const files = Number(execFileSync(process.execPath, [BARE_PARSE], { cwd, encoding: 'utf8' }));
  console.log(`${title}: ${files} source files, median of ${values.rounds}`);
  printMeasurements(results);
  return { results, size: files >= LARGE_FILES ? 'large' : 'typical' };
}

// npm runs a script in the package's folder, and says where it was called.
for (const checkout of positionals) {
  const { results, size } = compare(checkout, resolve(process.env.INIT_CWD ?? '.', checkout));
  printTargets(size, results);
}
if (positionals.length === 0) {
  const root = generateProject('nest', GENERATED_BEANS);
  try {
    compare(`A generated NestJS project of ${GENERATED_BEANS} beans`, root);
  } finally {
    rmSync(root, { recursive: true });
  }
}
