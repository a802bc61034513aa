import { processVariables, type Host } from '../host/index.js';
import type { GraphOptions } from '../queries/graph.js';
import type { BeanFilter } from '../queries/list.js';
import type { AnalyzeOptions } from '../session/options.js';
import { readEnvFile } from '../session/stored/env-file.js';

export interface CommandOptions extends BeanFilter, GraphOptions {
  /** False with `--no-cache`. */
  cache?: boolean;
  config?: string;
  entry?: string;
  profile?: string[];
  /** What follows `--`. */
  args?: string[];
  set?: Record<string, string>;
  env?: Record<string, string>;
  envFile?: string[];
  dotenv?: string[];
  phase?: string[];
  interactive?: boolean;
  lifecycle?: boolean;
  all?: boolean;
  rule?: AnalyzeOptions['rules'];
  maxWarnings?: number;
  tests?: boolean;
  allEnvironments?: boolean;
  maxEnvironments?: number;
  baseline?: string;
  updateBaseline?: boolean;
  watch?: boolean;
  fix?: boolean;
  unsafe?: boolean;
  dryRun?: boolean;
  /** For `diff`: the profiles of the two sides. */
  profiles?: [string[], string[]];
  format?: string;
  verbose?: boolean;
  json?: boolean;
}

export const envFilesOf = ({ envFile = [], dotenv: others = [] }: CommandOptions): string[] => [
  ...envFile,
  ...others,
];

/** Converts command-line flags to analysis options. */
export function applicationOptions(host: Host, options: CommandOptions): AnalyzeOptions {
  const { entry, profile, set, env, rule, config, args } = options;
  const files = envFilesOf(options).map((file) => readEnvFile(host, file));
  const variables = Object.assign({}, processVariables(), ...files, env);
  return { entry, profiles: profile, properties: set, env: variables, rules: rule, config, args };
}
