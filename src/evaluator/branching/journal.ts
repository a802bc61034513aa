import type { UnknownCause } from '../../model/index.js';
import type { Cell } from '../values/heap.js';

/** A point that the heap can be rewound to, such as the start of a branch on an unknown. */
export interface Mark {
  /** The length of the log when the mark was opened. */
  position: number;
  /** The epoch that the mark started. A cell with a lower `createdIn` is older than the mark. */
  epoch: number;
}

/** A snapshot for each cell that was written. Usually the state at the end of one branch side. */
export type Changes = Map<Cell, unknown>;

/** Snapshots in the order in which they were logged. A cell may appear more than once. */
export type History = [cell: Cell, state: unknown][];

/** How to merge two states of a cell. */
export interface Join {
  /** Why the merged value is unknown, if the two states differ. */
  cause: UnknownCause;
  /** Whether a value that differs may also be anything else, as after a loop of unknown length. */
  widen: boolean;
}

/**
 * An undo log for the heap. It lets the evaluator run one side of a branch on an unknown, undo it,
 * run the other side, and merge the two results.
 *
 * - A *cell* is an object or a variable: anything that interpreted code can write to.
 * - A *mark* is a position in the log. Writes are logged only while at least one mark is open.
 * - An *epoch* is a numbered period that starts whenever a mark is opened or `keepState` is called.
 *   A cell's old state is logged before its first write in each epoch, so a loop that writes a
 *   variable 1,000 times in one epoch logs it once.
 *
 * A cell's first entry after a mark is therefore its state at that mark. Entries are not removed
 * until the last mark closes, not even by `rewind`, so marks may close in any order.
 *
 * For a worked example, see "Branching with the journal" in docs/architecture.md.
 */
export class Journal {
  /** The current epoch, or 0 while no mark is open and nothing is logged. */
  epoch = 0;
  private cost = 0;
  /** The highest epoch so far. Numbers are never reused, even after the log is cleared. */
  private lastEpoch = 0;
  private openMarks = 0;
  private log: { cell: Cell; state: unknown }[] = [];

  /**
   * Returns the steps spent on logging and undoing since the last call, for the budget to charge.
   */
  takeCost(): number {
    const { cost } = this;
    this.cost = 0;
    return cost;
  }

  charge(steps: number): void {
    this.cost += steps;
  }

  /** Logs a cell's current state. `Cell.touch` calls this before the first write in an epoch. */
  save(cell: Cell): void {
    this.cost += cell.size / 8;
    this.log.push({ cell, state: cell.snapshot() });
  }

  /**
   * Opens a mark. It starts a new epoch, so that cells which are already logged are logged again.
   */
  open(): Mark {
    this.openMarks += 1;
    this.startEpoch();
    return { position: this.log.length, epoch: this.epoch };
  }

  /** Closes one mark. Only the number of open marks matters, so the caller need not say which. */
  close(): void {
    this.openMarks -= 1;
    if (this.openMarks > 0) return;
    this.epoch = 0;
    this.log = [];
  }

  /** Runs `work`. If it throws, closes the marks that it left open, without undoing its writes. */
  guarded<T>(work: () => T): T {
    const { openMarks } = this;
    try {
      return work();
    } catch (error) {
      while (this.openMarks > openMarks) this.close();
      throw error;
    }
  }

  /**
   * Returns the state at the mark of each cell that has been written since. Cells created after the
   * mark are left out: they have no earlier state to go back to.
   */
  since(mark: Mark): Changes {
    const before: Changes = new Map();
    for (const { cell, state } of this.log.slice(mark.position)) {
      const isFirst = cell.createdIn < mark.epoch && !before.has(cell);
      this.cost += isFirst ? 1 + cell.size / 4 : 1 / 8;
      if (isFirst) before.set(cell, state);
    }
    return before;
  }

  /**
   * Restores the cells that existed at the mark, and returns the states that they had just before,
   * so that `apply` can redo the writes. The mark stays open.
   */
  rewind(mark: Mark): Changes {
    const before = this.since(mark);
    const changes: Changes = new Map([...before.keys()].map((cell) => [cell, cell.snapshot()]));
    this.apply(before);
    return changes;
  }

  apply(changes: Changes): void {
    for (const [cell, state] of changes) cell.restore(state);
  }

  /**
   * Merges another path from the same mark into the current state. For a cell that only the current
   * path wrote, the other path's state is the state at the mark. An empty `other` therefore means a
   * path that did nothing.
   */
  merge(mark: Mark, other: Changes, join: Join): void {
    for (const [cell, state] of new Map([...this.since(mark), ...other])) cell.merge(state, join);
  }

  /**
   * Starts a new epoch, so that each cell's current state is logged before its next write and
   * appears in `history`.
   */
  keepState(): void {
    if (this.openMarks > 0) this.startEpoch();
  }

  /**
   * Returns the states logged since the mark, including intermediate ones. A `catch` block needs
   * them, because the exception may have come partway through the `try` block.
   */
  history(mark: Mark): History {
    const entries = this.log.slice(mark.position);
    // Skip the leading entries for cells created after the mark. Code outside cannot reach such a
    // cell until a reference to it is written to an older cell.
    const first = entries.findIndex(({ cell }) => cell.createdIn < mark.epoch);
    this.cost += entries.length;
    return first < 0 ? [] : entries.slice(first).map(({ cell, state }) => [cell, state]);
  }

  /**
   * Runs `work` as if no mark were open, so that rewinding an open mark does not undo it. This is
   * for work that must happen only once, such as loading a module inside a branch.
   */
  outside<T>(work: () => T): T {
    const { epoch, openMarks, log } = this;
    this.epoch = 0;
    this.openMarks = 0;
    this.log = [];
    try {
      return work();
    } finally {
      this.epoch = epoch;
      this.openMarks = openMarks;
      this.log = log;
    }
  }

  private startEpoch(): void {
    this.lastEpoch += 1;
    this.epoch = this.lastEpoch;
  }
}
