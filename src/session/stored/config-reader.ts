// Validates the contents of `beans.config.json`.
import { dirname, resolve } from 'node:path';
import { findRule, helpForCode } from '../../frameworks/index.js';
import { toPosix } from '../../host/index.js';
import {
  CannotAnalyzeError,
  COMPILERS,
  list,
  MODULE_FORMATS,
  nearNames,
} from '../../model/index.js';
import type { CompilerChoice } from '../../model/index.js';
import { LEVELS, type Levels } from '../levels.js';
import type { JsonFile } from './json-file.js';

const VERSION = 1;
const FORMAT_KEYS = ['$schema', 'version'];
const KEYS = [
  ...FORMAT_KEYS,
  'entry',
  'profiles',
  'properties',
  'rules',
  'maxWarnings',
  'baseline',
  'compiler',
  'tests',
  'environments',
];
const ENVIRONMENT_KEYS = ['profiles', 'properties', 'env', 'envFile'];

const COMPILER_SETTINGS = new Map<string, readonly unknown[]>([
  ['name', COMPILERS],
  ['modules', MODULE_FORMATS],
  ['decoratorMetadata', [true, false]],
]);

export interface NamedEnvironment {
  name: string;
  profiles?: string[];
  properties?: Record<string, string>;
  env?: Record<string, string>;
  /** An absolute path. */
  envFile?: string;
}

export interface Config {
  /** `file#Class`. The file is an absolute path, as is `baseline`. */
  entry?: string;
  profiles?: string[];
  properties?: Record<string, string>;
  rules?: Levels;
  maxWarnings?: number;
  baseline?: string;
  compiler?: CompilerChoice;
  tests?: boolean;
  environments?: NamedEnvironment[];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export class ConfigReader {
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
    this.checkKeys([], value, KEYS);
    const setting = <T>(key: string, read: (given: unknown) => T): T | undefined =>
      value[key] === undefined ? undefined : read(value[key]);
    return {
      entry: setting('entry', (given) => this.path(['entry'], given, '"src/app.ts#App"')),
      baseline: setting('baseline', (given) =>
        this.path(['baseline'], given, '"beans-baseline.json"'),
      ),
      profiles: setting('profiles', (given) => this.profiles(['profiles'], given)),
      properties: setting('properties', (given) => this.pairs(['properties'], given)),
      rules: setting('rules', (given) => this.rules(given)),
      maxWarnings: setting('maxWarnings', (given) => this.maxWarnings(given)),
      compiler: setting('compiler', (given) => this.compiler(given)),
      tests: setting('tests', (given) => this.tests(given)),
      environments: setting('environments', (given) => this.environments(given)),
    };
  }

  private checkKeys(parent: string[], given: object, allowed: string[]): void {
    for (const key of Object.keys(given).filter((each) => !allowed.includes(each))) {
      const [near] = nearNames(key, allowed);
      const settings = allowed.filter((each) => !FORMAT_KEYS.includes(each));
      this.refuse(
        [...parent, key],
        `there is no setting "${key}"`,
        near ? `Did you mean "${near}"?` : `The settings are ${list(settings)}.`,
      );
    }
  }

  private path(keys: string[], given: unknown, example: string): string {
    if (typeof given !== 'string' || given === '') {
      this.refuse(keys, `"${keys.at(-1)}" is not a path`, `Write it as ${example}.`);
    }
    const [file = '', ...rest] = given.split('#');
    return [toPosix(resolve(dirname(this.file.path), file)), ...rest].join('#');
  }

  private profiles(keys: string[], given: unknown): string[] {
    if (Array.isArray(given) && given.every((each) => typeof each === 'string')) return given;
    return this.refuse(keys, '"profiles" is not a list of names', 'Write it as ["prod"].');
  }

  /** Reads "properties" or "env". */
  private pairs(keys: string[], given: unknown): Record<string, string> {
    const [what, example] =
      keys.at(-1) === 'env' ? ['variable', 'MAIL_HOST'] : ['property', 'mail.host'];
    const help = `Write it as { "${example}": "localhost" }.`;
    if (!isObject(given)) this.refuse(keys, `"${keys.at(-1)}" is not an object`, help);
    const entries = Object.entries(given).map(([key, value]) => {
      if (typeof value === 'object') {
        this.refuse(
          [...keys, key],
          `the ${what} "${key}" is not a string, a number or a boolean`,
          help,
        );
      }
      return [key, String(value)];
    });
    return Object.fromEntries(entries) as Record<string, string>;
  }

  private tests(given: unknown): boolean {
    if (typeof given === 'boolean') return given;
    return this.refuse(
      ['tests'],
      '"tests" is not true or false',
      'Write it as true, without quotes.',
    );
  }

  private environments(given: unknown): NamedEnvironment[] {
    const help = 'Write it as { "production": { "env": { "NODE_ENV": "production" } } }.';
    if (!isObject(given)) this.refuse(['environments'], '"environments" is not an object', help);
    return Object.entries(given).map(([name, each]) => {
      const keys = ['environments', name];
      if (!isObject(each)) this.refuse(keys, `the environment "${name}" is not an object`, help);
      this.checkKeys(keys, each, ENVIRONMENT_KEYS);
      const { profiles = [], properties = {}, env = {}, envFile } = each;
      return {
        name,
        profiles: this.profiles([...keys, 'profiles'], profiles),
        properties: this.pairs([...keys, 'properties'], properties),
        env: this.pairs([...keys, 'env'], env),
        envFile:
          envFile === undefined
            ? undefined
            : this.path([...keys, 'envFile'], envFile, '".env.production"'),
      };
    });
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
