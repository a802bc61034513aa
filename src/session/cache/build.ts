// Identifies the program that computes a result: this beanscope, its dependencies and Node.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resourceLimits } from 'node:worker_threads';
import { changeStamp, Host, upwards } from '../../host/index.js';
import compilerFile from '../../source/compiler-file.cjs';

const CODE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));

/** Changes with any build or installation, even one that keeps the version number. */
export function describeBuild(): string {
  const host = new Host();
  const manifest = join(CODE_FOLDER, '../package.json');
  const { dependencies } = JSON.parse(host.read(manifest).text ?? '{}') as {
    dependencies?: object;
  };
  const files = [
    manifest,
    compilerFile,
    ...codeIn(host, CODE_FOLDER),
    ...Object.keys(dependencies ?? {}).flatMap((name) => manifestOf(host, name) ?? []),
  ];
  return JSON.stringify([
    files.map((file) => [file, changeStamp(file)]),
    [process.version, process.platform, process.arch],
    // A worker thread has a larger stack, and so follows code that nests more deeply.
    [resourceLimits.stackSizeMb, process.execArgv.filter((flag) => /^--stack.size/.test(flag))],
    // Interpreted code can call `localeCompare`.
    new Intl.Collator().resolvedOptions().locale,
  ]);
}

function codeIn(host: Host, folder: string): string[] {
  const scripts = host.namesIn(folder, 'file').filter((name) => !/\.d\.c?ts$/.test(name));
  return [
    ...scripts.map((name) => join(folder, name)),
    ...host.namesIn(folder, 'folder').flatMap((name) => codeIn(host, join(folder, name))),
  ];
}

function manifestOf(host: Host, name: string): string | undefined {
  return [...upwards(CODE_FOLDER)]
    .map((folder) => join(folder, 'node_modules', name, 'package.json'))
    .find((file) => host.isFile(file));
}
