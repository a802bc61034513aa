import type { UnknownCause } from '../../model/index.js';
import type { Project } from '../../source/project.js';
import type ts from '../../source/typescript.cjs';
import { Paths } from '../branching/paths.js';
import { EnvironmentObject } from '../builtins/environment.js';
import { installGlobals } from '../builtins/globals.js';
import { MetadataStore } from '../builtins/metadata.js';
import { Realm } from '../builtins/realm.js';
import { ClassIndex } from '../classes/class-index.js';
import { DesignTypes } from '../classes/design-types.js';
import { EarlyReads } from '../modules/early-reads.js';
import { LoadOrder } from '../modules/load-order.js';
import { Modules } from '../modules/modules.js';
import { NodeModules } from '../node/node-modules.js';
import type { EvaluatorOptions } from '../options.js';
import { Heap, Unknown } from '../values/index.js';
import type { ClassValue, FunctionNode, ObjectValue, Value } from '../values/index.js';
import { Budget } from './budget.js';
import { Cursor } from './cursor.js';
import { ErrorPolicy } from './error-policy.js';
import { Factory } from './factory.js';
import { Jobs } from './jobs.js';
import { failureOf, type Outcome } from './outcome.js';
import { PackageCalls } from './package-calls.js';
import { BudgetExceeded, Thrown } from './signals.js';

/**
 * One simulated process. It owns all evaluated state, so two runs share only the project's syntax
 * trees, and either can be dropped or resumed without affecting the other.
 */
export class Run {
  readonly heap: Heap = new Heap();
  readonly realm: Realm = new Realm(this.heap);
  readonly cursor: Cursor = new Cursor(this.project);
  readonly budget: Budget = new Budget(this.heap, this.cursor);
  readonly packageCalls: PackageCalls = new PackageCalls(this);
  readonly create: Factory = new Factory(this.heap, this.realm, this.budget);
  readonly errors: ErrorPolicy = new ErrorPolicy(this);
  readonly modules: Modules = new Modules(this);
  readonly loadOrder: LoadOrder = new LoadOrder(this.project);
  readonly earlyReads: EarlyReads = new EarlyReads(this);
  readonly jobs: Jobs = new Jobs(this);
  readonly metadata: MetadataStore = new MetadataStore(this);
  readonly node: NodeModules = new NodeModules(this);
  readonly environment: EnvironmentObject;
  readonly globals: ObjectValue;
  readonly classes: ClassIndex;
  readonly designTypes: DesignTypes;
  /** The objects that have been passed to unknown code. */
  readonly escaped = new Map<ObjectValue, UnknownCause>();
  /** The callbacks that are being run speculatively, because unknown code may call them. */
  readonly speculating = new Set<FunctionNode>();
  /** For an object that a static method returned: the outermost such call. */
  readonly staticCalls = new WeakMap<ObjectValue, { owner: ClassValue; node: ts.CallExpression }>();
  /** The open branches of the current evaluation. */
  paths: Paths = new Paths(this.heap.journal);

  constructor(
    readonly project: Project,
    readonly options: EvaluatorOptions,
  ) {
    this.environment = new EnvironmentObject(this);
    this.globals = installGlobals(this);
    this.classes = new ClassIndex(this);
    this.designTypes = new DesignTypes(this, this.classes.types.names);
  }

  /** Runs work with its own budget, outside any branch that is open. */
  isolated(work: () => Value, stepLimit?: number): Outcome {
    this.project.files.checkpoint?.();
    const separately = (): Outcome => this.withOwnBudget(work, stepLimit);
    return this.budget.withReserve(Infinity, () => this.jobs.holding(separately));
  }

  private withOwnBudget(work: () => Value, stepLimit: number | undefined): Outcome {
    const { paths, cursor, heap } = this;
    const { node } = cursor;
    const restoreBudget = this.budget.startSeparate(stepLimit);
    this.paths = new Paths(heap.journal, paths);
    try {
      return { status: 'returned', value: heap.journal.outside(work) };
    } catch (error) {
      if (error instanceof Thrown) return { status: 'threw', thrown: error };
      return { status: 'abandoned', cause: this.asBudgetExceeded(error).cause };
    } finally {
      restoreBudget();
      this.paths = paths;
      cursor.node = node;
    }
  }

  /** Runs a call into a package. If it exhausts its budget, only its own result is lost. */
  contained(work: () => Value, stepLimit: number): Value | BudgetExceeded {
    const closeBranches = this.paths.checkpoint();
    const restoreBudget = this.budget.startSeparate(stepLimit);
    try {
      return this.heap.journal.guarded(work);
    } catch (error) {
      const exceeded = this.asBudgetExceeded(error);
      closeBranches();
      return exceeded;
    } finally {
      restoreBudget();
    }
  }

  /**
   * Runs a call in the project's code. If that call exhausts the budget, only its result is unknown, and
   * `onCutShort` accounts for what it left undone.
   */
  absorbing(work: () => Value, onCutShort: (cause: UnknownCause) => void): Value {
    const { spent } = this.budget;
    const closeBranches = this.paths.checkpoint();
    try {
      return this.heap.journal.guarded(work);
    } catch (error) {
      if (!(error instanceof BudgetExceeded) || !this.budget.refund(spent)) {
        throw error;
      }
      closeBranches();
      onCutShort(error.cause);
      this.paths.noteMayThrow(error.cause);
      return new Unknown(error.cause);
    }
  }

  /** The value of isolated work, which is unknown if the work did not finish. */
  valueOf(outcome: Outcome): Value {
    return outcome.status === 'returned'
      ? outcome.value
      : new Unknown(failureOf(outcome, this.project));
  }

  /** A stack overflow in the evaluator counts as an exhausted budget. Other errors are rethrown. */
  private asBudgetExceeded(error: unknown): BudgetExceeded {
    if (error instanceof BudgetExceeded) return error;
    if (!(error instanceof RangeError)) throw error;
    return new BudgetExceeded(this.cursor.cause('budget', 'this is too deep to follow'));
  }
}
