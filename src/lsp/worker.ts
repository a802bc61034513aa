// The language server's analysis thread.
import { parentPort, workerData } from 'node:worker_threads';
import type { FromWorker, Start, ToWorker } from './messages.js';
import { Workspace } from './workspace.js';

const post = (message: FromWorker): void => parentPort?.postMessage(message);
const workspace = await Workspace.open(workerData as Start, post);

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'buffer') workspace.setBuffer(message.path, message.text, message.edit);
  else post({ type: 'answer', id: message.id, result: workspace.answer(message.query) });
});
