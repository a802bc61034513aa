import { Worker } from 'node:worker_threads';
import { Host } from '../host/index.js';
import { CannotAnalyzeError } from '../model/index.js';
import type { AnalyzeOptions } from '../session/options.js';
import { sourceLines } from '../session/source-lines.js';
import type { Load } from '../tui/session.js';
import type { WorkerMessage, WorkerRequest } from './analysis-worker.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';

export async function step(path: string, options: CommandOptions): Promise<number> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new CannotAnalyzeError(
      'Stepping through start-up needs a terminal.',
      'For a file or a pipe, "beans explain" prints the same start-up.',
    );
  }
  const chosen = applicationOptions(new Host(), options);
  // In a thread of its own, analysis leaves the screen free to show progress and to take keys.
  const worker = new Worker(new URL('./analysis-worker.js', import.meta.url));
  // ink draws only its last frame where these say CI, and React is slow unless it is told this.
  Object.assign(process.env, {
    CI: 'false',
    CONTINUOUS_INTEGRATION: 'false',
    DEV: 'false',
    NODE_ENV: 'production',
  });
  try {
    const { runStepper } = await import('../tui/index.js');
    await runStepper(loaderFor(worker, path, chosen));
    return EXIT.ok;
  } finally {
    await worker.terminate();
  }
}

function loaderFor(worker: Worker, path: string, chosen: AnalyzeOptions): Load {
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
      worker.postMessage({ path, options } satisfies WorkerRequest);
    });
}
