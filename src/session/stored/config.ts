// Finds, reads and validates `beans.config.json`.
import { dirname, relative, resolve } from 'node:path';
import { findRule, helpForCode } from '../../frameworks/index.js';
import { toPosix, upwards, type Host } from '../../host/index.js';
import {
  CannotAnalyzeError,
  COMPILERS,
  list,
  MODULE_FORMATS,
  nearNames,
} from '../../model/index.js';
import type { CompilerChoice } from '../../model/index.js';
import { LEVELS, type Levels } from '../levels.js';
import type { AnalyzeOptions } from '../options.js';
import { readJsonFile, type JsonFile } from './json-file.js';

const CONFIG_FILE = 'beans.config.json';
const VERSION = 1;
const KEYS = [
  '$schema',
  'version',
  'entry',
  'profiles',
  'properties',
  'rules',
  'maxWarnings',
  'baseline',
  'compiler',
];

const COMPILER_SETTINGS = new Map<string, readonly unknown[]>([
  ['name', COMPILERS],
  ['modules', MODULE_FORMATS],
  ['decoratorMetadata', [true, false]],
]);

export interface Config {
  /** `file#Class`. The file is an absolute path, as is `baseline`. */
  entry?: string;
  profiles?: string[];
  properties?: Record<string, string>;
  rules?: Levels;
  maxWarnings?: number;
  baseline?: string;
  compiler?: CompilerChoice;
}

/** Loads the config file `given` or, by default, that of the project at `path`. */
export function loadConfig(host: Host, path: string, given?: string): Config {
  const file = given ?? findConfig(host, resolve(path));
  return file === undefined
    ? {}
    : new ConfigReader(readJsonFile(host, file, 'The file must contain a JSON object.')).read();
}

/** Merges the config file into the options. The options take precedence. */
export function withConfig<T extends AnalyzeOptions>(host: Host, path: string, options: T): T {
  const config = loadConfig(host, path, options.config);
  return {
    ...options,
    entry: options.entry ?? config.entry,
    profiles: options.profiles ?? config.profiles,
    properties: { ...config.properties, ...options.properties },
    rules: { ...config.rules, ...options.rules },
    compiler: { ...config.compiler, ...options.compiler },
  };
}

function findConfig(host: Host, path: string): string | undefined {
  for (const folder of upwards(host.isFolder(path) ? path : dirname(path))) {
    const file = resolve(folder, CONFIG_FILE);
    if (host.isFile(file)) return toPosix(relative('.', file));
    // Stop at the project root: a config file further up belongs to another project.
    if (host.isFile(`${folder}/tsconfig.json`) || host.isFile(`${folder}/package.json`)) {
      return undefined;
    }
  }
  return undefined;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

class ConfigReader {
  constructor(private readonly file: JsonFile) {}

  read(): Config {
    const { value } = this.file;
    if (!isObject(value)) this.refuse([], 'it is not an object', 'Write it as { "rules": { … } }.');
    if (value.version !== undefined && value.version !== VERSION) {
      this.refuse(
        ['version'],
        `its version is ${JSON.stringify(value.version)}, and this beanscope reads version ${VERSION}`,
        'Update beanscope.',
      );
    }
    for (const key of Object.keys(value).filter((each) => !KEYS.includes(each))) {
      const [near] = nearNames(key, KEYS);
      this.refuse(
        [key],
        `there is no setting "${key}"`,
        near ? `Did you mean "${near}"?` : `The settings are ${list(KEYS.slice(2))}.`,
      );
    }
    const setting = <T>(key: string, read: (given: unknown) => T): T | undefined =>
      value[key] === undefined ? undefined : read(value[key]);
    return {
      entry: setting('entry', (given) => this.path('entry', given, '"src/app.ts#App"')),
      baseline: setting('baseline', (given) =>
        this.path('baseline', given, '"beans-baseline.json"'),
      ),
      profiles: setting('profiles', (given) => this.profiles(given)),
      properties: setting('properties', (given) => this.properties(given)),
      rules: setting('rules', (given) => this.rules(given)),
      maxWarnings: setting('maxWarnings', (given) => this.maxWarnings(given)),
      compiler: setting('compiler', (given) => this.compiler(given)),
    };
  }

  private path(key: string, given: unknown, example: string): string {
    if (typeof given !== 'string' || given === '') {
      this.refuse([key], `"${key}" is not a path`, `Write it as ${example}.`);
    }
    const [file = '', ...rest] = given.split('#');
    return [toPosix(resolve(dirname(this.file.path), file)), ...rest].join('#');
  }

  private profiles(given: unknown): string[] {
    if (Array.isArray(given) && given.every((each) => typeof each === 'string')) return given;
    return this.refuse(['profiles'], '"profiles" is not a list of names', 'Write it as ["prod"].');
  }

  private properties(given: unknown): Record<string, string> {
    const help = 'Write it as { "mail.host": "localhost" }.';
    if (!isObject(given)) this.refuse(['properties'], '"properties" is not an object', help);
    const entries = Object.entries(given).map(([key, value]) => {
      if (typeof value === 'object') {
        this.refuse(
          ['properties', key],
          `the property "${key}" is not a string, a number or a boolean`,
          help,
        );
      }
      return [key, String(value)];
    });
    return Object.fromEntries(entries) as Record<string, string>;
  }

  private rules(given: unknown): Levels {
    if (!isObject(given)) {
      this.refuse(['rules'], '"rules" is not an object', 'Write it as { "file-cycle": "error" }.');
    }
    for (const [code, level] of Object.entries(given)) {
      if (!findRule(code)) {
        this.refuse(['rules', code], `there is no rule "${code}"`, helpForCode(code));
      }
      if (!LEVELS.some((each) => each === level)) {
        this.refuse(
          ['rules', code],
          `${JSON.stringify(level)} is not a valid level for "${code}"`,
          `The levels are ${list(LEVELS)}.`,
        );
      }
    }
    return given as Levels;
  }

  private compiler(given: unknown): CompilerChoice {
    const help = 'Write it as { "name": "swc", "modules": "commonjs", "decoratorMetadata": true }.';
    if (!isObject(given)) this.refuse(['compiler'], '"compiler" is not an object', help);
    for (const [key, value] of Object.entries(given)) {
      const allowed = COMPILER_SETTINGS.get(key);
      if (!allowed) this.refuse(['compiler', key], `"compiler" has no setting "${key}"`, help);
      if (allowed.includes(value)) continue;
      const choices = list(
        allowed.map((each) => JSON.stringify(each)),
        'or',
      );
      this.refuse(
        ['compiler', key],
        `${JSON.stringify(value)} is not a valid "${key}"`,
        `Use ${choices}.`,
      );
    }
    return given;
  }

  private maxWarnings(given: unknown): number {
    if (typeof given === 'number' && Number.isInteger(given) && given >= 0) return given;
    return this.refuse(
      ['maxWarnings'],
      '"maxWarnings" is not a non-negative integer',
      'Write it as 0, without quotes.',
    );
  }

  private refuse(keys: string[], cause: string, help: string): never {
    throw new CannotAnalyzeError(`${this.file.placeOf(keys)}: ${cause}.`, help);
  }
}
