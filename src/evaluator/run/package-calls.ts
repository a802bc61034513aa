import { callUnknown, withoutCallbacks } from '../branching/escape.js';
import { accountForUnfinished, invalidateMentioned } from '../branching/unfinished.js';
import type { ModuleRecord } from '../modules/module-record.js';
import {
  forced,
  Unknown,
  type ClassValue,
  type Closure,
  type Item,
  type Value,
} from '../values/index.js';
import { LIMITS } from './budget.js';
import type { Outcome } from './outcome.js';
import type { Run } from './run.js';
import { BudgetExceeded } from './signals.js';

/** How often a function gets its full budget in vain. A logger's factory may be called from every file. */
const FULL_ATTEMPTS = 2;
/** What a package's file may spend on loading before each further statement gets a small budget. */
const FILE_STEPS = 5_000_000;
/** The most that a caller pays for one call, so that one costly call cannot exhaust its budget. */
const MAX_CHARGE = 300_000;
/** The small budget. It is enough for simple helpers and declarations. */
const LATER_SHARE = 1 / 50;

/** A call may have to parse the text that it is given, so this much text doubles its budget. */
const TEXT_PER_SHARE = 10_000;
const MAX_SHARE = 10;

function shareFor([first]: readonly Item[]): number {
  const length = typeof first === 'string' ? first.length : 0;
  return Math.min(1 + length / TEXT_PER_SHARE, MAX_SHARE);
}

/** Gives each call into a package a budget of its own, so that a costly one affects only its result. */
export class PackageCalls {
  /** How often each function has exhausted its budget. */
  private readonly exhausted = new Map<object, number>();
  private readonly spentLoading = new Map<ModuleRecord, number>();

  constructor(private readonly run: Run) {}

  /** Runs one top-level statement of a module. */
  load(record: ModuleRecord, work: () => Value): Outcome {
    const { run } = this;
    const perform = (): Value => this.inPackageOf(record, work);
    if (!record.isLibrary) return run.isolated(perform);
    const spent = this.spentLoading.get(record) ?? 0;
    const share = spent < FILE_STEPS ? 1 : LATER_SHARE;
    const reserve = LIMITS.nestedLibrarySteps * share;
    const measured = (): Value => {
      try {
        return perform();
      } finally {
        const used = reserve - run.budget.reserve;
        this.spentLoading.set(record, (this.spentLoading.get(record) ?? 0) + used);
      }
    };
    return run.isolated(
      () => run.budget.withReserve(reserve, measured),
      LIMITS.librarySteps * share,
    );
  }

  /** Runs `work`, which calls or constructs `callee`. */
  enter(callee: Closure | ClassValue, args: readonly Item[], work: () => Value): Value {
    const { run } = this;
    const { module: record } = callee.scope;
    if (record.packageFolder === run.paths.inPackage) return work();
    const perform = (): Value => this.inPackageOf(record, work);
    if (!record.isLibrary) return perform();
    const unknown = this.isSkipping()
      ? args.map(forced).find((each) => each instanceof Unknown)
      : undefined;
    if (unknown && !unknown.alternatives) return callUnknown(run, unknown.cause, args);
    const failures = this.exhausted.get(callee) ?? 0;
    // A callback that unknown code may call is run only to see what it changes.
    const isFull = failures < FULL_ATTEMPTS && run.speculating.size === 0;
    const share = isFull ? shareFor(args) : LATER_SHARE;
    const contained = (): Value | BudgetExceeded =>
      run.contained(perform, LIMITS.librarySteps * share);
    const isOutermost = run.budget.reserve === Infinity;
    const result = isOutermost ? this.withReserve(share, contained) : contained();
    if (!(result instanceof BudgetExceeded)) return result;
    if (isFull) this.exhausted.set(callee, failures + 1);
    // The accounting itself runs callbacks speculatively, and must not get a new budget for each.
    const account = run.speculating.size > 0 ? invalidateMentioned : accountForUnfinished;
    account(run, callee.node, callee.scope, result.cause);
    return callUnknown(run, result.cause, withoutCallbacks(args));
  }

  /**
   * Runs the outermost call into a package. In a branch on an unknown, the caller pays for it too:
   * branches multiply calls, and each would otherwise bring a new budget.
   */
  private withReserve<T>(share: number, work: () => T): T {
    const { budget, paths } = this.run;
    const reserve = LIMITS.nestedLibrarySteps * share;
    const [result, used] = budget.withReserve(reserve, (): [T, number] => [
      work(),
      reserve - budget.reserve,
    ]);
    if (paths.uncertainty) budget.tick(Math.min(used, MAX_CHARGE));
    return result;
  }

  /** Whether the project's code is running, and what a package makes of an unknown is of no interest. */
  private isSkipping(): boolean {
    const { modules, paths } = this.run;
    return modules.deferredPackages.areSkipped && paths.inPackage === undefined;
  }

  private inPackageOf(record: ModuleRecord, work: () => Value): Value {
    const { paths } = this.run;
    const outer = paths.inPackage;
    paths.inPackage = record.packageFolder;
    try {
      return work();
    } finally {
      paths.inPackage = outer;
    }
  }
}
