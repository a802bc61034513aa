import { Host } from '../host/index.js';
import { CachedSession, openCache } from '../session/cache/cached-session.js';
import type { AnalyzeOptions } from '../session/options.js';
import type { Analysis } from '../session/session.js';
import { limitInlining } from './inlining.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { Progress } from './progress.js';

/** Shows the files that `work` reports, until it ends. */
export function withProgress<T>(work: (onProgress: AnalyzeOptions['onProgress']) => T): T {
  const progress = new Progress();
  try {
    return work(progress.onFile);
  } finally {
    progress.end();
  }
}

/** `others` are the paths of any other projects that the command reads. */
export function openSession(
  path: string,
  { cache }: CommandOptions,
  others: string[] = [],
): CachedSession {
  limitInlining();
  return new CachedSession(path, cache ? openCache([path, ...others]) : undefined, withProgress);
}

/** Analyses the one application at `path`, in full. */
export async function analyzeOne(path: string, options: CommandOptions): Promise<Analysis> {
  return openSession(path, options).explain(applicationOptions(new Host(), options));
}
