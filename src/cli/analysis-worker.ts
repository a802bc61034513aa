// The worker thread that runs the analysis for `beans step`.
import { parentPort } from 'node:worker_threads';
import { CannotAnalyzeError, type Report } from '../model/index.js';
import { printableData } from '../output/plain-text.js';
import { CachedSession, openCache } from '../session/cache/cached-session.js';
import type { AnalyzeOptions } from '../session/options.js';
import { limitInlining } from './inlining.js';

export interface WorkerRequest {
  path: string;
  options: AnalyzeOptions;
  cache?: boolean;
}

export type WorkerMessage =
  | { type: 'progress'; files: number }
  | { type: 'done'; report: Report; root: string }
  | { type: 'refused'; message: string; help: string };

const FILES_PER_MESSAGE = 25;

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

limitInlining();
parentPort?.on('message', async ({ path, options, cache }: WorkerRequest) => {
  let files = 0;
  const onProgress = (): void => {
    files += 1;
    if (files % FILES_PER_MESSAGE === 0) post({ type: 'progress', files });
  };
  try {
    // A new session each time, so that files edited in the meantime are read again.
    const store = cache ? openCache([path]) : undefined;
    const session = new CachedSession(path, store, (work) => work(onProgress));
    const { root, reports } = await session.explain(options);
    post({ type: 'done', root, report: printableData(reports[0]) });
  } catch (error) {
    if (!(error instanceof CannotAnalyzeError)) throw error;
    post({ type: 'refused', message: error.message, help: error.help });
  }
});
