import type { Settings } from '../frameworks/index.js';
import type { Host } from '../host/index.js';
import type { Levels } from './policy.js';
import { loadConfig } from './stored/config.js';

export interface AnalyzeOptions {
  /** `file#Class`, relative to the path. Picks one of several applications. */
  entry?: string;
  /** The profiles to activate, as `--profile` does. */
  profiles?: readonly string[];
  /** Properties that override all others, as `--set` does. */
  properties?: Readonly<Record<string, string>>;
  /** The environment variables that the application would see. By default, this process's. */
  env?: Record<string, string | undefined>;
  /** The severity of rules, by code, as `--rule` gives it. */
  rules?: Levels;
  /** The config file. By default it is the project's `beans.config.json`, and other options go above it. */
  config?: string;
  /** Hears of each file that is parsed, by its absolute path. */
  onProgress?: (file: string) => void;
}

/** Fills in what the options leave out from the config file. */
export function withConfig<T extends AnalyzeOptions>(host: Host, path: string, options: T): T {
  const config = loadConfig(host, path, options.config);
  return {
    ...options,
    entry: options.entry ?? config.entry,
    profiles: options.profiles ?? config.profiles,
    properties: { ...config.properties, ...options.properties },
    rules: { ...config.rules, ...options.rules },
  };
}

export function settingsOf(options: AnalyzeOptions, purpose: Settings['purpose']): Settings {
  const { profiles = [], properties = {} } = options;
  return { profiles, properties, purpose };
}
