import type { Assumption, CycleLink, Location, UnknownCause } from '../model/index.js';
import type { Project } from '../source/index.js';
import { abbreviatedCall } from '../source/syntax.js';
import { callUnknown, escape, withoutCallbacks } from './branching/escape.js';
import { makeCollection } from './builtins/collections.js';
import type { EnvironmentObject } from './builtins/environment.js';
import type { MetadataStore } from './builtins/metadata.js';
import { awaitValue, promiseAfter, promiseOf, PromiseValue } from './builtins/promise.js';
import type { ClassIndex } from './classes/class-index.js';
import { construct } from './classes/construction.js';
import type { DesignTypes } from './classes/design-types.js';
import { evaluateInFile, findCallSites, type CallSite } from './modules/call-sites.js';
import type { EarlyRead } from './modules/early-reads.js';
import type { UnresolvedImport } from './modules/file-runner.js';
import { findWrittenCalls, type WrittenCall } from './modules/written-calls.js';
import { itemsOf } from './operations/iteration.js';
import { get, set } from './operations/properties.js';
import type { EvaluatorOptions } from './options.js';
import { runNested } from './run/nested-calls.js';
import type { Outcome } from './run/outcome.js';
import { Run } from './run/run.js';
import { Thrown } from './run/signals.js';
import { call } from './syntax/calls.js';
import { ArrayValue, ClassValue, Closure, Marker, ObjectValue, Unknown } from './values/index.js';
import type {
  FunctionValue,
  Heap,
  Item,
  Key,
  NativeBehaviour,
  NativeFunction,
  Value,
} from './values/index.js';
import { importStyleOf } from '../source/packages.js';
import { catching } from './syntax/exceptions.js';

/** Computes values from source without executing it. This is the API that engines use. */
export class Evaluator {
  readonly classes: ClassIndex;
  readonly designTypes: DesignTypes;
  private readonly run: Run;
  /** Functions that have exhausted their budget once. They are not tried again. */
  private readonly budgetExhausted = new Map<object, UnknownCause>();

  constructor(
    readonly project: Project,
    options: EvaluatorOptions,
  ) {
    this.run = new Run(project, options);
    this.classes = this.run.classes;
    this.designTypes = this.run.designTypes;
  }

  /** Inside a modelled function: set if the call is uncertain. */
  get uncertainty(): UnknownCause | undefined {
    return this.run.paths.uncertainty;
  }

  /** The same, but also if the file that makes the call is loaded only on one side of a branch. */
  get anyUncertainty(): UnknownCause | undefined {
    return this.run.paths.anyUncertainty;
  }

  /** Inside a modelled function: whether a `catch` would get an exception. */
  get isCaught(): boolean {
    return this.run.paths.isCaught;
  }

  get globals(): ObjectValue {
    return this.run.globals;
  }

  /** Inside a modelled function: the location of the call. */
  get callSite(): Location | undefined {
    return this.run.cursor.location();
  }

  /** The same, but a call that a package makes is traced back to the project's own code. */
  get ownCallSite(): Location | undefined {
    const { cursor, paths } = this.run;
    const node = paths.inPackage === undefined ? cursor.node : undefined;
    return cursor.location(node ?? cursor.projectNode);
  }

  get heap(): Heap {
    return this.run.heap;
  }

  get metadata(): MetadataStore {
    return this.run.metadata;
  }

  get environment(): EnvironmentObject {
    return this.run.environment;
  }

  get earlyReads(): readonly EarlyRead[] {
    return this.run.earlyReads.all;
  }

  get unresolvedImports(): readonly UnresolvedImport[] {
    return this.run.modules.runner.unresolved;
  }

  /** Set if the project has loaded a file by an unknown path. */
  get unknownLoad(): UnknownCause | undefined {
    return this.run.modules.unknownLoad;
  }

  /** What has been skipped for speed. */
  get assumptions(): Assumption[] {
    return [...this.run.modules.runner.assumptions.values()];
  }

  /** Set once the run has done so much work that further evaluations are cut short. */
  get overallLimit(): UnknownCause | undefined {
    return this.run.budget.overallLimit;
  }

  /** The objects that have been passed to unknown code. */
  get escaped(): ReadonlyMap<ObjectValue, UnknownCause> {
    return this.run.escaped;
  }

  cyclicImports(): (CycleLink & { to: string })[][] {
    return this.run.loadOrder.cyclicImports();
  }

  hasLoaded(file: string): boolean {
    return this.run.modules.hasLoaded(file);
  }

  callSites(file: string, object: ObjectValue, methods: string[]): CallSite[] {
    return findCallSites(this.run, file, object, methods);
  }

  writtenCalls(file: string, methods: readonly string[]): WrittenCall[] {
    return findWrittenCalls(this.run, file, methods);
  }

  evaluateIn(file: string, expression: string): Value {
    return evaluateInFile(this.run, file, expression);
  }

  /** Inside a modelled function: calls a function as a part of the same evaluation. */
  invoke(callee: Value, args: readonly Item[], self?: Value): Value {
    return call(this.run, callee, self, args);
  }

  /** The same, but it catches what the function throws. */
  invokeCatching(callee: Value, args: readonly Item[]): void {
    const perform = (): undefined => void this.invoke(callee, args);
    catching(this.run, perform, () => undefined);
  }

  /** Like `invoke`, but if the function throws or takes too long, only its result is unknown. */
  invokeNested(callee: Value, args: readonly Item[], self?: Value): Value {
    return runNested(this.run, callee, args, () => call(this.run, callee, self, args));
  }

  /** The same, for `new`. */
  constructNested(type: Value, args: readonly Item[]): Value {
    return runNested(this.run, type, args, () => construct(this.run, type, args));
  }

  /** Inside a modelled function: reads a property as a part of the same evaluation. */
  read(target: Value, key: Key): Value {
    return get(this.run, target, key);
  }

  /** The same, for a write. */
  write(target: Value, key: Key, value: Value): void {
    set(this.run, target, key, value);
  }

  /** Inside a modelled function: does work that happens only if an unknown allows it. */
  maybe(cause: UnknownCause, work: () => void): void {
    this.run.paths.maybe(cause, () => void work());
  }

  /** Inside a modelled function: a result that stands for a call that may have thrown. */
  unknownResult(cause: UnknownCause): Unknown {
    return callUnknown(this.run, cause, []);
  }

  /** Inside a modelled function: a promise for `work`, which gets the values once they have settled. */
  after(values: Value[], work: (settled: Value[]) => Value): Value {
    const { run } = this;
    return promiseAfter(run, values, () => work(values.map((each) => awaitValue(run, each))));
  }

  /** Runs an engine's own work as one evaluation, so that it can do what a modelled function does. */
  asEvaluation(work: () => void): void {
    this.run.isolated(() => void work());
  }

  /** Does work in which the packages that are unrelated to the container are unknown. */
  withoutUnrelatedPackages(work: () => void): void {
    const { deferredPackages } = this.run.modules;
    deferredPackages.areSkipped = true;
    try {
      work();
    } finally {
      deferredPackages.areSkipped = false;
    }
  }

  /** Whether the program went on after a fatal exception, or unknown code may have caught it. */
  isHandled(exception: Value): boolean {
    const rejectsWith = (each: Value): boolean =>
      each instanceof PromiseValue && each.rejection?.value === exception;
    return this.run.errors.isHandled(exception) || [...this.escaped.keys()].some(rejectsWith);
  }

  /** The file that `from` gets for a specifier. Absent if the module has no file to evaluate. */
  resolveImport(specifier: string, from: string): string | undefined {
    return this.run.modules.resolve(specifier, { file: from }, importStyleOf(this.project, from));
  }

  /** The exports that `from` gets for a specifier if the module is not mocked. */
  requireActual(specifier: string, from: string): Value {
    const style = importStyleOf(this.project, from);
    return this.isolatedValue(() =>
      this.run.modules.requireActual(specifier, { file: from }, style),
    );
  }

  /** Makes the project's files run again when they are next required. Returns how to undo that. */
  resetModules(): () => void {
    const { modules } = this.run;
    const { registry } = modules;
    modules.registry = new Map();
    return () => {
      modules.registry = registry;
    };
  }

  /** The call of a static method that returned an object, such as `Cache.register(options)`. */
  callThatMade(value: Value): { owner: ClassValue; text: string } | undefined {
    const call = value instanceof ObjectValue ? this.run.staticCalls.get(value) : undefined;
    return call && { owner: call.owner, text: `${call.owner.name}.${abbreviatedCall(call.node)}` };
  }

  /** The source location of an array element. */
  locateElement(array: Value, index: number): Location | undefined {
    const site = array instanceof ArrayValue ? array.sites[index] : undefined;
    return site && this.project.locate(site);
  }

  exportsOf(file: string): Value {
    return this.isolatedValue(() => this.run.modules.exportsOf(file));
  }

  get(target: Value, key: string): Value {
    return this.isolatedValue(() => get(this.run, target, key));
  }

  set(target: Value, key: string, value: Value): Outcome {
    return this.run.isolated(() => void set(this.run, target, key, value));
  }

  /** Calls a function and awaits its result. `isAsync` is true if it returned a promise. */
  call(callee: Value, self: Value, args: readonly Item[]): Outcome & { isAsync: boolean } {
    let isAsync = false;
    const outcome = this.attempt(callee, [self, ...args], () => {
      const result = call(this.run, callee, self, args);
      isAsync = result instanceof PromiseValue;
      return awaitValue(this.run, result);
    });
    return { ...outcome, isAsync };
  }

  construct(type: Value, args: readonly Item[]): Outcome {
    return this.attempt(type, args, () => construct(this.run, type, args));
  }

  /** The value of an outcome, or an unknown if the code threw or was abandoned. */
  valueOf(outcome: Outcome): Value {
    return this.run.valueOf(outcome);
  }

  awaited(value: Value): Value {
    return this.isolatedValue(() => awaitValue(this.run, value));
  }

  /** The elements of an iterable. */
  itemsOf(iterable: Value): readonly Item[] | Unknown {
    let items: Item[] = [];
    const failure = this.isolatedValue(() => void (items = itemsOf(this.run, iterable)));
    return failure instanceof Unknown ? failure : items;
  }

  /** Whether a value is a plain object, such as a literal, rather than an instance of a class. */
  isPlainObject(value: Value): value is ObjectValue {
    return value instanceof ObjectValue && value.prototype === this.run.realm.object;
  }

  /** The source location of a function or class. */
  locate(value: Value): Location | undefined {
    if (!(value instanceof Closure || value instanceof ClassValue)) return undefined;
    return this.project.locate(value.node.name ?? value.node);
  }

  object(entries: Iterable<readonly [string, Value]> = []): ObjectValue {
    return this.run.create.object(entries);
  }

  instance(prototype: ObjectValue | null): ObjectValue {
    return this.run.create.instance(prototype);
  }

  /**
   * Creates an object that belongs to the engine. Open branches cannot undo its creation, and
   * passing it to unknown code does not invalidate it.
   */
  adopt<T extends ObjectValue>(make: (prototype: ObjectValue) => T): T {
    const object = this.run.heap.journal.outside(() => make(this.run.realm.object));
    object.safeFromUnknownCode = true;
    return object;
  }

  array(items: Item[]): Value {
    return this.run.create.array(items);
  }

  promise(work: () => Value): Value {
    return promiseOf(this.run, work);
  }

  collection(kind: 'Map' | 'Set', items: Item[]): Value {
    const prototype = kind === 'Map' ? this.run.realm.map : this.run.realm.set;
    return makeCollection(this.run, kind, prototype, this.run.create.array(items));
  }

  native(name: string, behaviour: NativeBehaviour): NativeFunction {
    return this.run.create.native(name, behaviour);
  }

  marker(type: FunctionValue | undefined, attributes: Map<string, Value>, parts: Item[]): Marker {
    return new Marker(this.run.realm.function, type, attributes, parts, this.callSite);
  }

  /** Inside a modelled function: an exception that interpreted code can catch. */
  exception(message: string): Thrown {
    return new Thrown(this.run.create.error('Error', message), this.callSite);
  }

  /** Like `exception`, but evaluation never continues past it unless the code catches it. */
  fatalException(value: Value): Thrown {
    this.run.errors.fatal.add(value);
    return new Thrown(value, this.callSite);
  }

  /** The whole extent of a function or class. */
  extentOf(value: Value): Location | undefined {
    const isWritten = value instanceof Closure || value instanceof ClassValue;
    return isWritten ? this.project.locate(value.node) : undefined;
  }

  private attempt(callee: Value, inputs: readonly Item[], work: () => Value): Outcome {
    const node =
      callee instanceof Closure || callee instanceof ClassValue ? callee.node : undefined;
    const known = node && this.budgetExhausted.get(node);
    const outcome: Outcome = known
      ? { status: 'abandoned', cause: known }
      : this.run.isolated(() => {
          this.run.cursor.node = node?.name ?? node;
          return work();
        });
    if (outcome.status !== 'abandoned') return outcome;
    if (node) this.budgetExhausted.set(node, outcome.cause);
    const data = withoutCallbacks(inputs);
    this.run.isolated(() => void escape(this.run, data, outcome.cause));
    return outcome;
  }

  private isolatedValue(work: () => Value): Value {
    return this.run.valueOf(this.run.isolated(work));
  }
}
