import { Journal, type Join } from '../branching/journal.js';

/** What the mutable values of one run have in common. */
export class Heap {
  readonly journal = new Journal();
  /** How many objects have been created. The budget limits memory by this number. */
  objectCount = 0;
}

/** Anything that interpreted code can change: an object or a variable. */
export abstract class Cell {
  /** The journal's epoch when it was created. A branch need not undo cells created inside it. */
  readonly createdIn: number;
  private savedIn: number;

  constructor(readonly heap: Heap) {
    this.createdIn = heap.journal.epoch;
    this.savedIn = heap.journal.epoch;
  }

  /** How many values it holds, which is what a snapshot costs. */
  abstract get size(): number;
  abstract snapshot(): unknown;
  abstract restore(state: unknown): void;
  /** Becomes a state that covers both its current state and `state`. */
  abstract merge(state: unknown, join: Join): void;

  /** Must be called before every write, so that an open branch can undo it. */
  protected touch(): void {
    const { journal } = this.heap;
    if (journal.epoch === 0 || this.savedIn === journal.epoch) return;
    this.savedIn = journal.epoch;
    journal.save(this);
  }
}
