// Times whole processes side by side: `npm run bench -- [checkout] [--entry src/main.ts] [--rounds 5]`.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { generateProject } from './generate.js';
import { BEANS, compareProcesses, fromHere, printTable } from './measure.js';

const GENERATED_BEANS = 2000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    entry: { type: 'string', default: 'src/main.ts' },
    rounds: { type: 'string', default: '5' },
  },
});

function compare(title, cwd) {
  const { entry, rounds } = values;
  // These flags only silence its output. By default it also follows imports of types.
  const dpdm = [
    fromHere('../node_modules/dpdm/lib/bin/dpdm.js'),
    '--no-tree',
    '--no-warning',
    '--no-progress',
    entry,
  ];
  const bareParse = fromHere('bare-parse.js');
  const tools = {
    'beans check': [BEANS, 'check'],
    dpdm,
    'dpdm --transform': [...dpdm, '--transform'],
    madge: [
      fromHere('../node_modules/madge/bin/cli.js'),
      '--circular',
      '--no-spinner',
      '--extensions',
      'ts',
      '--ts-config',
      'tsconfig.json',
      entry,
    ],
    'bare parse': [bareParse],
  };
  const results = compareProcesses(
    Object.values(tools).map((args) => ({ args, cwd })),
    Number(rounds),
  );
  const rows = Object.keys(tools).map((name, index) => {
    const { wall, cpu, memory } = results[index];
    return [
      name,
      wall.toFixed(2),
      cpu.toFixed(2),
      memory.toFixed(0),
      (results[0].wall / wall).toFixed(2),
    ];
  });
  const files = execFileSync(process.execPath, [bareParse], { cwd, encoding: 'utf8' }).trim();
  console.log(`${title}: ${files} source files, median of ${rounds}`);
  printTable(['', 'Wall s', 'CPU s', 'Peak MB', 'beans ÷ it'], rows);
}

// npm runs a script in the package's folder, and says where it was called.
for (const checkout of positionals) {
  compare(checkout, resolve(process.env.INIT_CWD ?? '.', checkout));
}
if (positionals.length === 0) {
  const root = generateProject('nest', GENERATED_BEANS);
  try {
    compare(`A generated NestJS project of ${GENERATED_BEANS} beans`, root);
  } finally {
    rmSync(root, { recursive: true });
  }
}
