import { LIMITS, type Interpreter, type Outcome } from './interpreter.js';
import type { ModuleRecord } from './module-record.js';
import type { Value } from './values/index.js';

/** Enough for a class or an export, so that a package which has used up its steps keeps its shape. */
const STEPS_LEFT_OVER = 300;

/** Bounds what loading any one package may cost. Past that, its heavier statements are unknown. */
export class PackageAllowances {
  private readonly spent = new Map<string, number>();

  constructor(private readonly vm: Interpreter) {}

  /** Runs one top-level statement of a module. */
  within(record: ModuleRecord, work: () => Value): Outcome {
    const { vm, spent } = this;
    const owner = record.isLibrary && /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(record.file)?.[0];
    if (!owner) return vm.isolated(work);
    const left = Math.max(STEPS_LEFT_OVER, LIMITS.packageSteps - (spent.get(owner) ?? 0));
    const counted = (): Value => {
      try {
        return work();
      } finally {
        spent.set(owner, (spent.get(owner) ?? 0) + vm.steps);
      }
    };
    return vm.isolated(counted, left);
  }
}
