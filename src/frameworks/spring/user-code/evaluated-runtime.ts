import {
  alternativesOf,
  ArrayValue,
  ClassValue,
  CollectionValue,
  describeThrown,
  either,
  failureOf,
  FunctionValue,
  isFullyUnknown,
  isPrimitive,
  LazyProxy,
  NativeFunction,
  ObjectValue,
  UncertainItem,
  Unknown,
  WatchedObject,
} from '../../../evaluator/index.js';
import type { Evaluator, Item, Outcome, Value } from '../../../evaluator/index.js';
import type { Location } from '../../../model/index.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { runTask } from '../task.js';
import {
  ContainerError,
  Exposed,
  Fields,
  Promised,
  UnknownValue,
  UserException,
  UserObject,
} from './runtime.js';
import type { Plain, Result, Runtime, Settled } from './runtime.js';

const MAX_DATA_DEPTH = 8;

interface Classes {
  metadataOf(type: ClassValue): ClassMetadata;
  vocabulary(): ObjectValue;
  /** Called when user code is given a class, or the class is instantiated. */
  onUse(type: ClassMetadata): void;
}

/** Runs the user's hooks and beans in the evaluator, and converts values both ways. */
export class EvaluatedRuntime implements Runtime {
  readonly isLive = false;
  private readonly plains = new Map<ObjectValue, Plain>();
  private readonly exposed = new WeakMap<Exposed, ObjectValue>();
  private readonly containerErrors = new Map<Value, ContainerError>();
  private readonly originals = new WeakMap<ObjectValue, Map<string, Value>>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly classes: Classes,
  ) {}

  get caller(): Runtime['caller'] {
    return { location: this.evaluator.callSite, uncertainty: this.evaluator.uncertainty };
  }

  instantiate(type: ClassMetadata | UserObject, args: Plain[]): Result {
    return this.settled(this.evaluator.construct(this.toValue(type), this.toValues(args)));
  }

  invoke(target: Plain, method: string, args: Plain[]): Result {
    const self = this.toValue(target);
    return this.result(this.evaluator.call(this.methodOf(self, method), self, this.toValues(args)));
  }

  call(callee: Plain, args: Plain[]): Result {
    return this.result(this.evaluator.call(this.toValue(callee), undefined, this.toValues(args)));
  }

  assign(target: Plain, field: string, value: Plain): Result {
    return this.settled(this.evaluator.set(this.toValue(target), field, this.toValue(value)));
  }

  create(data: Plain): Plain {
    return this.toPlain(this.toValue(data));
  }

  read(target: Plain, field: string): Plain {
    return this.toPlain(this.evaluator.get(this.toValue(target), field));
  }

  entriesOf(value: Plain): [Plain, Plain][] | undefined {
    const { evaluator } = this;
    const map = this.toValue(value);
    const items = map instanceof CollectionValue && map.kind === 'Map' && evaluator.itemsOf(map);
    if (!Array.isArray(items) || items.some((item) => item instanceof UncertainItem)) {
      return undefined;
    }
    return items.map((pair) => [
      this.toPlain(evaluator.get(pair, '0')),
      this.toPlain(evaluator.get(pair, '1')),
    ]);
  }

  builtInClass(name: string): UserObject {
    return this.toPlain(this.evaluator.get(this.classes.vocabulary(), name)) as UserObject;
  }

  isInstance(value: Plain, type: UserObject): boolean {
    const prototype = this.evaluator.get(this.toValue(type), 'prototype');
    let link = value instanceof UserObject ? value.handle : undefined;
    while (link instanceof ObjectValue && link !== prototype) link = link.prototype;
    return link === prototype;
  }

  hasMethod(target: Plain, method: string): boolean {
    return this.methodOf(this.toValue(target), method) instanceof FunctionValue;
  }

  lacksMethod(target: Plain, method: string): boolean {
    return this.methodOf(this.toValue(target), method) === undefined;
  }

  locateMethod(target: Plain, method: string): Location | undefined {
    return this.evaluator.locate(this.methodOf(this.toValue(target), method));
  }

  intercept(target: Plain, handlers: Exposed['methods']): void {
    const self = this.toValue(target);
    if (!(self instanceof ObjectValue)) return;
    const originals = new Map<string, Value>();
    const subclass = this.evaluator.adopt(() => this.evaluator.instance(self.prototype));
    subclass.put('constructor', this.evaluator.get(self, 'constructor'), false);
    for (const [method, handler] of Object.entries(handlers)) {
      originals.set(method, this.methodOf(self, method));
      subclass.put(method, this.nativeFor(method, handler), false);
    }
    this.originals.set(self, originals);
    self.prototype = subclass;
  }

  standIn(resolve: () => Plain): Plain {
    return this.toPlain(new LazyProxy(this.evaluator.heap, () => this.callEngine(resolve)));
  }

  data(value: Plain): Plain {
    return this.toData(this.toValue(value));
  }

  toPlain(value: Value): Plain {
    if (isPrimitive(value)) return value;
    if (value instanceof Unknown) return this.uncertain(value, (each) => this.toPlain(each));
    if (value instanceof ClassValue) return this.classes.metadataOf(value);
    let plain = this.plains.get(value);
    if (!plain) {
      const constructor = value.prototype?.getOwn('constructor')?.value;
      const type =
        constructor instanceof ClassValue ? this.classes.metadataOf(constructor) : undefined;
      const name = value instanceof FunctionValue ? value.name : undefined;
      plain = new UserObject(value, type, name, value instanceof NativeFunction);
      this.plains.set(value, plain);
    }
    return plain;
  }

  toData(item: Item, depth = 0): Plain {
    const inner = (each: Item): Plain => this.toData(each, depth + 1);
    if (item instanceof UncertainItem) {
      return this.uncertain(new Unknown(item.cause, alternativesOf(item.value)), inner);
    }
    if (item instanceof Unknown) return this.uncertain(item, inner);
    if (depth > MAX_DATA_DEPTH || !(item instanceof ObjectValue)) return this.toPlain(item);
    if (item instanceof ArrayValue) return item.items.map(inner);
    if (item instanceof CollectionValue && item.kind === 'Set') {
      const items = this.evaluator.itemsOf(item);
      return items instanceof Unknown ? inner(items) : items.map(inner);
    }
    if (!this.evaluator.isPlainObject(item) || item instanceof WatchedObject) {
      return this.toPlain(item);
    }
    if (item.unknownProperties) return new UnknownValue(item.unknownProperties);
    const keys = item.ownKeys().filter((key) => typeof key === 'string');
    return new Fields(new Map(keys.map((key) => [key, inner(this.evaluator.get(item, key))])));
  }

  toValue(plain: Plain): Value {
    const { evaluator } = this;
    if (typeof plain !== 'object' || plain === null) return plain;
    if (plain instanceof UserObject) return plain.handle as Value;
    if (plain instanceof ClassMetadata) {
      this.classes.onUse(plain);
      return plain.value;
    }
    if (plain instanceof Exposed) return this.expose(plain);
    if (plain instanceof Promised) {
      return evaluator.promise(() => this.callEngine(() => runTask(plain.task)));
    }
    if (plain instanceof UnknownValue) {
      const known = this.toValues(plain.alternatives);
      const isOpen = !plain.complete || known.length === 0;
      return either(isOpen ? [...known, new Unknown(plain.cause)] : known, plain.cause);
    }
    if (plain instanceof Fields) {
      return evaluator.object([...plain.values].map(([key, part]) => [key, this.toValue(part)]));
    }
    if (plain instanceof Map) {
      const entries = [...plain].map(([key, part]) =>
        part instanceof UnknownValue && part.complete
          ? new UncertainItem(this.toValue([key, part.alternatives[0]]), part.cause)
          : evaluator.array([key, this.toValue(part)]),
      );
      return evaluator.collection('Map', entries);
    }
    const items = [...plain].map((each) =>
      each instanceof UnknownValue
        ? new UncertainItem(this.toValue(each), each.cause)
        : this.toValue(each),
    );
    return plain instanceof Set ? evaluator.collection('Set', items) : evaluator.array(items);
  }

  /** Returns the object that represents `api` in interpreted code, the same one each time. */
  expose(api: Exposed, prototype?: ObjectValue): ObjectValue {
    let object = this.exposed.get(api);
    if (object) return object;
    object = this.evaluator.adopt((plain) => {
      const created = new WatchedObject(this.evaluator.heap, prototype ?? plain);
      for (const [name, method] of Object.entries(api.methods)) {
        created.put(name, this.nativeFor(name, method), false);
      }
      created.onEscape = api.onEscape;
      created.prototype = this.withUnknownMethods(created.prototype);
      return created;
    });
    this.exposed.set(api, object);
    this.plains.set(object, api);
    return object;
  }

  private withUnknownMethods(prototype: ObjectValue | null): ObjectValue {
    const layer = this.evaluator.instance(prototype);
    layer.unknownProperties = {
      reason: 'unsupported',
      message: 'this method is not in the vocabulary',
    };
    return layer;
  }

  private toValues(plains: Plain[]): Value[] {
    return plains.map((plain) => this.toValue(plain));
  }

  private uncertain(value: Unknown, convert: (known: Value) => Plain): UnknownValue {
    const all = alternativesOf(value);
    const known = all.filter((each) => !isFullyUnknown(each));
    return new UnknownValue(value.cause, known.map(convert), known.length === all.length);
  }

  private methodOf(self: Value, method: string): Value {
    const original = self instanceof ObjectValue && this.originals.get(self)?.get(method);
    return original || this.evaluator.get(self, method);
  }

  private nativeFor(name: string, method: Exposed['methods'][string]): NativeFunction {
    return this.evaluator.native(name, {
      invokeWithItems: (_, items) => {
        const args = items.map((item) =>
          item instanceof UncertainItem ? this.toData(item) : this.toPlain(item),
        );
        return this.callEngine(() => method(...args) as Plain);
      },
    });
  }

  /** Runs engine code for interpreted code, which sees a `ContainerError` as an exception. */
  private callEngine(work: () => Plain): Value {
    try {
      return this.toValue(work());
    } catch (error) {
      if (error instanceof UserException) throw error.outcome.error;
      if (!(error instanceof ContainerError)) throw error;
      const exception = this.evaluator.exception(error.message);
      this.containerErrors.set(exception.value, error);
      throw exception;
    }
  }

  private result(outcome: Outcome & { isAsync: boolean }): Result {
    const settled = this.settled(outcome);
    return outcome.isAsync ? { status: 'pending', outcome: settled } : settled;
  }

  private settled(outcome: Outcome): Settled {
    if (outcome.status === 'returned') {
      return { status: 'returned', value: this.toPlain(outcome.value) };
    }
    const { project } = this.evaluator;
    if (outcome.status === 'abandoned' || outcome.thrown.implicit) {
      return { status: 'lost', cause: failureOf(outcome, project) };
    }
    const { thrown } = outcome;
    const error = this.containerErrors.get(thrown.value);
    if (error) return { status: 'refused', error };
    return {
      status: 'threw',
      message: describeThrown(thrown, project),
      location: thrown.location,
      error: thrown,
    };
  }
}
