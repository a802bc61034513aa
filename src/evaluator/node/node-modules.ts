// The parts of Node that loading an application needs: `.env` files, paths and unique ids.
import path from 'node:path';
import { isInside, toPosix, type Host } from '../../host/index.js';
import type { Evaluator } from '../evaluator.js';
import { Unknown, type NativeBehaviour, type ObjectValue, type Value } from '../values/index.js';

const ENV_FILE = /(^|[.-])env($|[.-])/;
const CODE_FILE = /\.([cm]?[jt]s|json)$/;

type Functions = Record<string, (args: Value[]) => Value>;

export const NODE_MODULES = new Set(['fs', 'path', 'crypto']);

export function nodeModule(
  evaluator: Evaluator,
  name: string,
  workingFolder: string,
  randomUUID: () => string,
): ObjectValue {
  const cause = {
    reason: 'run-time',
    message: `node:${name} is available only at run time`,
  } as const;
  const unknownFunction = new Unknown(cause);
  const unknown = (args: Value[]): Value =>
    evaluator.invoke(args.find((each) => each instanceof Unknown) ?? unknownFunction, args);
  const functions: Record<string, Functions> = {
    fs: fileFunctions(evaluator, workingFolder, unknown),
    path: pathFunctions(workingFolder, unknown),
    crypto: { randomUUID },
  };
  return evaluator.adopt(() => {
    const exports = evaluator.object([['__esModule', true]]);
    for (const [key, perform] of Object.entries(functions[name] ?? {})) {
      const behaviour: NativeBehaviour = { invoke: (_, args) => perform(args) };
      exports.put(key, evaluator.native(key, behaviour));
    }
    exports.put('default', exports);
    exports.unknownProperties = cause;
    return exports;
  });
}

/** Models read-only access to the project's environment files. Any other file is unknown. */
function fileFunctions(
  evaluator: Evaluator,
  workingFolder: string,
  unknown: Functions[string],
): Functions {
  const { host } = evaluator.project;
  const envFile = (given: Value): string | undefined => {
    if (typeof given !== 'string') return undefined;
    const file = host.realpath(path.resolve(workingFolder, given));
    const name = path.basename(file);
    const isInProject = [workingFolder, evaluator.project.base].some((folder) =>
      isInside(folder, file),
    );
    // Two cases outside the project are allowed. A missing file has no contents to leak, and a
    // monorepo keeps its `.env` in a parent folder, beside a `package.json`.
    return ENV_FILE.test(name) &&
      !CODE_FILE.test(name) &&
      (isInProject || !host.isFile(file) || isInRepository(host, file, workingFolder))
      ? file
      : undefined;
  };
  return {
    existsSync: (args) => {
      const file = envFile(args[0]);
      return file === undefined ? unknown(args) : host.isFile(file);
    },
    readFileSync: (args) => {
      const file = envFile(args[0]);
      if (file === undefined) return unknown(args);
      if (host.isFile(file)) return evaluator.project.text(file) ?? unknown(args);
      throw evaluator.exception(`ENOENT: no such file or directory, open '${String(args[0])}'`);
    },
  };
}

function isInRepository(host: Host, file: string, workingFolder: string): boolean {
  const folder = path.dirname(file);
  return isInside(folder, workingFolder) && host.isFile(`${folder}/package.json`);
}

function pathFunctions(workingFolder: string, unknown: Functions[string]): Functions {
  const onText =
    (perform: (...parts: string[]) => string | boolean): Functions[string] =>
    (args) => {
      if (args.length === 0 || !args.every((each) => typeof each === 'string')) {
        return unknown(args);
      }
      const result = perform(...args);
      return typeof result === 'string' ? toPosix(result) : result;
    };
  return {
    join: onText(path.join),
    resolve: onText((...parts) => path.resolve(workingFolder, ...parts)),
    dirname: onText(path.dirname),
    isAbsolute: onText(path.isAbsolute),
  };
}
