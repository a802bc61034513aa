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
const LATER_SHARE = 1 / 50;

/** Gives each call into a package a budget of its own, so that a costly one affects only its result. */
export class PackageCalls {
  /** How often each function has exhausted its budget. */
  private readonly exhausted = new Map<object, number>();

  constructor(private readonly run: Run) {}

  /** Runs one top-level statement of a module. */
  load(record: ModuleRecord, work: () => Value): Outcome {
    const limit = record.isLibrary ? LIMITS.librarySteps : undefined;
    return this.run.isolated(() => this.inPackageOf(record, work), limit);
  }

  /** Runs `work`, which calls or constructs `callee`. */
  enter(callee: Closure | ClassValue, args: readonly Item[], work: () => Value): Value {
    const { run } = this;
    const { module: record } = callee.scope;
    if (record.packageFolder === run.paths.inPackage) return work();
    const perform = (): Value => this.inPackageOf(record, work);
    if (!record.isLibrary) return perform();
    const failures = this.exhausted.get(callee) ?? 0;
    const result = run.contained(
      perform,
      LIMITS.librarySteps * (failures < FULL_ATTEMPTS ? 1 : LATER_SHARE),
    );
    if (!(result instanceof BudgetExceeded)) return result;
    this.exhausted.set(callee, failures + 1);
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
