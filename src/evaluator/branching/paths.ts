import type { UnknownCause } from '../../model/index.js';
import { Thrown, type Completion, type Exit } from '../run/signals.js';
import { either, Unknown } from '../values/index.js';
import type { ObjectValue, Primitive, Value } from '../values/index.js';
import type { Changes, Journal, Mark } from './journal.js';

/** A side of a branch that has been run and undone, and is yet to be joined with the other. */
interface Path {
  mark: Mark;
  changes: Changes;
  completion: Completion;
  cause: UnknownCause;
}

type Action = () => Completion;

const MAX_UNCERTAIN_RECURSION = 2;

/**
 * Follows both sides of a branch on an unknown, and joins them where they meet again. A side that
 * leaves early, by `return` or `break`, waits until the other side reaches the same place.
 */
export class Paths {
  /** Set when something unknown may have thrown. A `try` statement watches it. */
  mayThrow: UnknownCause | undefined = undefined;
  /** How many `try` statements with a `catch` are open. */
  catchers = 0;
  /** Set once a `throw` has been passed over. */
  recoveredFrom: UnknownCause | undefined = undefined;
  /** The folder of the package whose code is running. */
  inPackage: string | undefined = undefined;
  /** How many `async` functions are running. */
  suspendable = 0;
  private readonly causes: UnknownCause[] = [];
  private readonly waiting: Path[] = [];
  /** For each running function, how many branches were open at each of its calls. */
  private readonly activations = new Map<object, number[]>();

  constructor(private readonly journal: Journal) {}

  /** Set while the code being run is only possibly reached. */
  get uncertainty(): UnknownCause | undefined {
    return this.causes.at(-1) ?? this.waiting.at(-1)?.cause;
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  /** Notes that an exception may come from here, so that a `catch` can go on from this state. */
  noteMayThrow(cause: UnknownCause): void {
    this.mayThrow = cause;
    if (this.catchers > 0) this.journal.keepState();
  }

  /** Runs a `finally` block for each path that has left early since `waitingCount` was `start`. */
  finishWaiting(start: number, perform: Action): void {
    for (const path of this.waiting.slice(start)) {
      const current = this.switchTo(path);
      const completion = this.underUncertainty(path.cause, perform) ?? path.completion;
      if (completion?.type === 'throw') this.noteMayThrow(path.cause);
      else path.completion = completion;
      path.changes = this.journal.rewind(path.mark);
      this.journal.apply(current);
    }
  }

  /** Returns what forgets the branches that are opened from now on, for work that is cut short. */
  checkpoint(): () => void {
    const { catchers, suspendable } = this;
    const [causes, waiting] = [this.causes.length, this.waiting.length];
    return () => {
      Object.assign(this, { catchers, suspendable });
      this.causes.length = causes;
      this.waiting.length = waiting;
    };
  }

  /**
   * Runs a function's body, unless it keeps calling itself behind ever new unknown branches, which
   * would not end. Gives the doubt in place of a result then.
   */
  recursing<T>(callee: object, perform: () => T): T | Unknown {
    const { uncertainty } = this;
    if (!uncertainty) return perform();
    const outer = this.activations.get(callee) ?? [];
    const depth = this.causes.length + this.waiting.length;
    if (outer.length >= MAX_UNCERTAIN_RECURSION && outer.at(-1) !== depth) {
      return new Unknown(uncertainty);
    }
    this.activations.set(callee, outer.at(-1) === depth ? outer : [...outer, depth]);
    try {
      return perform();
    } finally {
      this.activations.set(callee, outer);
    }
  }

  fork(cause: UnknownCause, first: Action, second: Action): Completion {
    const mark = this.journal.open();
    const completion = this.underUncertainty(cause, first);
    if (completion?.type === 'throw') this.noteMayThrow(cause);
    return this.otherwise({ mark, changes: this.journal.rewind(mark), completion, cause }, second);
  }

  /** Runs the second side of a branch whose first side has been undone. */
  otherwise(first: Path, second: Action): Completion {
    return rethrow(this.join(first, this.underUncertainty(first.cause, second)));
  }

  /** `fork`, for expressions. */
  choose(cause: UnknownCause, first: () => Value, second: () => Value): Value {
    const returning = (work: () => Value) => (): Exit => ({ type: 'return', value: work() });
    const completion = this.fork(cause, returning(first), returning(second));
    return completion?.type === 'return' ? completion.value : undefined;
  }

  /** Runs `work` for each value that `unknown` can be. */
  across(unknown: Unknown, work: (value: Primitive | ObjectValue | Unknown) => Value): Value {
    const visit = ([first, ...rest]: readonly Value[]): Value => {
      if (rest.length === 0) return work(first);
      return this.choose(
        unknown.cause,
        () => work(first),
        () => visit(rest),
      );
    };
    return visit(unknown.alternatives ?? [unknown]);
  }

  maybe(cause: UnknownCause, perform: Action): Completion {
    return this.fork(cause, perform, () => undefined);
  }

  /** Runs code that may run any number of times. The second pass sees what the first unsettled. */
  repeat(cause: UnknownCause, perform: Action): Completion {
    for (let pass = 0; pass < 2; pass += 1) {
      const mark = this.journal.open();
      const completion = this.maybe(cause, perform);
      const unchanged = this.journal.since(mark).size === 0;
      this.journal.merge(mark, new Map(), { cause, widen: true });
      this.journal.close();
      if (completion || unchanged) return completion;
    }
    return undefined;
  }

  /**
   * Runs a construct that some exits lead to, such as a loop for `break`. `arrive` says what an
   * exit becomes there, and returns an exit that is meant for another construct as it is.
   */
  settle(perform: Action, arrive: (completion: Completion) => Completion): Completion {
    const start = this.waiting.length;
    let completion = arrive(attempt(perform));
    for (let index = this.waiting.length - 1; index >= start; index -= 1) {
      const path = this.waiting[index] as Path;
      const arrived = arrive(path.completion);
      if (arrived === path.completion) continue;
      this.waiting.splice(index, 1);
      completion = this.join({ ...path, completion: arrived }, completion);
    }
    return rethrow(completion);
  }

  private underUncertainty(cause: UnknownCause, perform: Action): Completion {
    this.causes.push(cause);
    const completion = attempt(perform);
    this.causes.pop();
    return completion;
  }

  /** Joins `other` with the path whose state is in place, and says how to go on. */
  private join(other: Path, current: Completion): Completion {
    const { mark, cause } = other;
    // An application whose code throws does not start, so the other side is the one to describe.
    if (other.completion?.type === 'throw' || current?.type === 'throw') {
      const keepsCurrent = other.completion?.type === 'throw';
      this.noteMayThrow(cause);
      if (!keepsCurrent) this.switchTo(other);
      this.journal.close();
      return keepsCurrent ? current : other.completion;
    }
    if (isSameExit(other.completion, current)) {
      this.journal.merge(mark, other.changes, { cause, widen: false });
      this.journal.close();
      if (current?.type !== 'return' || other.completion?.type !== 'return') return current;
      return { type: 'return', value: either([other.completion.value, current.value], cause) };
    }
    if (other.completion) {
      this.waiting.push(other);
      return current;
    }
    this.waiting.push({ mark, cause, changes: this.switchTo(other), completion: current });
    return undefined;
  }

  private switchTo(path: Path): Changes {
    const abandoned = this.journal.rewind(path.mark);
    this.journal.apply(path.changes);
    return abandoned;
  }
}

function isSameExit(a: Completion, b: Completion): boolean {
  const labelOf = (exit: Completion): string | undefined =>
    exit && 'label' in exit ? exit.label : undefined;
  return a?.type === b?.type && labelOf(a) === labelOf(b);
}

/** Runs code, and turns an exception of its own into a completion. */
export function attempt(perform: Action): Completion {
  try {
    return perform();
  } catch (error) {
    if (error instanceof Thrown) return { type: 'throw', thrown: error };
    throw error;
  }
}

export function rethrow(completion: Completion): Completion {
  if (completion?.type === 'throw') throw completion.thrown;
  return completion;
}
