import { callUnknown, withoutCallbacks } from '../branching/escape.js';
import { invalidateMentioned } from '../branching/unfinished.js';
import type { ModuleRecord } from '../modules/module-record.js';
import type { ClassValue, Closure, Item, Value } from '../values/index.js';
import { LIMITS } from './budget.js';
import type { Outcome } from './outcome.js';
import type { Run } from './run.js';
import { BudgetExceeded } from './signals.js';

/** How often a function gets its full budget in vain. A logger's factory may be called from every file. */
const FULL_ATTEMPTS = 2;
/** What a package's file may spend on loading before each further statement gets a small budget. */
const FILE_STEPS = 5_000_000;
/** The small budget. It is enough for simple helpers and declarations. */
const LATER_SHARE = 1 / 50;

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
    return run.isolated(() => run.budget.withReserve(reserve, measured), LIMITS.librarySteps * share);
  }

  /** Runs `work`, which calls or constructs `callee`. */
  enter(callee: Closure | ClassValue, args: readonly Item[], work: () => Value): Value {
    const { run } = this;
    const { module: record } = callee.scope;
    if (record.packageFolder === run.paths.inPackage) return work();
    const perform = (): Value => this.inPackageOf(record, work);
    if (!record.isLibrary) return perform();
    const failures = this.exhausted.get(callee) ?? 0;
    // A callback that unknown code may call is run only to see what it changes.
    const share = failures < FULL_ATTEMPTS && run.speculating.size === 0 ? 1 : LATER_SHARE;
    const contained = (): Value | BudgetExceeded =>
      run.contained(perform, LIMITS.librarySteps * share);
    const isOutermost = run.budget.reserve === Infinity;
    const result = isOutermost
      ? run.budget.withReserve(LIMITS.nestedLibrarySteps * share, contained)
      : contained();
    if (!(result instanceof BudgetExceeded)) return result;
    if (share === 1) this.exhausted.set(callee, failures + 1);
    invalidateMentioned(run, callee.node, callee.scope, result.cause);
    return callUnknown(run, result.cause, withoutCallbacks(args));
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
