// The thread in which `beans step` analyses.
import { parentPort } from 'node:worker_threads';
import { analyzeApplications, type AnalyzeOptions } from '../session/discovery.js';
import { CannotAnalyzeError, type Report } from '../model/index.js';
import { printableData } from '../output/plain-text.js';

export interface WorkerRequest {
  path: string;
  options: AnalyzeOptions;
}

export type WorkerMessage =
  | { type: 'progress'; files: number }
  | { type: 'done'; report: Report; root: string }
  | { type: 'refused'; message: string; help: string };

const FILES_PER_MESSAGE = 25;

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

parentPort?.on('message', ({ path, options }: WorkerRequest) => {
  let files = 0;
  const onProgress = (): void => {
    files += 1;
    if (files % FILES_PER_MESSAGE === 0) post({ type: 'progress', files });
  };
  try {
    const { root, reports } = analyzeApplications(path, { ...options, onProgress }, 'explain');
    post({ type: 'done', root, report: printableData(reports[0]) });
  } catch (error) {
    if (!(error instanceof CannotAnalyzeError)) throw error;
    post({ type: 'refused', message: error.message, help: error.help });
  }
});
