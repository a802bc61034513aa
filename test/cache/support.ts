import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/beans.js';
import { writeFolder } from '../support/project.js';

export const BEANS = join(ROOT, 'bin/beans.js');
export const PRELOAD = ['--require', join(import.meta.dirname, 'report-compiler.cjs')];

/** A user with an empty cache folder. */
export function newUser() {
  const home = writeFolder({});
  const folder = join(home, 'beanscope');
  const variables = { XDG_CACHE_HOME: home };
  return {
    folder,
    variables,
    files: () => readdirSync(folder).map((name) => join(folder, name)),
    beans: (args: string[], env = {}, cwd = ROOT) => runBeans(args, { ...variables, ...env }, cwd),
  };
}

export function runBeans(args: string[], env, cwd = ROOT, script = BEANS) {
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    [...PRELOAD, script, ...args],
    { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'], timeout: 120_000 },
  );
  return { answer: { status, stdout, stderr }, loadedCompiler: JSON.parse(output[3]) };
}
