import type { CycleLink, Location, UnknownCause } from '../model/index.js';
import type { Project } from '../source/index.js';
import { escape, withoutCallbacks } from './branching/escape.js';
import { makeCollection } from './builtins/collections.js';
import type { EnvironmentObject } from './builtins/environment.js';
import type { MetadataStore } from './builtins/metadata.js';
import { awaitValue, promiseOf, PromiseValue } from './builtins/promise.js';
import type { ClassIndex } from './classes/class-index.js';
import { construct } from './classes/construction.js';
import type { DesignTypes } from './classes/design-types.js';
import { evaluateInFile, findCallSites, type CallSite } from './modules/call-sites.js';
import type { EarlyRead } from './modules/load-order.js';
import { itemsOf } from './operations/iteration.js';
import { get, set } from './operations/properties.js';
import type { EvaluatorOptions } from './options.js';
import type { Outcome } from './run/outcome.js';
import { Run } from './run/run.js';
import { BudgetExceeded, HALTED, Thrown } from './run/signals.js';
import { call } from './syntax/calls.js';
import { ArrayValue, ClassValue, Closure, Marker, ObjectValue, Unknown } from './values/index.js';
import type {
  FunctionValue,
  Heap,
  Item,
  NativeBehaviour,
  NativeFunction,
  Value,
} from './values/index.js';

/** Works out values from source without running it. This is all that an engine sees of that. */
export class Evaluator {
  readonly classes: ClassIndex;
  readonly designTypes: DesignTypes;
  private readonly run: Run;
  /** Functions that have run out of budget once, and are not tried again. */
  private readonly budgetExhausted = new Map<object, UnknownCause>();

  constructor(
    readonly project: Project,
    options: EvaluatorOptions,
  ) {
    this.run = new Run(project, options);
    this.classes = this.run.classes;
    this.designTypes = this.run.designTypes;
  }

  /** Inside a modelled function: set while the call is only possibly reached. */
  get uncertainty(): UnknownCause | undefined {
    return this.run.paths.uncertainty;
  }

  /** Inside a modelled function: where it is called. */
  get callSite(): Location | undefined {
    return this.run.cursor.location();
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
    return this.run.loadOrder.earlyReads;
  }

  /** What has been handed to code that we cannot see. */
  get escaped(): ReadonlyMap<ObjectValue, UnknownCause> {
    return this.run.escaped;
  }

  cyclicImports(): (CycleLink & { to: string })[][] {
    return this.run.loadOrder.cyclicImports();
  }

  hasLoaded(file: string): boolean {
    return this.run.modules.hasLoaded(file);
  }

  callSites(file: string, object: string, methods: string[]): CallSite[] {
    return findCallSites(this.run, file, object, methods);
  }

  evaluateIn(file: string, expression: string): Value {
    return evaluateInFile(this.run, file, expression);
  }

  /** Inside a modelled function: calls a function as a part of the same evaluation. */
  invoke(callee: Value, args: readonly Item[]): Value {
    return call(this.run, callee, undefined, args);
  }

  /** Inside a modelled function: ends the evaluation that called it. */
  halt(): never {
    throw new BudgetExceeded(HALTED);
  }

  /** Where an array's element is written. */
  locateElement(array: Value, index: number): Location | undefined {
    const site = array instanceof ArrayValue ? array.sites[index] : undefined;
    return site && this.project.locate(site);
  }

  exportsOf(file: string): Value {
    return this.settle(() => this.run.modules.exportsOf(file));
  }

  get(target: Value, key: string): Value {
    return this.settle(() => get(this.run, target, key));
  }

  set(target: Value, key: string, value: Value): Outcome {
    return this.run.isolated(() => void set(this.run, target, key, value));
  }

  /** Calls a function, and awaits its result. `isAsync` tells that there was a promise. */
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

  /** The value of an outcome, which is unknown where the code did not return. */
  valueOf(outcome: Outcome): Value {
    return this.run.valueOf(outcome);
  }

  awaited(value: Value): Value {
    return this.settle(() => awaitValue(this.run, value));
  }

  /** The elements of an iterable. */
  itemsOf(iterable: Value): readonly Item[] | Unknown {
    let items: Item[] = [];
    const failure = this.settle(() => void (items = itemsOf(this.run, iterable)));
    return failure instanceof Unknown ? failure : items;
  }

  /** Whether an object was written as a literal, rather than made by a class. */
  isPlainObject(value: Value): value is ObjectValue {
    return value instanceof ObjectValue && value.prototype === this.run.realm.object;
  }

  /** Where a function or class is written. */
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

  /** Makes an object of an engine's own kind. It is older than any branch that is open. */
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

  private attempt(callee: Value, handed: readonly Item[], work: () => Value): Outcome {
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
    const data = withoutCallbacks(handed);
    this.run.isolated(() => void escape(this.run, data, outcome.cause));
    return outcome;
  }

  private settle(work: () => Value): Value {
    return this.run.valueOf(this.run.isolated(work));
  }
}
