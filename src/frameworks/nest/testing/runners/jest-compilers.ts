// What each of Jest's transformers compiles TypeScript to.
import type { UnknownCause } from '../../../../model/index.js';
import {
  at,
  packageFolderOf,
  packageNameOf,
  readJson,
  swcSettings,
} from '../../../../source/index.js';
import type { RunnerBuild } from '../../../../source/index.js';
import {
  isConfig,
  listOf,
  stringsOf,
  unknownIn,
  type Config,
  type ConfigLoader,
} from './config-loader.js';

type Compiler = Omit<RunnerBuild, 'redirect'> & { uncertainty?: UnknownCause };

/** `transformer` is an entry of `transform`: a name, or a name and options. */
export function jestCompiler(
  { project, invocation }: ConfigLoader,
  transformer: unknown,
  settings: Config,
  pathOf: (written: string) => string,
): Compiler {
  const [written = 'babel-jest', options] = listOf(transformer);
  const name = packageOf(String(written));
  const reason = `Jest runs ${name}`;
  const isEsm = stringsOf(settings.extensionsToTreatAsEsm).includes('.ts');
  const choice = { modules: isEsm ? 'esm' : 'commonjs' } as const;
  const { host } = project;
  const { workingFolder } = invocation;

  if (name === 'ts-jest') {
    const given = { ...Object(at(settings, 'globals', 'ts-jest')), ...Object(options) };
    const tsconfig: unknown = given.tsconfig ?? given.tsConfig;
    const named = stringsOf(tsconfig).flatMap((each) => [pathOf(each), `${workingFolder}/${each}`]);
    const tool = {
      name: 'tsc',
      reason,
      tsconfig: named.find((file) => host.isFile(file)),
      // ts-jest turns this on whenever it overrides the module format.
      compilerOptions: { esModuleInterop: true, ...(isConfig(tsconfig) && tsconfig) },
      isTranspileOnly: given.isolatedModules === true,
    } as const;
    return { tool, choice, uncertainty: unknownIn(tsconfig) };
  }
  if (name === '@swc/jest') {
    const hasOptions = isConfig(options) && Object.keys(options).length > 0;
    const swcrc =
      at(options, 'swcrc') === false ? undefined : readJson(host, `${workingFolder}/.swcrc`);
    const swc = {
      decoratorMetadata: false,
      ...swcSettings(swcrc),
      ...(hasOptions && swcSettings(options)),
    };
    return { tool: { name: 'swc', reason, swc }, choice, uncertainty: unknownIn(options) };
  }
  if (name === '@swc-node/jest') {
    const given = at(options, 'emitDecoratorMetadata');
    const swc = {
      ...(typeof given === 'boolean' && { decoratorMetadata: given }),
      ...swcSettings(at(options, 'swc')),
    };
    return { tool: { name: 'swc', reason, swc }, choice, uncertainty: unknownIn(options) };
  }
  const message = `beanscope does not know what ${name} emits for decorators`;
  return {
    tool: { name: 'tsc', reason },
    choice,
    uncertainty: unknownIn(written) ?? { reason: 'unsupported', message },
  };
}

/** A transformer is named by a specifier, or by the path that `require.resolve()` gives. */
function packageOf(written: string): string {
  const folder = packageFolderOf(written);
  if (folder) return folder.replace(/.*node_modules\//, '');
  return /^[./<]/.test(written) ? written : packageNameOf(written);
}
