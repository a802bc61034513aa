import type { Settings } from '../frameworks/index.js';
import type { AnalyzeOptions } from '../session/options.js';
import { Session, type Analysis } from '../session/session.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { Progress } from './progress.js';

export function analyzeWithProgress(
  session: Session,
  options: AnalyzeOptions,
  purpose: Settings['purpose'],
): Analysis {
  const progress = new Progress();
  try {
    return session.analyze({ ...options, onProgress: progress.onFile }, purpose);
  } finally {
    progress.end();
  }
}

/** Analyses the one application at `path`, in full. */
export async function analyzeOne(path: string, options: CommandOptions): Promise<Analysis> {
  const session = await Session.open(path);
  return analyzeWithProgress(session, applicationOptions(session.host, options), 'explain');
}
