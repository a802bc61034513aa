import { Worker } from 'node:worker_threads';
import { CELL, CLEAR_LINE, STATE } from './progress-state.js';

/** Shows a progress line on standard error after one second of work, if that is a terminal. */
export class Progress {
  private readonly cells = new Int32Array(
    new SharedArrayBuffer(Object.keys(CELL).length * Int32Array.BYTES_PER_ELEMENT),
  );

  constructor() {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    const worker = new Worker(new URL('./progress-worker.js', import.meta.url), {
      workerData: this.cells,
    });
    // A failure to draw progress must not stop the analysis.
    worker.on('error', () => undefined).unref();
  }

  readonly onFile = (): void => void Atomics.add(this.cells, CELL.files, 1);

  /** Clears the line. Call this before printing anything else. */
  end(): void {
    const { cells } = this;
    while (
      Atomics.compareExchange(cells, CELL.state, STATE.working, STATE.done) === STATE.drawing
    ) {
      Atomics.wait(cells, CELL.state, STATE.drawing);
    }
    Atomics.notify(cells, CELL.state);
    if (Atomics.exchange(cells, CELL.isShown, 0)) process.stderr.write(CLEAR_LINE);
  }
}
