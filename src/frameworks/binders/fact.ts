import { Cell, type Evaluator, type Heap } from '../../evaluator/index.js';
import type { Location, UnknownCause } from '../../model/index.js';

/**
 * Something that the program did to a container. The evaluator undoes it along with the branch that
 * it happened in. When branches meet again, it holds if it held in either, and `uncertainty` says so.
 */
export class Fact extends Cell {
  holds = false;

  private constructor(
    heap: Heap,
    readonly uncertainty?: UnknownCause,
    readonly location?: Location,
  ) {
    super(heap);
  }

  static record({ heap, anyUncertainty, ownCallSite }: Evaluator, location = ownCallSite): Fact {
    // A branch undoes only writes to cells that are older than itself.
    const fact = heap.journal.outside(() => new Fact(heap, anyUncertainty, location));
    fact.restore(true);
    return fact;
  }

  /** A fact that holds in every branch. */
  static given({ heap }: Evaluator, location?: Location): Fact {
    return Object.assign(new Fact(heap, undefined, location), { holds: true });
  }

  get size(): number {
    return 1;
  }

  snapshot(): boolean {
    return this.holds;
  }

  restore(holds: boolean): void {
    this.touch();
    this.holds = holds;
  }

  merge(holds: boolean): void {
    this.restore(this.holds || holds);
  }
}
