import type { UnknownCause } from '../../model/index.js';
import { Thrown, type Completion, type Exit } from '../run/signals.js';
import { either, Unknown, type ObjectValue, type Primitive, type Value } from '../values/index.js';
import type { Changes, Journal, Mark } from './journal.js';

/** One side of a branch that has been run and then undone, and has yet to be joined. */
interface Path {
  /** The start of the branch. The mark stays open until the path is joined. */
  mark: Mark;
  /** The path's writes. Rewinding to `mark` and applying these restores the path's state. */
  changes: Changes;
  /**
   * How the path ended: `undefined` if it ran to its end, or else its `return`, `break` and so on.
   */
  completion: Completion;
  /** The unknown that the branch tested. */
  cause: UnknownCause;
}

type Action = () => Completion;

/** At how many different branch depths a function may be running at once. See `recursing`. */
const MAX_UNCERTAIN_RECURSION = 2;

/** What a branch on an unknown costs, in steps. */
const BRANCH_STEPS = 50;

/**
 * The steps charged for one in a package. A validator or parser that is given an unknown
 * branches without end and yields an unknown anyway, so it should run out of budget soon.
 */
const PACKAGE_BRANCH_STEPS = 500;

/**
 * Runs both sides of a branch on an unknown, and merges their states where control flow meets
 * again. The heap holds the state of one path at a time, the *current* path. Any other path is
 * stored as a set of changes from a journal mark.
 *
 * If both sides end in the same way, they are merged straight after the branch. Otherwise a side
 * that exits early, by `return`, `break` or `continue`, becomes a *waiting path*. It is set aside
 * while the other side continues, and `settle` merges it at the exit's target: the end of the
 * function, loop or iteration.
 *
 * For example, in `if (unknown) return 1; log.push('x'); return 2;` the first side waits while the
 * second runs the `push`. At the end of the function, the result is 1 or 2, and `'x'` is an
 * uncertain element of `log`.
 *
 * For a worked example, see "Branching with the journal" in docs/architecture.md.
 */
export class Paths {
  /** Set when unknown code or one side of a branch may have thrown. `try` statements read it. */
  mayThrow: UnknownCause | undefined = undefined;
  /** How many enclosing `try` blocks have a `catch`. */
  catchers = 0;
  /** The latest uncaught exception that evaluation has recovered from. */
  recoveredFrom: UnknownCause | undefined = undefined;
  /** The folder of the package whose code is running. */
  inPackage: string | undefined = undefined;
  /** How many `async` functions are running. */
  suspendable = 0;
  /** The cause of each branch side that is running, outermost first. */
  private readonly causes: UnknownCause[] = [];
  /** The paths that exited early and have not been joined at their target yet, oldest first. */
  private readonly waiting: Path[] = [];
  /** For each running function, the branch depths at which it was entered. See `recursing`. */
  private readonly activations = new Map<object, number[]>();

  constructor(
    private readonly journal: Journal,
    /** The paths of the evaluation that started this one, as a `require()` starts a file's. */
    private readonly enclosing?: Paths,
  ) {}

  /** `uncertainty`, here or in an enclosing evaluation. */
  get anyUncertainty(): UnknownCause | undefined {
    return this.uncertainty ?? this.enclosing?.anyUncertainty;
  }

  /** Whether a `catch` would get an exception, here or in an enclosing evaluation. */
  get isCaught(): boolean {
    return this.catchers > 0 || this.enclosing?.isCaught === true;
  }

  /**
   * Set while the running code is uncertain: either it is inside one side of a branch, or a waiting
   * path has skipped it, as with the code after `if (unknown) return;`.
   */
  get uncertainty(): UnknownCause | undefined {
    return this.causes.at(-1) ?? this.waiting.at(-1)?.cause;
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  /**
   * Records that an exception may be thrown here. Inside a `try` block, the journal also keeps the
   * current state, because the `catch` block may start from it.
   */
  noteMayThrow(cause: UnknownCause): void {
    this.mayThrow = cause;
    if (this.catchers > 0) this.journal.keepState();
  }

  /**
   * Runs a `finally` block on each path that has started waiting since `waitingCount` was `start`.
   * Each path's state is swapped in for the block, and the current state is restored afterwards.
   */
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

  /**
   * Returns a function that discards the branches and waiting paths added after this call. It is
   * for work that is abandoned midway.
   */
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
   * Runs a function call, unless it is a recursion that an unknown test would never stop. In that
   * case, returns an unknown without calling `perform`.
   *
   * The *branch depth* is the number of running branch sides plus waiting paths. Each recursive
   * call of `f = (n) => (n > 0 ? f(n - 1) : 0)` with an unknown `n` is one branch deeper, and is
   * counted. Recursion at the same depth has known tests, so only the budget limits it.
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

  /** Runs `first`, undoes it, runs `second` from the same starting state, and joins the two. */
  fork(cause: UnknownCause, first: Action, second: Action): Completion {
    this.journal.charge(this.inPackage === undefined ? BRANCH_STEPS : PACKAGE_BRANCH_STEPS);
    const mark = this.journal.open();
    const completion = this.underUncertainty(cause, first);
    if (completion?.type === 'throw') this.noteMayThrow(cause);
    return this.otherwise({ mark, changes: this.journal.rewind(mark), completion, cause }, second);
  }

  /** Runs the second side of a branch and joins it with the first, which has already been run. */
  otherwise(first: Path, second: Action): Completion {
    return rethrow(this.join(first, this.underUncertainty(first.cause, second)));
  }

  /** Like `fork`, for expressions. The result is either side's value. */
  choose(cause: UnknownCause, first: () => Value, second: () => Value): Value {
    const returning = (work: () => Value) => (): Exit => ({ type: 'return', value: work() });
    const completion = this.fork(cause, returning(first), returning(second));
    return completion?.type === 'return' ? completion.value : undefined;
  }

  /** Runs `work` on each alternative of `unknown`, each on its own path, and joins the results. */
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

  /** Runs code that may or may not run, like an `if` with an unknown test and no `else`. */
  maybe(cause: UnknownCause, perform: Action): Completion {
    return this.fork(cause, perform, () => undefined);
  }

  /**
   * Runs code that may run any number of times, in at most two passes. After each pass, every value
   * that changed is widened to an unknown. The second pass finds the writes that happen only once
   * those values have changed, such as `b` in `if (a) b = true; a = true;`.
   */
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
   * Runs a construct that is the target of some exits, such as a loop for `break` or a function
   * body for `return`. Then joins the waiting paths whose exits end there, newest first.
   *
   * `arrive` maps an exit to the completion that follows the construct: a loop maps `break` to
   * `undefined`. For an exit with a target further out, it must return the same object, and that
   * path keeps waiting.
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

  /**
   * Joins `other` with the current path, whose state is in the heap and which ended with `current`.
   * Returns the completion to continue with.
   */
  private join(other: Path, current: Completion): Completion {
    const { mark, cause } = other;
    // Drop the side that throws: an application that throws does not start, so the other side is
    // the one to report. An enclosing `catch` still runs, because `mayThrow` is set.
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
    // The sides ended differently, so one must wait. If `other` exited early, it waits.
    if (other.completion) {
      this.waiting.push(other);
      return current;
    }
    // Only the current path exited early. It waits, and evaluation continues on `other`.
    this.waiting.push({ mark, cause, changes: this.switchTo(other), completion: current });
    return undefined;
  }

  /** Replaces the heap's state with that of `path`, and returns the changes that were replaced. */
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

/** Runs `perform`, and converts an exception from interpreted code to a `throw` completion. */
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
