// Reads a Jest configuration, with its presets and projects.
import { posix } from 'node:path';
import { Unknown } from '../../../../evaluator/index.js';
import {
  filesBelow,
  installedFolder,
  packageNameOf,
  withoutExtension,
} from '../../../../source/index.js';
import type { RunnerBuild } from '../../../../source/index.js';
import { isConfig, listOf, stringsOf, UNKNOWN_SETTINGS, unknownIn } from './config-loader.js';
import type { Config, ConfigLoader } from './config-loader.js';
import { configAt } from './invocations.js';
import { jestCompiler } from './jest-compilers.js';
import { matcherOf, regExpOf } from './patterns.js';
import type { TestSetup } from './test-setup.js';

const DEFAULT_MATCH = [
  '**/__tests__/**/*.?([mc])[jt]s?(x)',
  '**/?(*.)+(spec|test).?([mc])[jt]s?(x)',
];
const SETUP_LISTS = ['setupFiles', 'setupFilesAfterEnv'];
const SELECTING = [
  'rootDir',
  'roots',
  'testRegex',
  'testMatch',
  'testPathIgnorePatterns',
  'projects',
];
const DECISIVE = [...SELECTING, ...SETUP_LISTS, 'moduleNameMapper', 'automock', UNKNOWN_SETTINGS];

export function jestSetups(loader: ConfigLoader): TestSetup[] {
  const { configFile, workingFolder } = loader.invocation;
  const file = configFile ?? `${workingFolder}/package.json`;
  const top = new JestConfig(loader, configFile ? loader.read(file) : {}, file);
  const projects = top.projects();
  for (const each of new Set([top, ...projects])) each.runGlobalSetup();
  return projects.map((each) => each.setup());
}

class JestConfig {
  private readonly root: string;
  private readonly settings: Config;

  constructor(
    private readonly loader: ConfigLoader,
    data: unknown,
    private readonly file: string,
    folder = posix.dirname(file),
  ) {
    const own = isConfig(data) ? data : { [UNKNOWN_SETTINGS]: data };
    const [rootDir = '.'] = stringsOf(own.rootDir);
    this.root = loader.project.host.realpath(
      posix.resolve(folder, rootDir.replace('<rootDir>', '.')),
    );
    const preset = this.preset(own.preset);
    this.settings = { ...preset, ...own };
    for (const key of SETUP_LISTS) {
      this.settings[key] = [...listOf(preset[key]), ...listOf(own[key])];
    }
    for (const key of ['transform', 'moduleNameMapper'].filter(
      (each) => !(own[each] instanceof Unknown),
    )) {
      // The first pattern that matches is used, and a config's own come before its preset's.
      this.settings[key] = { ...Object(own[key]), ...Object(preset[key]), ...Object(own[key]) };
    }
  }

  projects(): JestConfig[] {
    const { loader, root } = this;
    const { host } = loader.project;
    const inFile = (path: string): JestConfig[] => {
      const file = configAt(host, 'jest', path);
      return file && file !== this.file ? [new JestConfig(loader, loader.read(file), file)] : [];
    };
    const entries = listOf(this.settings.projects);
    if (entries.length === 0) return [this];
    return entries.flatMap((entry) => {
      if (typeof entry !== 'string') return [new JestConfig(loader, entry, this.file, root)];
      const glob = this.path(entry);
      const paths = new Set(filesBelow(host, root).flatMap((file) => [posix.dirname(file), file]));
      return [...paths].filter(matcherOf([glob])).flatMap(inFile);
    });
  }

  runGlobalSetup(): void {
    for (const file of this.files('globalSetup')) this.loader.runGlobalSetup(file);
  }

  setup(): TestSetup {
    const { loader, settings, root } = this;
    const { project, invocation } = loader;
    const roots = stringsOf(settings.roots ?? root).map((each) => this.path(each));
    const files = [...new Set(roots.flatMap((folder) => filesBelow(project.host, folder)))];
    const transformer = Object.entries(Object(settings.transform)).find(([pattern]) =>
      this.regExp(pattern).test(`${root}/file.ts`),
    )?.[1];
    const { uncertainty, ...compiler } = jestCompiler(loader, transformer, settings, (name) =>
      this.path(name),
    );
    const isOn = (key: string): boolean => settings[key] === true;
    const variables = loader.variablesWith({ JEST_WORKER_ID: '1' });
    if (this.files('testEnvironment').some((file) => !project.isLibrary(file))) {
      variables.others ??= {
        reason: 'unsupported',
        message: 'the test environment may set variables',
      };
    }
    return {
      runner: 'jest',
      workingFolder: invocation.workingFolder,
      specs: files.filter(this.selector()),
      build: { ...compiler, redirect: this.redirect() },
      setupFiles: SETUP_LISTS.flatMap((key) => this.files(key)),
      variables,
      packageMocks: packageMocksAmong(files),
      beforeEach: [
        ...(isOn('resetModules') ? (['resetModules'] as const) : []),
        ...(isOn('resetMocks') ? (['resetAllMocks'] as const) : []),
        ...(isOn('restoreMocks') ? (['restoreAllMocks'] as const) : []),
      ],
      uncertainty:
        unknownIn(DECISIVE.map((key) => settings[key])) ??
        (isOn('automock')
          ? { reason: 'unsupported', message: 'beanscope does not follow "automock"' }
          : uncertainty),
    };
  }

  private preset(name: unknown): Config {
    if (typeof name !== 'string') return { [UNKNOWN_SETTINGS]: name };
    if (packageNameOf(name) === 'ts-jest') {
      return { transform: { '\\.tsx?$': ['ts-jest', { useESM: name.includes('-esm') }] } };
    }
    const { loader, root } = this;
    const path = name.replace('<rootDir>', root);
    const file = loader.fileNamed(`${path}/jest-preset`, root) ?? loader.fileNamed(path, root);
    const message = `the preset ${name} cannot be found`;
    const data = file ? loader.read(file) : new Unknown({ reason: 'unresolved-import', message });
    return isConfig(data) ? data : { [UNKNOWN_SETTINGS]: data };
  }

  private selector(): (file: string) => boolean {
    const { settings, root } = this;
    const patterns = (...keys: string[]): RegExp[] =>
      keys
        .flatMap((key) => listOf(settings[key]))
        .flatMap((each) => {
          if (each instanceof RegExp) return [each];
          return typeof each === 'string' && each !== '' ? [this.regExp(each)] : [];
        });
    const wanted = patterns('testRegex');
    const ignored = patterns('testPathIgnorePatterns', 'modulePathIgnorePatterns');
    const globs = stringsOf(settings.testMatch).map((glob) => glob.replace('<rootDir>', root));
    const matchesGlob = matcherOf(
      globs.length > 0 ? globs.map((glob) => posix.normalize(glob)) : DEFAULT_MATCH,
    );
    return (file) =>
      (wanted.length > 0 ? wanted.some((each) => each.test(file)) : matchesGlob(file)) &&
      !ignored.some((each) => each.test(file));
  }

  private redirect(): RunnerBuild['redirect'] {
    const { loader, settings, root } = this;
    const { host } = loader.project;
    const mappers = Object.entries(Object(settings.moduleNameMapper)).map(([pattern, targets]) => ({
      pattern: this.regExp(pattern),
      targets: stringsOf(targets).map((target) => target.replace('<rootDir>', root)),
    }));
    const folders = stringsOf([settings.modulePaths, settings.moduleDirectories])
      .filter((each) => each !== 'node_modules')
      .map((each) => this.path(each));
    return (specifier) => {
      for (const { pattern, targets } of mappers) {
        const match = pattern.exec(specifier);
        if (match) {
          return targets.map((each) =>
            each.replace(/\$(\d+)/g, (_, group) => match[Number(group)] ?? ''),
          );
        }
      }
      const isFound =
        /^[./]/.test(specifier) ||
        folders.length === 0 ||
        installedFolder(host, root, packageNameOf(specifier));
      return isFound ? [] : folders.map((folder) => `${folder}/${specifier}`);
    };
  }

  private files(key: string): string[] {
    const { loader, settings, root } = this;
    return stringsOf(settings[key]).flatMap(
      (name) => loader.fileNamed(name.replace('<rootDir>', root), root) ?? [],
    );
  }

  private path(written: string): string {
    return posix.resolve(this.root, written.replace('<rootDir>', this.root));
  }

  private regExp(pattern: string): RegExp {
    return regExpOf(
      pattern.replace('<rootDir>', this.root),
      this.loader.project.relative(this.file),
    );
  }
}

/** Jest names a manual mock by its path below `__mocks__`, wherever that folder is. */
export function packageMocksAmong(files: string[]): Map<string, string> {
  const entries = files.flatMap((file): [string, string][] => {
    const [, name] = file.split('/__mocks__/');
    return name === undefined ? [] : [[withoutExtension(name), file]];
  });
  return new Map(entries);
}
