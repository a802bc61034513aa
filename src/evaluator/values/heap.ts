import { Journal, type Join } from '../branching/journal.js';

/** The state that all mutable values of one run share. */
export class Heap {
  readonly journal = new Journal();
  /** How many objects have been created. The budget limits memory by this number. */
  objectCount = 0;
}

/** Anything that interpreted code can change: an object or a variable. */
export abstract class Cell {
  /** The journal's epoch when the cell was created. A branch does not undo cells created in it. */
  readonly createdIn: number;
  /** The epoch in which the cell was last logged, or else created. Writes in it are not logged. */
  private savedIn: number;

  constructor(readonly heap: Heap) {
    this.createdIn = heap.journal.epoch;
    this.savedIn = heap.journal.epoch;
  }

  /** How many values the cell holds, which determines the cost of a snapshot. */
  abstract get size(): number;
  abstract snapshot(): unknown;
  abstract restore(state: unknown): void;
  /** Merges `state` into the current state, so that the result covers both. */
  abstract merge(state: unknown, join: Join): void;

  /** Must be called before every write, so that an open branch can undo it. */
  protected touch(): void {
    const { journal } = this.heap;
    if (journal.epoch === 0 || this.savedIn === journal.epoch) return;
    this.savedIn = journal.epoch;
    journal.save(this);
  }
}
