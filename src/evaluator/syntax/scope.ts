import type { ImportLink } from '../../source/links.js';
import type ts from '../../source/typescript.cjs';
import type { Join } from '../branching/journal.js';
import type { ModuleRecord } from '../modules/module-record.js';
import { Cell, Deferred, forced, joinValues, Unknown } from '../values/index.js';
import type { FunctionValue, Heap, Item, ObjectValue, Value } from '../values/index.js';

export class Binding extends Cell {
  /** Initialises a top-level binding lazily, when it is first read. */
  initializer: (() => void) | undefined = undefined;
  /** For an import or alias: reads the current value of its target on every access. */
  reader: (() => Value) | undefined = undefined;
  link: ImportLink | undefined = undefined;
  /**
   * Whether the module has passed the declaration and deferred its initialiser to the first read.
   */
  isDeferred = false;
  /** Whether it is a top-level class or enum, which is assumed never to be reassigned. */
  isDeclaration = false;
  /** Whether it is a top-level class in a file that runs in order. */
  isClass = false;
  /** Whether it is a top-level `const enum`, whose values a compiler may inline. */
  isConstEnum = false;
  /** In a file that runs in order: its declaration, until the file has run it. */
  pendingDeclaration: ts.Node | undefined = undefined;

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
    return forced(this.current);
  }

  /** Its value, if that is deferred and nothing has read it. */
  get deferred(): Deferred | undefined {
    return this.current instanceof Deferred && !this.current.isExposed ? this.current : undefined;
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
    if (state !== this.current) this.value = joinValues(forced(state), forced(this.current), join);
    else this.value = state;
  }

  /** Makes the value unknown, because code that may have assigned it did not finish. */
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
  /** In a constructor: the scope of its parameters, used to initialise parameter properties. */
  parameters?: Scope;
  /** Called with the yielded items. Returns the value of the `yield` expression. */
  onYield?: (items: Item[]) => Value;
}

export class Scope {
  /** The operands of the `await`s at which the current statement has paused. */
  awaited: Map<ts.Node, Value> | undefined = undefined;
  /** In a function whose result may be a `Deferred`: its last statement. */
  lazyReturn: ts.Node | undefined = undefined;
  /** Most blocks declare nothing. */
  private declared: Map<string, Binding> | undefined = undefined;

  constructor(
    private readonly heap: Heap,
    readonly module: ModuleRecord,
    readonly frame: Frame,
    readonly parent?: Scope,
  ) {}

  get bindings(): Map<string, Binding> {
    this.declared ??= new Map();
    return this.declared;
  }

  child(frame = this.frame): Scope {
    return new Scope(this.heap, this.module, frame, this);
  }

  declare(name: string, value: Value, constant = false): Binding {
    const binding = new Binding(this.heap, value, constant);
    this.bindings.set(name, binding);
    return binding;
  }

  find(name: string): Binding | undefined {
    return this.declared?.get(name) ?? this.parent?.find(name);
  }
}
