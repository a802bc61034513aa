// Finds out from a package's own settings what builds it.
import type { CompilerChoice, CompilerSummary } from '../model/index.js';
import type { Project } from './project.js';
import { commandsOf, optionIn, scriptsIn } from './scripts.js';
import { at, readJson } from './workspace.js';

export interface BuildTool {
  name: CompilerSummary['name'];
  reason: string;
  /** The tsconfig that the build uses, if it is not the project's own. */
  tsconfig?: string;
  /** SWC's settings, which take the place of the tsconfig's. */
  swc?: { modules?: string; decoratorMetadata?: boolean };
  /** The command of a bundler whose plug-ins decide what the output is. */
  bundler?: string;
  /** Compiler options that override the tsconfig's, in the form of a tsconfig. */
  compilerOptions?: Record<string, unknown>;
  /** Set if it compiles each file on its own, although it is `tsc`. */
  isTranspileOnly?: boolean;
  /** Set if a test runner links the files as Vite does, whatever compiles them. */
  isLinkedByVite?: boolean;
}

/** How a test runner or a container builds the project, where that differs from the project's own build. */
export interface RunnerBuild {
  tool: BuildTool;
  choice: CompilerChoice;
  /** The specifiers to try in place of an import's own, as Jest's `moduleNameMapper` gives them. */
  redirect(specifier: string): string[];
}

/** Each is configured by code, which can hand decorators to any compiler. */
const BUNDLERS = new Set(['vite', 'tsup', 'tsdown', 'rollup', 'rspack', 'bun', 'ncc']);

/** `folder` holds the package's manifest. */
export function buildToolOf(project: Project, folder: string): BuildTool {
  const { host } = project;
  const commands = commandsOf(scriptsIn(host, folder), ['build']).map(({ words }) => words);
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

export function swcSettings(swcrc: unknown): NonNullable<BuildTool['swc']> {
  const modules = at(swcrc, 'module', 'type');
  const decoratorMetadata = at(swcrc, 'jsc', 'transform', 'decoratorMetadata');
  return {
    ...(typeof modules === 'string' && { modules }),
    ...(typeof decoratorMetadata === 'boolean' && { decoratorMetadata }),
  };
}
