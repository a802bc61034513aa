import { isLibraryFile, rootCause } from '../../model/index.js';
import type { Location, UnknownCause, UnknownReason } from '../../model/index.js';
import type { Project } from '../../source/project.js';
import { excerpt } from '../../source/syntax.js';
import type ts from '../../source/typescript.cjs';
import { Paths } from '../branching/paths.js';
import { EnvironmentObject } from '../builtins/environment.js';
import { installGlobals } from '../builtins/globals.js';
import { MetadataStore } from '../builtins/metadata.js';
import { Realm, type ErrorName } from '../builtins/realm.js';
import { ClassIndex } from '../classes/class-index.js';
import { DesignTypes } from '../classes/design-types.js';
import { LoadOrder } from '../modules/load-order.js';
import { Modules } from '../modules/modules.js';
import {
  alternativesOf,
  ArrayValue,
  journal,
  NativeFunction,
  ObjectValue,
  Unknown,
  variablesOf,
} from '../values/index.js';
import type { Item, NativeBehaviour, Value } from '../values/index.js';
import { PackageBudgets } from './package-budgets.js';
import { BudgetExceeded, HALTED, Thrown } from './signals.js';

export const LIMITS = {
  /** For one hook, one decorator or one top-level statement. */
  steps: 3_000_000,
  /** For the same. */
  objects: 200_000,
  /** For one call from the project into a package. What it does not finish in is unknown. */
  librarySteps: 100_000,
  /** For all of one package that has nothing to do with the framework. */
  packageSteps: 50_000,
  callDepth: 200,
  stringLength: 4_000_000,
  arrayLength: 500_000,
};

const LEAST_SHARE = 1 / 256;

/** How a name came to be offered to `FrameworkModel.byName`. */
export type NameOrigin =
  | { kind: 'declared'; as: 'function' | 'class' | 'enum' }
  | { kind: 'unresolved'; specifier?: string };

/** What an engine tells the evaluator of its framework. */
export interface FrameworkModel {
  /** Whether the engine models this module by hand, so that its files are never read. */
  isModelled(specifier: string): boolean;
  module(specifier: string): ObjectValue;
  /** Whether the types of such a module still come from its installed declarations. */
  readsDeclarations?: boolean;
  /** A value for a name that the project declares itself or leaves unresolved. */
  byName?(name: string, origin: NameOrigin): Value;
  /** Text that the `package.json` of a package has if that package knows of the framework. */
  packageMark?: string;

  /** Whether a variable is to be unknown instead. */
  hides?(variable: string): boolean;
  load?: LoadModel;
}

/** For a framework whose graph is made by loading the application's files, in Node's order. */
export interface LoadModel {
  /** What `process.cwd()` gives. */
  workingFolder: string;
  /** Whether a package's class decorator, given as its source, has to run when its file loads. */
  runsAtOnce(decorator: string): boolean;
  /** Whether a class decorator, given as its source, is one that beans wear. */
  marksBean(decorator: string): boolean;
  /** Whether the decorators of a module are left out, since they do nothing that counts. */
  onlyDocuments(specifier: string): boolean;
  /** Whether the application's dependencies have been installed. */
  isInstalled(): boolean;
  /** Exports that stand in for those of a package's file. */
  replacementFor(file: string): ObjectValue | undefined;
  /** Hears of a `throw` that nothing would catch. Evaluation goes on as if it were not there. */
  onRecovered(message: string, location: Location | undefined): void;
}

export type Outcome =
  | { status: 'returned'; value: Value }
  | { status: 'threw'; thrown: Thrown }
  | { status: 'abandoned'; cause: UnknownCause };

/** The state that all parts of the evaluator share. */
export class Interpreter {
  readonly realm = new Realm();
  readonly modules = new Modules(this);
  readonly loadOrder = new LoadOrder(this);
  readonly packageBudgets = new PackageBudgets(this);
  readonly metadata = new MetadataStore(this);
  readonly environment: EnvironmentObject;
  readonly globals: ObjectValue;
  /** What has been handed to code that we cannot see. */
  readonly escaped = new Map<ObjectValue, UnknownCause>();
  readonly classes: ClassIndex;
  readonly designTypes: DesignTypes;
  paths = new Paths();
  /** The latest call or other operation that can fail: where a message points. */
  node: ts.Node | undefined;
  /** The latest call in the project's own code. */
  projectNode: ts.Node | undefined;
  /** The steps that the evaluation under way has taken. */
  steps = 0;
  /** The milliseconds that all regular expressions have taken. */
  matchTime = 0;
  private stepLimit = LIMITS.steps;
  private objectLimit = Infinity;
  /** The part of the limits that an evaluation gets. Each that runs away leaves the next less. */
  private share = 1;
  private depth = 0;
  private readonly branches = new Map<ts.Node, UnknownCause>();

  constructor(
    readonly project: Project,
    readonly model: FrameworkModel,
  ) {
    this.environment = new EnvironmentObject(
      this.realm.object,
      project.host.variables,
      (name) => model.hides?.(name) ?? false,
      this.loadOrder,
      project.secrets,
    );
    this.globals = installGlobals(this);
    this.classes = new ClassIndex(this);
    this.designTypes = new DesignTypes(this, this.classes.types.names);
  }

  tick(cost = 1): void {
    this.steps += cost + journal.takeCost();
    if (this.steps > this.stepLimit) this.exceed('this takes too many steps to follow');
    if (ObjectValue.made > this.objectLimit) this.exceed('this makes too many objects to follow');
  }

  /** Runs a call, or anything else that can nest without end. */
  nested<T>(work: () => T): T {
    if (this.depth >= LIMITS.callDepth) this.exceed('these calls nest too deeply to follow');
    this.depth += 1;
    try {
      return work();
    } finally {
      this.depth -= 1;
    }
  }

  /** Charges for a string or array before or after it is made, and refuses a huge one. */
  allocate(kind: 'string' | 'array', length: number): void {
    const limit = kind === 'string' ? LIMITS.stringLength : LIMITS.arrayLength;
    if (length > limit) this.exceed(`this ${kind} grows too long to follow`);
    this.tick(kind === 'string' ? length / 64 : length / 4);
  }

  exceed(message: string): never {
    throw new BudgetExceeded(this.cause('budget', message));
  }

  /** Runs work with a budget of its own, apart from any branch that is open. */
  isolated(work: () => Value, limit?: number): Outcome {
    const { paths, steps, stepLimit, objectLimit, node } = this;
    const { made } = ObjectValue;
    this.paths = new Paths();
    this.steps = 0;
    this.stepLimit = limit ?? LIMITS.steps * this.share;
    this.objectLimit = made + LIMITS.objects * this.share;
    try {
      return { status: 'returned', value: journal.outside(work) };
    } catch (error) {
      if (error instanceof Thrown) return { status: 'threw', thrown: error };
      if (error instanceof BudgetExceeded) return { status: 'abandoned', cause: error.cause };
      if (!(error instanceof RangeError)) throw error;
      return { status: 'abandoned', cause: this.cause('budget', 'this is too deep to follow') };
    } finally {
      const wasExhausted = this.steps > this.stepLimit || ObjectValue.made > this.objectLimit;
      if (wasExhausted && limit === undefined) this.share = Math.max(LEAST_SHARE, this.share / 4);
      this.objectLimit = objectLimit + ObjectValue.made - made;
      this.paths = paths;
      this.steps = steps;
      this.stepLimit = stepLimit;
      this.node = node;
    }
  }

  /** Runs a call into a package. If it runs out of budget, only its own result is lost. */
  contained(work: () => Value): Value | BudgetExceeded {
    const { steps, stepLimit } = this;
    const forgetBranches = this.paths.checkpoint();
    this.steps = 0;
    this.stepLimit = LIMITS.librarySteps;
    try {
      return journal.guarded(work);
    } catch (error) {
      const isSpent = error instanceof BudgetExceeded && error.cause !== HALTED;
      if (!isSpent && !(error instanceof RangeError)) throw error;
      forgetBranches();
      return isSpent
        ? error
        : new BudgetExceeded(this.cause('budget', 'this is too deep to follow'));
    } finally {
      // A share still counts, so that an endless loop of such calls ends.
      this.steps = steps + Math.min(this.steps, LIMITS.librarySteps) / 4;
      this.stepLimit = stepLimit;
    }
  }

  /** Whether to go on past an exception. Loading often throws only for want of a variable. */
  recoverFrom(thrown: Thrown): UnknownCause | undefined {
    const { paths, model } = this;
    if (!model.load || paths.catchers > 0 || paths.uncertainty) return undefined;
    const inProject = thrown.location && !isLibraryFile(thrown.location.file);
    if (!thrown.implicit) {
      model.load.onRecovered(
        describe(thrown, this.project),
        inProject ? thrown.location : this.here(this.projectNode),
      );
    }
    paths.recoveredFrom = failureOf({ status: 'threw', thrown }, this.project);
    return paths.recoveredFrom;
  }

  /** Runs a part of an expression, which is unknown where an exception in it is forgiven. */
  withRecovery(work: () => Value): Value {
    if (!this.model.load) return work();
    try {
      return work();
    } catch (error) {
      const cause = error instanceof Thrown && this.recoverFrom(error);
      if (!cause) throw error;
      return new Unknown(cause);
    }
  }

  /** The value of isolated work, which is unknown where the work did not finish. */
  valueOf(outcome: Outcome): Value {
    return outcome.status === 'returned'
      ? outcome.value
      : new Unknown(failureOf(outcome, this.project));
  }

  here(node = this.node): Location | undefined {
    return node && this.project.locate(node);
  }

  cause(reason: UnknownReason, message: string, node = this.node): UnknownCause {
    return { reason, message, location: this.here(node) };
  }

  unsupported(what: string, node = this.node): Unknown {
    return new Unknown(this.cause('unsupported', `beanscope does not follow ${what}`, node));
  }

  /** The cause for what lies behind a branch whose `test` is unknown. */
  branch(test: Unknown, node: ts.Node): UnknownCause {
    const cause = this.branches.get(node) ?? this.describeBranch(node);
    const variables = variablesOf([test, ...alternativesOf(test)]);
    return { ...cause, variables, cause: rootCause(test.cause) };
  }

  private describeBranch(node: ts.Node): UnknownCause {
    const test = excerpt(node);
    const cause = { ...this.cause('branch', `\`${test}\` could go either way`, node), test };
    this.branches.set(node, cause);
    return cause;
  }

  error(name: ErrorName, message: string): ObjectValue {
    const error = new ObjectValue(this.realm.errors[name]);
    error.put('message', message, false);
    return error;
  }

  raise(name: ErrorName, message: string): never {
    throw new Thrown(this.error(name, message), this.here(), true);
  }

  object(entries: Iterable<readonly [string, Value]> = []): ObjectValue {
    const object = new ObjectValue(this.realm.object);
    for (const [key, value] of entries) object.put(key, value);
    return object;
  }

  array(items: Item[]): ArrayValue {
    this.allocate('array', items.length);
    return new ArrayValue(this.realm.array, items);
  }

  native(name: string, behaviour: NativeBehaviour): NativeFunction {
    return new NativeFunction(this.realm.function, name, behaviour);
  }
}

export function failureOf(
  outcome: Exclude<Outcome, { status: 'returned' }>,
  project: Project,
): UnknownCause {
  if (outcome.status === 'abandoned') return outcome.cause;
  const { thrown } = outcome;
  return {
    reason: 'threw',
    message: `this throws ${describe(thrown, project)}`,
    location: thrown.location,
  };
}

/** An exception as Node would head it, such as `TypeError: x is not a function`. */
export const describe = ({ value }: Thrown, { secrets }: Project): string =>
  secrets.maskIn(headingOf(value));

function headingOf(value: Value): string {
  if (value instanceof Unknown) return 'an unknown value';
  if (!(value instanceof ObjectValue)) return String(value);
  const constructor = value.prototype?.getOwn('constructor')?.value;
  const name = constructor instanceof ObjectValue && constructor.getOwn('name')?.value;
  const message = value.getOwn('message')?.value;
  const kind = typeof name === 'string' ? name : 'Error';
  return typeof message === 'string' && message ? `${kind}: ${message.split('\n')[0]}` : kind;
}
