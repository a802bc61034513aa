import type { ImportLink } from '../../source/links.js';
import type { Join } from '../branching/journal.js';
import type { ModuleRecord } from '../modules/module-record.js';
import { Cell, joinValues, Unknown } from '../values/index.js';
import type { FunctionValue, Heap, Item, ObjectValue, Value } from '../values/index.js';

export class Binding extends Cell {
  /** Gives a top-level binding its value when it is first read. */
  initializer: (() => void) | undefined = undefined;
  /** An import reads through to the other module each time. */
  reader: (() => Value) | undefined = undefined;
  link: ImportLink | undefined = undefined;
  /** Whether its module has gone past it, and left it to be worked out when it is read. */
  isDeferred = false;
  /** Whether it is a top-level class or enum, which nothing assigns again. */
  isDeclaration = false;

  constructor(
    heap: Heap,
    private current: Value,
    readonly constant = false,
  ) {
    super(heap);
  }

  get value(): Value {
    if (this.reader) return this.reader();
    this.initializer?.();
    return this.current;
  }

  set value(value: Value) {
    this.touch();
    this.initializer = undefined;
    this.current = value;
  }

  get size(): number {
    return 1;
  }

  snapshot(): Value {
    return this.current;
  }

  restore(state: Value): void {
    this.value = state;
  }

  merge(state: Value, join: Join): void {
    this.value = joinValues(state, this.current, join);
  }

  /** After code that may have assigned it was cut short. */
  invalidate(join: Join): void {
    if (!this.constant) this.merge(new Unknown(join.cause), join);
  }
}

/** One call of a function that has its own `this`. */
export interface Frame {
  self: Value;
  /** The function or class being run. */
  callee?: FunctionValue;
  home?: ObjectValue;
  newTarget?: FunctionValue;
  args?: readonly Item[];
  /** In a constructor: the scope of its parameters, from which `super()` takes parameter properties. */
  parameters?: Scope;
  /** Receives what `yield` yields, and gives the expression's value. */
  onYield?: (items: Item[]) => Value;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();

  constructor(
    private readonly heap: Heap,
    readonly module: ModuleRecord,
    readonly frame: Frame,
    readonly parent?: Scope,
  ) {}

  child(frame = this.frame): Scope {
    return new Scope(this.heap, this.module, frame, this);
  }

  declare(name: string, value: Value, constant = false): Binding {
    const binding = new Binding(this.heap, value, constant);
    this.bindings.set(name, binding);
    return binding;
  }

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }
}
