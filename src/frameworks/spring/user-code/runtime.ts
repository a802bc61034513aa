// The engine's only interface to user code, which is either interpreted or really executed.
import type { BeanRequest, Location, Problem, UnknownCause } from '../../../model/index.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Task } from '../task.js';

/** A handle to an object or function from user code. The engine only passes it around. */
export class UserObject {
  constructor(
    readonly handle: unknown,
    /** The class that it is an instance of. */
    readonly type?: ClassMetadata,
    /** Its name, if it is a function. */
    readonly functionName?: string,
    /** Whether it is one of the vocabulary's own decorators. */
    readonly isBuiltIn = false,
    /** In a running container: the evaluator's version of the same function. */
    private readonly twin?: UserObject,
  ) {}

  is(other: UserObject): boolean {
    return (this.twin ?? this) === (other.twin ?? other);
  }
}

/** A value that cannot be worked out. As an element of a list, it may also be absent. */
export class UnknownValue {
  constructor(
    readonly cause: UnknownCause,
    /** Known values that it could have. */
    readonly alternatives: Plain[] = [],
    /** Whether `alternatives` lists every value that it could have. */
    readonly complete = false,
  ) {}
}

/** An engine object that user code can call, such as the `Environment`. */
export class Exposed {
  constructor(
    readonly methods: Record<string, (...args: Plain[]) => Plain | void>,
    /** Called when the object escapes to unknown code. */
    readonly onEscape?: (cause: UnknownCause) => void,
  ) {}
}

/** The properties of an object literal. */
export class Fields {
  constructor(readonly values: ReadonlyMap<string, Plain>) {}
}

/** An engine task that user code receives as a promise. */
export class Promised {
  constructor(readonly task: Task<Plain>) {}
}

/** Any value that is passed between the engine and user code. */
export type Plain =
  | undefined
  | null
  | boolean
  | number
  | bigint
  | string
  | symbol
  | ClassMetadata
  | UserObject
  | UnknownValue
  | Exposed
  | Fields
  | Promised
  | Plain[]
  | Set<Plain>
  | Map<string, Plain>;

/** An error raised by the container, such as a missing bean. User code can catch it. */
export class ContainerError extends Error {
  override name = 'ContainerError';
  /** The beans that were in creation, outermost first. */
  chain: BeanRequest[] | undefined;

  constructor(
    readonly problem: Problem,
    options?: ErrorOptions,
  ) {
    super(problem.message, options);
  }
}

export type Settled =
  | { status: 'returned'; value: Plain }
  /** The code did not catch a `ContainerError`. */
  | { status: 'refused'; error: ContainerError }
  /** The code itself threw. In analysis, `error` is the evaluator's exception. */
  | { status: 'threw'; message: string; location?: Location; error: unknown }
  /** The evaluator could not follow the code to its end. */
  | { status: 'lost'; cause: UnknownCause };

/** Carries an exception from user code through the engine, to the user code that called the engine. */
export class UserException extends Error {
  constructor(readonly outcome: Settled & { status: 'threw' }) {
    super(outcome.message);
  }
}

export type Result = Settled | { status: 'pending'; outcome: Settled | Promise<Settled> };

export interface Runtime {
  /** Whether user code is really executed. If so, any error or unknown aborts start-up. */
  readonly isLive: boolean;
  instantiate(type: ClassMetadata | UserObject, args: Plain[]): Result;
  /** Calls the original method, bypassing any `intercept` handler. */
  invoke(target: Plain, method: string, args: Plain[]): Result;
  call(callee: Plain, args: Plain[]): Result;
  assign(target: Plain, field: string, value: Plain): Result;
  /** Makes an object from data, so that it has an identity. */
  create(data: Fields | Map<string, Plain>): Plain;
  read(target: Plain, field: string): Plain;
  /** The entries of a `Map`. Absent for any other value. */
  entriesOf(value: Plain): [key: Plain, value: Plain][] | undefined;
  /** One of the vocabulary's classes, such as `ContextClosedEvent`. */
  builtInClass(name: string): UserObject;
  isInstance(value: Plain, type: UserObject): boolean;
  /** If the method is unknown, both `hasMethod` and `lacksMethod` return false. */
  hasMethod(target: Plain, method: string): boolean;
  lacksMethod(target: Plain, method: string): boolean;
  locateMethod(target: Plain, method: string): Location | undefined;
  /** Overrides methods of an object, as a subclass would. */
  intercept(target: Plain, handlers: Exposed['methods']): void;
  /** Returns a proxy that calls `resolve` on every use and forwards to the result. */
  standIn(resolve: () => Plain): Plain;
  /** Converts arrays and object literals, including nested ones, to arrays and `Fields`. */
  data(value: Plain): Plain;
  /** During a call from user code to the engine: the call site, and whether it is uncertain. */
  readonly caller: { location?: Location; uncertainty?: UnknownCause };
}

export interface Element {
  value: Exclude<Plain, UnknownValue>;
  /** Set if it is uncertain whether the element is present. */
  uncertainty?: UnknownCause;
}

/** Flattens a list or a single value into elements. `gap` is set if there may be others. */
export function elementsOf(
  data: Plain,
  uncertainty?: UnknownCause,
): { elements: Element[]; gap?: UnknownCause } {
  if (data === undefined || data === null) return { elements: [] };
  const isList = Array.isArray(data);
  if (!isList && !(data instanceof UnknownValue)) {
    return { elements: [{ value: data, uncertainty }] };
  }
  const parts = isList
    ? data.map((each) => elementsOf(each, uncertainty))
    : data.alternatives.map((each) => elementsOf(each, uncertainty ?? data.cause));
  const own = isList || data.complete ? undefined : data.cause;
  return {
    elements: parts.flatMap(({ elements }) => elements),
    gap: own ?? parts.find(({ gap }) => gap)?.gap,
  };
}

/** The first unknown in a value, at any depth. */
export function unknownIn(data: Plain): UnknownCause | undefined {
  if (data instanceof UnknownValue) return data.cause;
  const parts = data instanceof Fields ? [...data.values.values()] : data;
  return Array.isArray(parts) ? parts.map(unknownIn).find(Boolean) : undefined;
}
