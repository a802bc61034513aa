import { Worker } from 'node:worker_threads';
import { Host } from '../host/index.js';
import { CannotAnalyzeError } from '../model/index.js';
import { sourceLines } from '../session/source-lines.js';
import type { Load } from '../tui/session.js';
import type { WorkerMessage, WorkerRequest } from './analysis-worker.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';

export async function step(path: string, options: CommandOptions): Promise<number> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new CannotAnalyzeError(
      'Stepping through start-up needs a terminal.',
      'To write to a file or a pipe, use "beans explain".',
    );
  }
  const chosen = applicationOptions(new Host(), options);
  // Analysis runs in a worker thread, so that the UI can show progress and respond to keys.
  const worker = new Worker(new URL('./analysis-worker.js', import.meta.url));
  // ink draws only its last frame if it detects CI, and React is slow outside production mode.
  Object.assign(process.env, {
    CI: 'false',
    CONTINUOUS_INTEGRATION: 'false',
    DEV: 'false',
    NODE_ENV: 'production',
  });
  try {
    const { runStepper } = await import('../tui/index.js');
    await runStepper(loaderFor(worker, { path, options: chosen, cache: options.cache }));
    return EXIT.ok;
  } finally {
    await worker.terminate();
  }
}

function loaderFor(worker: Worker, request: WorkerRequest): Load {
  const { options: chosen } = request;
  return ({ profiles = chosen.profiles, properties, variables }, onProgress) =>
    new Promise((resolve, reject) => {
      worker.removeAllListeners('message').removeAllListeners('error').on('error', reject);
      worker.on('message', (message: WorkerMessage) => {
        if (message.type === 'progress') onProgress(message.files);
        else if (message.type === 'refused') {
          reject(new CannotAnalyzeError(message.message, message.help));
        } else resolve({ report: message.report, linesOf: sourceLines(new Host(), message.root) });
      });
      const options = {
        ...chosen,
        profiles,
        properties: { ...chosen.properties, ...properties },
        env: { ...chosen.env, ...variables },
      };
      worker.postMessage({ ...request, options } satisfies WorkerRequest);
    });
}
