// `node:path`. Paths are POSIX paths on every system, as the host's are.
import { posix } from 'node:path';
import { fromHost, type Method, type Methods } from '../builtins/define.js';
import { known, onHost } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import { isPrimitive } from '../values/index.js';
import type { WorkingFolder } from './working-folder.js';

export const SEPARATORS = { sep: posix.sep, delimiter: posix.delimiter };

export function pathFunctions(run: Run, workingFolder: WorkingFolder): Methods {
  // The host's own `resolve` and `relative` would start from beanscope's working folder.
  const resolve = (...parts: string[]): string => workingFolder.resolve(...parts);
  const relative = (from: string, to: string): string => posix.relative(resolve(from), resolve(to));
  const { basename, dirname, extname, isAbsolute, join, normalize, parse } = posix;
  const all = { basename, dirname, extname, isAbsolute, join, normalize, parse, relative, resolve };
  const methods = Object.entries(all).map(([name, perform]): [string, Method] => [
    name,
    (_, args) => {
      // The host raises Node's own error for an argument that is not a string.
      const parts = args.map((each) => (isPrimitive(known(each)) ? each : {}));
      return fromHost(
        run,
        onHost(run, () => Reflect.apply(perform, undefined, parts)),
      );
    },
  ]);
  return Object.fromEntries(methods);
}
