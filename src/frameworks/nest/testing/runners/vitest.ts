// Reads a Vitest configuration, with its projects.
import { posix } from 'node:path';
import semver from 'semver';
import type { UnknownCause } from '../../../../model/index.js';
import {
  at,
  filesBelow,
  installedFolder,
  installedVersion,
  readJson,
  swcSettings,
} from '../../../../source/index.js';
import type { BuildTool, RunnerBuild } from '../../../../source/index.js';
import { PLUGIN, VITEST_EXCLUDE, VITEST_INCLUDE } from './config-helpers.js';
import { isConfig, listOf, stringsOf, UNKNOWN_SETTINGS, unknownIn } from './config-loader.js';
import type { Config, ConfigLoader } from './config-loader.js';
import { configAt, configNamed } from './invocations.js';
import { packageMocksAmong } from './jest.js';
import { matcherOf } from './patterns.js';
import type { TestSetup } from './test-setup.js';

const DECISIVE = ['root', 'dir', 'include', 'exclude', 'setupFiles', UNKNOWN_SETTINGS];

export function vitestSetups(loader: ConfigLoader): TestSetup[] {
  const { configFile, workingFolder } = loader.invocation;
  const top = new VitestConfig(loader, [configFile ? read(loader, configFile) : {}], workingFolder);
  const projects = top.projects();
  for (const each of new Set([top, ...projects])) each.runGlobalSetup();
  return projects.map((each) => each.setup());
}

const read = (loader: ConfigLoader, file: string): unknown =>
  loader.read(file, { mode: 'test', command: 'serve' });

class VitestConfig {
  private readonly root: string;

  constructor(
    private readonly loader: ConfigLoader,
    /** The config that a project extends, then the project's own. */
    private readonly layers: unknown[],
    folder: string,
  ) {
    const written = stringsOf([this.all('root'), this.all('test', 'root')].flat()).at(-1) ?? '.';
    this.root = loader.project.host.realpath(posix.resolve(folder, written));
  }

  projects(): VitestConfig[] {
    const { loader, root, layers } = this;
    const { host } = loader.project;
    const listed = [...this.all('test', 'projects'), ...this.all('test', 'workspace')];
    const workspace = listed.length === 0 && configNamed(host, `${root}/vitest.workspace`);
    const entries = workspace ? listOf(read(loader, workspace)) : listed;
    if (entries.length === 0) return [this];
    const atPath = (path: string): VitestConfig => {
      const file = configAt(host, 'vitest', path);
      return new VitestConfig(
        loader,
        file ? [read(loader, file)] : [],
        file ? posix.dirname(file) : path,
      );
    };
    return entries.flatMap((entry) => {
      if (typeof entry === 'string') {
        const paths = new Set(
          filesBelow(host, root).flatMap((file) => [posix.dirname(file), file]),
        );
        return [...paths].filter(matcherOf([posix.resolve(root, entry)])).map(atPath);
      }
      const base = at(entry, 'extends');
      const named = stringsOf(base).map((file) => read(loader, posix.resolve(root, file)));
      return [new VitestConfig(loader, [...(base === true ? layers : named), entry], root)];
    });
  }

  runGlobalSetup(): void {
    for (const file of this.files('globalSetup')) this.loader.runGlobalSetup(file);
  }

  setup(): TestSetup {
    const { loader, root, layers } = this;
    const { project, invocation } = loader;
    const folder = posix.resolve(root, stringsOf(this.all('test', 'dir')).at(-1) ?? '.');
    const matcher = (key: string, defaults: string[]): ((file: string) => boolean) => {
      const globs = stringsOf(this.all('test', key));
      return matcherOf(
        (globs.length > 0 ? globs : defaults).map((glob) => absoluteGlob(folder, glob)),
      );
    };
    const [isIncluded, isExcluded] = [
      matcher('include', VITEST_INCLUDE),
      matcher('exclude', VITEST_EXCLUDE),
    ];
    const { tool, uncertainty } = this.compiler();
    const { [UNKNOWN_SETTINGS]: others, ...values }: Config = Object.assign(
      {},
      ...this.all('test', 'env').map((each) =>
        isConfig(each) ? each : { [UNKNOWN_SETTINGS]: each },
      ),
    );
    const variables = loader.variablesWith({
      TEST: 'true',
      MODE: 'test',
      VITEST_WORKER_ID: '1',
      ...values,
    });
    const isOn = (key: string): boolean => this.all('test', key).at(-1) === true;
    const unreadable = [...layers, ...this.all('test')].filter((each) => !isConfig(each));
    return {
      runner: 'vitest',
      workingFolder: invocation.workingFolder,
      specs: filesBelow(project.host, folder).filter(
        (file) => isIncluded(file) && !isExcluded(file),
      ),
      build: {
        tool: { ...tool, isLinkedByVite: true },
        choice: { modules: 'esm' },
        redirect: this.redirect(),
      },
      setupFiles: this.files('setupFiles'),
      variables: { ...variables, others: variables.others ?? unknownIn(others) },
      packageMocks: packageMocksAmong(filesBelow(project.host, `${root}/__mocks__`)),
      beforeEach: [
        ...(isOn('mockReset') ? (['resetAllMocks'] as const) : []),
        ...(isOn('restoreMocks') ? (['restoreAllMocks'] as const) : []),
      ],
      uncertainty:
        unknownIn([unreadable, this.aliases, DECISIVE.map((key) => this.all('test', key))]) ??
        uncertainty,
    };
  }

  private compiler(): { tool: BuildTool; uncertainty?: UnknownCause } {
    const { loader, root } = this;
    const { host, options } = loader.project;
    const plugins = this.all('plugins').filter(Boolean);
    const swcPlugin = plugins.find((each) => at(each, PLUGIN) === 'swc');
    if (swcPlugin) {
      const swc = {
        ...(options.emitDecoratorMetadata === undefined &&
          swcSettings(readJson(host, `${root}/.swcrc`))),
        ...swcSettings(at(swcPlugin, 'options')),
      };
      return { tool: { name: 'swc', reason: 'Vitest runs unplugin-swc', swc } };
    }
    const message = 'a Vite plug-in that beanscope does not know may compile the decorators';
    const isOpen = plugins.some((each) => at(each, PLUGIN) === undefined);
    const uncertainty = isOpen ? ({ reason: 'unsupported', message } as const) : undefined;
    // From version 8, Vite compiles with Oxc, which emits decorator metadata as SWC does.
    const vite = installedVersion(host, installedFolder(host, root, 'vitest') ?? root, 'vite');
    const usesOxc = (semver.coerce(String(vite))?.major ?? 0) >= 8;
    return {
      tool: { name: usesOxc ? 'swc' : 'esbuild', reason: "Vitest runs Vite's own compiler" },
      uncertainty,
    };
  }

  private get aliases(): unknown[] {
    return [...this.all('test', 'alias'), ...this.all('resolve', 'alias')];
  }

  private redirect(): RunnerBuild['redirect'] {
    const aliases = this.aliases
      .filter(isConfig)
      .flatMap((each): [unknown, unknown][] =>
        'find' in each ? [[each.find, each.replacement]] : Object.entries(each),
      );
    return (specifier) => {
      const applies = (find: unknown): find is string | RegExp =>
        find instanceof RegExp
          ? find.test(specifier)
          : `${specifier}/`.startsWith(`${String(find).replace(/\/$/, '')}/`);
      const [find, replacement] = aliases.find(([each]) => applies(each)) ?? [];
      if (!applies(find) || typeof replacement !== 'string') return [];
      const target = specifier.replace(find, replacement);
      // Vite also tries a path from the project's root.
      return [target, posix.join(this.root, target)];
    };
  }

  private files(key: string): string[] {
    return stringsOf(this.all('test', key)).flatMap(
      (name) => this.loader.fileNamed(name, this.root) ?? [],
    );
  }

  /** The values of a setting in all layers. Vitest joins lists, and otherwise takes the last. */
  private all(...keys: string[]): unknown[] {
    return this.layers.flatMap((layer) => listOf(at(layer, ...keys)));
  }
}

const absoluteGlob = (folder: string, glob: string): string =>
  glob.startsWith('!') ? `!${posix.resolve(folder, glob.slice(1))}` : posix.resolve(folder, glob);
