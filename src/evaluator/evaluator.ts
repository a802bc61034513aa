import type { Location, CycleLink, UnknownCause } from '../model/index.js';
import type { Project } from '../source/index.js';
import { makeCollection } from './builtins/collections.js';
import { awaitValue, promiseOf, PromiseValue } from './builtins/promise.js';
import { call } from './syntax/calls.js';
import type { ClassIndex } from './classes/class-index.js';
import { construct } from './classes/construction.js';
import { escape, withoutCallbacks } from './branching/escape.js';
import { Interpreter, type FrameworkModel, type Outcome } from './run/run.js';
import { itemsOf } from './operations/iteration.js';
import { get, set } from './operations/properties.js';
import type { EnvironmentObject } from './builtins/environment.js';
import type { MetadataStore } from './builtins/metadata.js';
import { evaluateInFile, findCallSites, type CallSite } from './modules/call-sites.js';
import type { DesignTypes } from './classes/design-types.js';
import type { EarlyRead } from './modules/load-order.js';
import { BudgetExceeded, HALTED, Thrown } from './run/signals.js';
import {
  ArrayValue,
  ClassValue,
  Closure,
  journal,
  Marker,
  ObjectValue,
  Unknown,
} from './values/index.js';
import type { FunctionValue, Item, NativeBehaviour, NativeFunction } from './values/index.js';
import type { Value } from './values/index.js';

/** Works out values from source without running it. This is all that an engine sees of that. */
export class Evaluator {
  readonly classes: ClassIndex;
  readonly designTypes: DesignTypes;
  private readonly vm: Interpreter;
  /** Functions that have run out of budget once, and are not tried again. */
  private readonly budgetExhausted = new Map<object, UnknownCause>();

  constructor(
    readonly project: Project,
    model: FrameworkModel,
  ) {
    this.vm = new Interpreter(project, model);
    this.classes = this.vm.classes;
    this.designTypes = this.vm.designTypes;
  }

  /** Inside a modelled function: set while the call is only possibly reached. */
  get uncertainty(): UnknownCause | undefined {
    return this.vm.paths.uncertainty;
  }

  /** Inside a modelled function: where it is called. */
  get callSite(): Location | undefined {
    return this.vm.here();
  }

  get metadata(): MetadataStore {
    return this.vm.metadata;
  }

  get environment(): EnvironmentObject {
    return this.vm.environment;
  }

  get earlyReads(): readonly EarlyRead[] {
    return this.vm.loadOrder.earlyReads;
  }

  /** What has been handed to code that we cannot see. */
  get escaped(): ReadonlyMap<ObjectValue, UnknownCause> {
    return this.vm.escaped;
  }

  cyclicImports(): (CycleLink & { to: string })[][] {
    return this.vm.loadOrder.cyclicImports();
  }

  hasLoaded(file: string): boolean {
    return this.vm.modules.hasLoaded(file);
  }

  callSites(file: string, object: string, methods: string[]): CallSite[] {
    return findCallSites(this.vm, file, object, methods);
  }

  evaluateIn(file: string, expression: string): Value {
    return evaluateInFile(this.vm, file, expression);
  }

  /** Inside a modelled function: calls a function as a part of the same evaluation. */
  invoke(callee: Value, args: readonly Item[]): Value {
    return call(this.vm, callee, undefined, args);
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
    return this.settle(() => this.vm.modules.exportsOf(file));
  }

  get(target: Value, key: string): Value {
    return this.settle(() => get(this.vm, target, key));
  }

  set(target: Value, key: string, value: Value): Outcome {
    return this.vm.isolated(() => void set(this.vm, target, key, value));
  }

  /** Calls a function, and awaits its result. `isAsync` tells that there was a promise. */
  call(callee: Value, self: Value, args: readonly Item[]): Outcome & { isAsync: boolean } {
    let isAsync = false;
    const outcome = this.attempt(callee, [self, ...args], () => {
      const result = call(this.vm, callee, self, args);
      isAsync = result instanceof PromiseValue;
      return awaitValue(this.vm, result);
    });
    return { ...outcome, isAsync };
  }

  construct(type: Value, args: readonly Item[]): Outcome {
    return this.attempt(type, args, () => construct(this.vm, type, args));
  }

  /** The value of an outcome, which is unknown where the code did not return. */
  valueOf(outcome: Outcome): Value {
    return this.vm.valueOf(outcome);
  }

  awaited(value: Value): Value {
    return this.settle(() => awaitValue(this.vm, value));
  }

  /** The elements of an iterable. */
  itemsOf(iterable: Value): readonly Item[] | Unknown {
    let items: Item[] = [];
    const failure = this.settle(() => void (items = itemsOf(this.vm, iterable)));
    return failure instanceof Unknown ? failure : items;
  }

  /** Whether an object was written as a literal, rather than made by a class. */
  isPlainObject(value: Value): value is ObjectValue {
    return value instanceof ObjectValue && value.prototype === this.vm.realm.object;
  }

  /** Where a function or class is written. */
  locate(value: Value): Location | undefined {
    if (!(value instanceof Closure || value instanceof ClassValue)) return undefined;
    return this.project.locate(value.node.name ?? value.node);
  }

  object(entries: Iterable<readonly [string, Value]> = []): ObjectValue {
    return this.vm.object(entries);
  }

  /** Makes an object of an engine's own kind. It is older than any branch that is open. */
  adopt<T extends ObjectValue>(make: (prototype: ObjectValue) => T): T {
    const object = journal.outside(() => make(this.vm.realm.object));
    object.safeFromUnknownCode = true;
    return object;
  }

  array(items: Item[]): Value {
    return this.vm.array(items);
  }

  promise(work: () => Value): Value {
    return promiseOf(this.vm, work);
  }

  collection(kind: 'Map' | 'Set', items: Item[]): Value {
    const prototype = kind === 'Map' ? this.vm.realm.map : this.vm.realm.set;
    return makeCollection(this.vm, kind, prototype, this.vm.array(items));
  }

  native(name: string, behaviour: NativeBehaviour): NativeFunction {
    return this.vm.native(name, behaviour);
  }

  marker(type: FunctionValue | undefined, attributes: Map<string, Value>, parts: Item[]): Marker {
    return new Marker(this.vm.realm.function, type, attributes, parts, this.callSite);
  }

  /** Inside a modelled function: an exception that interpreted code can catch. */
  exception(message: string): Thrown {
    return new Thrown(this.vm.error('Error', message), this.callSite);
  }

  private attempt(callee: Value, handed: readonly Item[], work: () => Value): Outcome {
    const node =
      callee instanceof Closure || callee instanceof ClassValue ? callee.node : undefined;
    const known = node && this.budgetExhausted.get(node);
    const outcome: Outcome = known
      ? { status: 'abandoned', cause: known }
      : this.vm.isolated(() => {
          this.vm.node = node?.name ?? node;
          return work();
        });
    if (outcome.status !== 'abandoned') return outcome;
    if (node) this.budgetExhausted.set(node, outcome.cause);
    const data = withoutCallbacks(handed);
    this.vm.isolated(() => void escape(this.vm, data, outcome.cause));
    return outcome;
  }

  private settle(work: () => Value): Value {
    return this.vm.valueOf(this.vm.isolated(work));
  }
}
