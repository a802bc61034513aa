// Finds the ways in which a package runs Jest or Vitest: its scripts, then the usual config files.
import { posix } from 'node:path';
import type { Host } from '../../../../host/index.js';
import type { UnknownCause } from '../../../../model/index.js';
import {
  assignmentsIn,
  commandsOf,
  optionIn,
  readJson,
  scriptsIn,
} from '../../../../source/index.js';
import type { Command } from '../../../../source/index.js';
import type { Invocation } from './test-setup.js';

type Runner = Invocation['runner'];

const RUNNERS: Runner[] = ['jest', 'vitest'];
const EXTENSIONS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'];
const CONFIG_NAMES = { jest: ['jest.config'], vitest: ['vitest.config', 'vite.config'] };
/** The Nest CLI puts this file in every new project. */
const END_TO_END_CONFIG = 'test/jest-e2e.json';

/** The first existing file among `name.js`, `name.ts` and so on. */
export const configNamed = (host: Host, name: string): string | undefined =>
  EXTENSIONS.map((extension) => `${name}.${extension}`).find((file) => host.isFile(file));

/** The config file that a runner takes for a path, which is a folder or the file itself. */
export function configAt(host: Host, runner: Runner, path: string): string | undefined {
  if (host.isFile(path)) return path;
  const manifest = `${path}/package.json`;
  const file = CONFIG_NAMES[runner]
    .map((name) => configNamed(host, `${path}/${name}`))
    .find(Boolean);
  return file ?? (runner === 'jest' && readJson(host, manifest)?.jest ? manifest : undefined);
}

export function invocationsIn(host: Host, folder: string): Invocation[] {
  const scripts = scriptsIn(host, folder);
  const names = ['test', ...Object.keys(scripts)];
  const scripted = commandsOf(scripts, names).flatMap((each) => invocationsBy(host, folder, each));
  const usual = (runner: Runner, configFile: string | undefined): Invocation[] => {
    const variables = { values: new Map(), others: undefined };
    const isThere = configFile !== undefined && host.isFile(configFile);
    return isThere ? [{ runner, workingFolder: folder, configFile, variables }] : [];
  };
  const all = [
    ...scripted,
    ...usual('jest', configAt(host, 'jest', folder)),
    ...usual('jest', `${folder}/${END_TO_END_CONFIG}`),
    ...usual('vitest', configNamed(host, `${folder}/vitest.config`)),
  ];
  const isSame = (a: Invocation, b: Invocation): boolean =>
    a.runner === b.runner && a.configFile === b.configFile;
  return all.filter((each, index) => all.findIndex((other) => isSame(each, other)) === index);
}

function invocationsBy(host: Host, folder: string, { words, prefix }: Command): Invocation[] {
  const programs = words.map((word) => posix.basename(word).replace(/\.m?js$/, ''));
  const index = programs.findIndex((program) => RUNNERS.some((runner) => runner === program));
  const runner = RUNNERS.find((each) => each === programs[index]);
  if (!runner) return [];
  const args = words.slice(index + 1);
  const variables = {
    values: new Map(Object.entries(assignmentsIn([...prefix, ...words.slice(0, index)]))),
    others: launcherOf(words.slice(0, index)),
  };
  const named = optionIn(args, '--config', '-c') ?? optionIn(args, '--projects') ?? '.';
  const configFile = configAt(host, runner, host.realpath(posix.resolve(folder, named)));
  if (!configFile && named !== '.') return [];
  return [{ runner, workingFolder: folder, configFile, variables }];
}

/** A program that starts the runner, such as `env-cmd`, may set any variable. */
function launcherOf(words: string[]): UnknownCause | undefined {
  const [program] = words;
  const isPlainNode = program === 'node' && !words.some((word) => word.startsWith('--env-file'));
  if (program === undefined || isPlainNode) return undefined;
  return {
    reason: 'run-time',
    message: `the test script runs ${program}, which may set variables`,
  };
}
