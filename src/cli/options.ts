import dotenv from 'dotenv';
import type { AnalyzeOptions } from '../session/discovery.js';
import { CannotAnalyzeError } from '../model/index.js';
import type { Phase } from '../output/explain/phases.js';
import type { GraphOptions } from '../queries/graph.js';
import type { BeanFilter } from '../queries/list.js';
import { readText, UnreadableFileError } from '../host/text.js';

export interface CommandOptions extends BeanFilter, GraphOptions {
  config?: string;
  entry?: string;
  profile?: string[];
  set?: Record<string, string>;
  env?: Record<string, string>;
  envFile?: string[];
  dotenv?: string[];
  phase?: Phase[];
  interactive?: boolean;
  lifecycle?: boolean;
  all?: boolean;
  rule?: AnalyzeOptions['rules'];
  maxWarnings?: number;
  baseline?: string;
  updateBaseline?: boolean;
  watch?: boolean;
  /** Of `diff`: those of the two sides. */
  profiles?: [string[], string[]];
  format?: string;
  verbose?: boolean;
  json?: boolean;
}

export const envFilesOf = ({ envFile = [], dotenv: others = [] }: CommandOptions): string[] => [
  ...envFile,
  ...others,
];

/** What the flags say of the application. */
export function applicationOptions(options: CommandOptions): AnalyzeOptions {
  const { entry, profile, set, env, rule, config } = options;
  const variables = Object.assign({}, process.env, ...envFilesOf(options).map(readEnvFile), env);
  return { entry, profiles: profile, properties: set, env: variables, rules: rule, config };
}

function readEnvFile(path: string): Record<string, string> {
  try {
    return dotenv.parse(readText(path));
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new CannotAnalyzeError(
      `Cannot read ${path}: ${error.message}.`,
      'Name a file of KEY=value lines.',
    );
  }
}
