// What packages are told about the machine. They use it to choose between implementations that behave
// alike, so one typical answer serves. The project's own code may mean a difference, and gets unknowns.
import { defineGetter, fromHost } from '../builtins/define.js';
import type { Run } from '../run/run.js';
import { Unknown, type ObjectValue, type Value } from '../values/index.js';

const NODE_VERSION = '24.11.0';

/** A name that no file has. Configuration packages look for a file that is named after the machine. */
export const HOST_NAME = 'unnamed-host';

const PROCESS = {
  platform: 'linux',
  version: `v${NODE_VERSION}`,
  versions: { node: NODE_VERSION },
  browser: undefined,
  type: undefined,
};

/** `typical` while a package's code is running, and otherwise an unknown. */
export function forPackages(run: Run, what: string, typical: unknown): Value {
  if (run.paths.inPackage !== undefined) return fromHost(run, typical);
  return new Unknown(run.cursor.cause('run-time', `${what} depends on the machine`));
}

export function describeMachine(run: Run, process: ObjectValue): void {
  for (const [key, typical] of Object.entries(PROCESS)) {
    defineGetter(run, process, key, () => forPackages(run, `process.${key}`, typical));
  }
}
