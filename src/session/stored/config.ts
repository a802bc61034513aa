// Finds `beans.config.json`, and merges it into the options.
import { dirname, relative, resolve } from 'node:path';
import { toPosix, upwards, type Host } from '../../host/index.js';
import type { AnalyzeOptions } from '../options.js';
import { ConfigReader, type Config } from './config-reader.js';
import { readJsonFile } from './json-file.js';

const CONFIG_FILE = 'beans.config.json';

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
