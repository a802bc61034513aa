import { callUnknown, withoutCallbacks } from '../branching/escape.js';
import type { ModuleRecord } from '../modules/module-record.js';
import type { Item, Value } from '../values/index.js';
import { LIMITS } from './budget.js';
import type { Outcome } from './outcome.js';
import type { Run } from './run.js';
import { BudgetExceeded } from './signals.js';

/**
 * The steps that a top-level statement gets even if its package's budget is exhausted. They are
 * enough to define a class or an export, so the package's exports remain known.
 */
const MIN_STATEMENT_STEPS = 300;

/**
 * Limits the total steps spent in each unrelated package, such as a database driver or a schema
 * library. Once a package's budget is exhausted, calls into it return an unknown.
 */
export class PackageBudgets {
  private readonly spent = new Map<string, number>();
  /** Call sites that have exhausted their budget once. They are not tried again. */
  private readonly budgetExhausted = new Map<object, BudgetExceeded>();
  private readonly bounded = new Map<string, boolean>();

  constructor(private readonly run: Run) {}

  /** Runs one top-level statement of a module. */
  load(record: ModuleRecord, work: () => Value): Outcome {
    const owner = this.ownerOf(record);
    const perform = (): Value => this.inPackageOf(record, work);
    if (!owner) return this.run.isolated(perform);
    const left = Math.max(MIN_STATEMENT_STEPS, this.stepsLeft(owner));
    return this.run.isolated(() => this.counted(owner, perform), left);
  }

  /**
   * Runs a function that `record` declares. A call into another package gets its own budget. If it
   * exhausts that budget, it is treated as a call to unknown code, and the caller continues.
   */
  enter(record: ModuleRecord, args: readonly Item[], work: () => Value): Value {
    const { run } = this;
    if (record.packageFolder === run.paths.inPackage) return work();
    const perform = (): Value => this.inPackageOf(record, work);
    if (!record.isLibrary) return perform();
    // Only the project's call sites are remembered: one in a library may call many packages.
    const site = run.paths.inPackage === undefined ? run.cursor.node : undefined;
    const result = (site && this.budgetExhausted.get(site)) ?? this.call(record, perform);
    if (!(result instanceof BudgetExceeded)) return result;
    if (site) this.budgetExhausted.set(site, result);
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

  private call(record: ModuleRecord, work: () => Value): Value | BudgetExceeded {
    const { run } = this;
    const owner = this.ownerOf(record);
    if (!owner) return run.contained(work);
    if (this.stepsLeft(owner) > 0) return run.contained(() => this.counted(owner, work));
    const name = owner.replace(/^.*\/node_modules\//, '');
    return new BudgetExceeded(run.cursor.cause('budget', `${name} takes too many steps to follow`));
  }

  private stepsLeft(owner: string): number {
    return LIMITS.packageSteps - (this.spent.get(owner) ?? 0);
  }

  private counted(owner: string, work: () => Value): Value {
    const { run } = this;
    try {
      return work();
    } finally {
      this.spent.set(owner, (this.spent.get(owner) ?? 0) + run.budget.steps);
    }
  }

  /** The folder of the unrelated package that a module belongs to, if any. */
  private ownerOf({ packageFolder: folder }: ModuleRecord): string | undefined {
    if (folder === undefined) return undefined;
    if (!this.bounded.has(folder)) this.bounded.set(folder, this.isUnrelated(folder));
    return this.bounded.get(folder) ? folder : undefined;
  }

  private isUnrelated(folder: string): boolean {
    const { project, options } = this.run;
    const manifest = project.peek(`${folder}/package.json`);
    return options.packageMark !== undefined && !manifest.includes(options.packageMark);
  }
}
