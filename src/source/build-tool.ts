// Finds out from a package's own settings what builds it.
import type { CompilerSummary } from '../model/index.js';
import type { Project } from './project.js';
import { readJson } from './workspace.js';

export interface BuildTool {
  name: CompilerSummary['name'];
  reason: string;
  /** The tsconfig that the build uses, if it is not the project's own. */
  tsconfig?: string;
  /** SWC's settings, which take the place of the tsconfig's. */
  swc?: { modules?: string; decoratorMetadata?: boolean };
  /** The command of a bundler whose plug-ins decide what the output is. */
  bundler?: string;
}

/** Each is configured by code, which can hand decorators to any compiler. */
const BUNDLERS = new Set(['vite', 'tsup', 'tsdown', 'rollup', 'rspack', 'bun', 'ncc']);

/** The value at a path in parsed JSON. */
const at = (json: unknown, ...keys: string[]): unknown =>
  keys.reduce((value, key) => (Object(value) as Record<string, unknown>)[key], json);

/** `folder` holds the package's manifest. */
export function buildToolOf(project: Project, folder: string): BuildTool {
  const { host } = project;
  const commands = buildCommands(at(readJson(host, `${folder}/package.json`), 'scripts'));
  const argumentsOf = (program: string): string[] | undefined =>
    commands.find(([first]) => first === program)?.slice(1);
  const cli = at(readJson(host, `${folder}/nest-cli.json`), 'compilerOptions');
  const nest = argumentsOf('nest');
  const swcrc = readJson(host, `${folder}/.swcrc`);

  const builder =
    optionIn(nest, '-b', '--builder') ?? at(cli, 'builder', 'type') ?? at(cli, 'builder');
  if (builder === 'swc') {
    const swc = { modules: 'commonjs', decoratorMetadata: true, ...swcSettings(swcrc) };
    return { name: 'swc', reason: "the Nest CLI's builder is swc", swc };
  }
  if (argumentsOf('swc')) {
    const swc = { modules: 'es6', decoratorMetadata: false, ...swcSettings(swcrc) };
    return { name: 'swc', reason: 'the build script runs swc', swc };
  }
  if (argumentsOf('esbuild')) return { name: 'esbuild', reason: 'the build script runs esbuild' };

  const tsc = argumentsOf('tsc');
  const bundler = commands.map(([first = '']) => first).find((program) => BUNDLERS.has(program));
  const named =
    optionIn(nest, '-p', '--path') ??
    optionIn(tsc, '-p', '--project', '-b', '--build') ??
    at(cli, 'tsConfigPath') ??
    at(cli, 'builder', 'options', 'configPath') ??
    // Plain `tsc` reads tsconfig.json. The Nest CLI prefers this one.
    (tsc && !nest ? undefined : 'tsconfig.build.json');
  const path = typeof named === 'string' ? host.realpath(`${folder}/${named}`) : undefined;
  const tsconfig = path !== undefined && host.isFile(path) ? path : undefined;
  if (nest || (tsc && !bundler)) {
    return {
      name: 'tsc',
      reason: `the build script runs ${nest ? 'the Nest CLI' : 'tsc'}`,
      tsconfig,
    };
  }
  // A `.swcrc` alone may be there only for tests. It counts if nothing else would record types.
  if (swcSettings(swcrc).decoratorMetadata && !project.options.emitDecoratorMetadata) {
    return {
      name: 'swc',
      reason: 'only .swcrc turns decorator metadata on',
      swc: swcSettings(swcrc),
      bundler,
    };
  }
  return { name: 'tsc', reason: 'no other compiler is configured', tsconfig, bundler };
}

function swcSettings(swcrc: unknown): NonNullable<BuildTool['swc']> {
  const modules = at(swcrc, 'module', 'type');
  const decoratorMetadata = at(swcrc, 'jsc', 'transform', 'decoratorMetadata');
  return {
    ...(typeof modules === 'string' && { modules }),
    ...(typeof decoratorMetadata === 'boolean' && { decoratorMetadata }),
  };
}

/** Commands that only pass their arguments on to another program or script. */
const LAUNCHERS = new Set(['npx', 'npm', 'pnpm', 'yarn', 'run', 'exec', 'cross-env']);

/** The commands of the `build` script and of the scripts that it runs, each as a list of words. */
function buildCommands(scripts: unknown): string[][] {
  const names = new Set(['build']);
  const commands: string[][] = [];
  for (const name of names) {
    const script = at(scripts, name);
    if (typeof script !== 'string') continue;
    for (const command of script.split(/&&|\|\||;/)) {
      const words = command.trim().split(/\s+/);
      const start = words.findIndex((word) => !LAUNCHERS.has(word) && !/^\w+=/.test(word));
      const program = words[start] ?? '';
      if (start > 0 && typeof at(scripts, program) === 'string') names.add(program);
      commands.push(words.slice(start));
    }
  }
  return commands;
}

/** The value of an option, written as `-p file` or `--path=file`. */
function optionIn(words: string[] = [], ...names: string[]): string | undefined {
  const parts = words.flatMap((word) => (word.startsWith('-') ? word.split('=') : word));
  const index = parts.findIndex((part) => names.includes(part));
  return index < 0 ? undefined : parts[index + 1];
}
