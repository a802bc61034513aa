// Analysis never yields, so its progress is drawn from another thread.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { FRAME_MILLISECONDS, progressLine } from '../output/progress.js';
import { CELL, CLEAR_LINE, STATE } from './progress-state.js';

const QUIET_MILLISECONDS = 1000;
const STANDARD_ERROR = 2;

const cells = workerData as Int32Array;

function mayDrawAfter(milliseconds: number): boolean {
  Atomics.wait(cells, CELL.state, STATE.working, milliseconds);
  return Atomics.compareExchange(cells, CELL.state, STATE.working, STATE.drawing) === STATE.working;
}

for (
  let frame = 0;
  mayDrawAfter(frame === 0 ? QUIET_MILLISECONDS : FRAME_MILLISECONDS);
  frame += 1
) {
  try {
    Atomics.store(cells, CELL.isShown, 1);
    writeSync(STANDARD_ERROR, CLEAR_LINE + progressLine(frame, Atomics.load(cells, CELL.files)));
  } finally {
    Atomics.store(cells, CELL.state, STATE.working);
    Atomics.notify(cells, CELL.state);
  }
}
