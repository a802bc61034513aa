import type { AnalyzeOptions } from '../session/options.js';
import { Session, type Analysis } from '../session/session.js';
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

export const explainWithProgress = (session: Session, options: AnalyzeOptions): Analysis =>
  withProgress((onProgress) => session.analyze({ ...options, onProgress }, 'explain'));

/** Analyses the one application at `path`, in full. */
export async function analyzeOne(path: string, options: CommandOptions): Promise<Analysis> {
  const session = await Session.open(path);
  return explainWithProgress(session, applicationOptions(session.host, options));
}
