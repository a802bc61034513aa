import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** A process that hangs would otherwise hang the test run, which cannot interrupt it. */
const HANG_MILLISECONDS = 120_000;

export const sample = (name: string) => join(ROOT, 'sample-projects', name);

/** Runs Node from the project's root, with no variables but those given. */
export function node(args: string[], env = {}) {
  const options = {
    cwd: ROOT,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: HANG_MILLISECONDS,
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  return { status, stdout, stderr };
}

export const beans = (...args: string[]) => node(['bin/beans.js', ...args]);
