import type { UnknownCause } from '../../model/index.js';
import type { Cell } from '../values/heap.js';

/** Where the two sides of a branch on an unknown parted. */
export interface Mark {
  position: number;
  epoch: number;
}

/** The state in which one side of a branch left each cell that it changed. */
export type Changes = Map<Cell, unknown>;

export type History = [cell: Cell, state: unknown][];

/** How two states of a cell are joined. `widen` also admits values that neither state has. */
export interface Join {
  cause: UnknownCause;
  widen: boolean;
}

/**
 * Logs writes while a branch on an unknown is open, so that one side can be undone before the
 * other runs, and both merged afterwards. The log only grows, so marks may close in any order.
 */
export class Journal {
  /** 0 while no mark is open. A cell is saved once in each epoch. */
  epoch = 0;
  private cost = 0;
  private epochs = 0;
  private openMarks = 0;
  private log: { cell: Cell; state: unknown }[] = [];

  /** What logging and undoing have cost since this was last asked, in steps. */
  takeCost(): number {
    const { cost } = this;
    this.cost = 0;
    return cost;
  }

  save(cell: Cell): void {
    this.cost += cell.size / 8;
    this.log.push({ cell, state: cell.snapshot() });
  }

  open(): Mark {
    this.openMarks += 1;
    this.advance();
    return { position: this.log.length, epoch: this.epoch };
  }

  close(): void {
    this.openMarks -= 1;
    if (this.openMarks > 0) return;
    this.epoch = 0;
    this.log = [];
  }

  /** Runs work, and closes the marks that it leaves open if it is cut short. */
  guarded<T>(work: () => T): T {
    const { openMarks } = this;
    try {
      return work();
    } catch (error) {
      while (this.openMarks > openMarks) this.close();
      throw error;
    }
  }

  /** The state at the mark of each cell that existed then and has been written since. */
  since(mark: Mark): Changes {
    const before: Changes = new Map();
    for (const { cell, state } of this.log.slice(mark.position)) {
      const isFirst = cell.createdIn < mark.epoch && !before.has(cell);
      this.cost += isFirst ? 1 + cell.size / 4 : 1 / 8;
      if (isFirst) before.set(cell, state);
    }
    return before;
  }

  /** Undoes all writes since the mark, and returns them. */
  rewind(mark: Mark): Changes {
    const before = this.since(mark);
    const changes: Changes = new Map([...before.keys()].map((cell) => [cell, cell.snapshot()]));
    this.apply(before);
    return changes;
  }

  apply(changes: Changes): void {
    for (const [cell, state] of changes) cell.restore(state);
  }

  /** Joins the present state with that of another path from the same mark. */
  merge(mark: Mark, other: Changes, join: Join): void {
    for (const [cell, state] of new Map([...this.since(mark), ...other])) cell.merge(state, join);
  }

  /** Has the present state of each cell logged when it is next written. */
  keepState(): void {
    if (this.openMarks > 0) this.advance();
  }

  /** The states that cells have been in since the mark, as far as they were logged. */
  history(mark: Mark): History {
    const entries = this.log.slice(mark.position);
    // What is newer than the mark can be reached only once something older has been written.
    const first = entries.findIndex(({ cell }) => cell.createdIn < mark.epoch);
    this.cost += entries.length;
    return first < 0 ? [] : entries.slice(first).map(({ cell, state }) => [cell, state]);
  }

  /** Runs work that happens once whichever way open branches go, such as loading a module. */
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

  private advance(): void {
    this.epochs += 1;
    this.epoch = this.epochs;
  }
}
