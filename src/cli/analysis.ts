import { analyzeApplications, type Analysis, type AnalyzeOptions } from '../session/discovery.js';
import type { Settings } from '../frameworks/shared/engine.js';
import type { FileCache } from '../source/index.js';
import { Progress } from './progress.js';

export function analyzeWithProgress(
  path: string,
  options: AnalyzeOptions,
  purpose: Settings['purpose'],
  files?: FileCache,
): Analysis {
  const progress = new Progress();
  try {
    return analyzeApplications(path, { ...options, onProgress: progress.onFile }, purpose, files);
  } finally {
    progress.end();
  }
}
