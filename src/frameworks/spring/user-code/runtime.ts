// The one door from the engine to the user's code. Behind it is the evaluator, or the real thing.
import type { BeanRequest, Location, Problem, UnknownCause } from '../../../model/index.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Task } from '../task.js';

/** An object or function of the user's, which the engine only passes around. */
export class UserObject {
  constructor(
    readonly handle: unknown,
    /** The class that made it. */
    readonly type?: ClassMetadata,
    /** Its name, where it is a function. */
    readonly functionName?: string,
    /** Whether it is one of the vocabulary's own decorators. */
    readonly isBuiltIn = false,
    /** For a real function: the same one as the evaluator knows it. */
    private readonly twin?: UserObject,
  ) {}

  is(other: UserObject): boolean {
    return (this.twin ?? this) === (other.twin ?? other);
  }
}

/** A value that cannot be worked out. In a list, it may also be absent. */
export class UnknownValue {
  constructor(
    readonly cause: UnknownCause,
    /** The values that it is known to be able to take. */
    readonly alternatives: Plain[] = [],
    /** Whether it can take no others. */
    readonly complete = false,
  ) {}
}

/** An object of the engine's, as the user's code sees it. */
export class Exposed {
  constructor(
    readonly methods: Record<string, (...args: Plain[]) => Plain | void>,
    /** Is told when code that cannot be followed gets hold of it. */
    readonly onEscape?: (cause: UnknownCause) => void,
  ) {}
}

/** The properties of an object literal. */
export class Fields {
  constructor(readonly values: ReadonlyMap<string, Plain>) {}
}

/** Work of the engine's that the user's code gets a promise of. */
export class Promised {
  constructor(readonly task: Task<Plain>) {}
}

/** What passes between the engine and the user's code. */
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

/** The container refuses something. Thrown into the user's code, it can be caught there. */
export class ContainerError extends Error {
  override name = 'ContainerError';
  /** The beans that were being made, outermost first. */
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
  /** A `ContainerError` went through uncaught. */
  | { status: 'refused'; error: ContainerError }
  /** It reached a `throw` of its own. Only real code has an `error`. */
  | { status: 'threw'; message: string; location?: Location; error?: unknown }
  /** It could not be followed to its end. */
  | { status: 'lost'; cause: UnknownCause };

export type Result = Settled | { status: 'pending'; outcome: Settled | Promise<Settled> };

export interface Runtime {
  /** Whether the code really runs. Then an error ends start-up, and nothing may be unknown. */
  readonly isLive: boolean;
  instantiate(type: ClassMetadata | UserObject, args: Plain[]): Result;
  /** Calls a method, past any `intercept`. */
  invoke(target: Plain, method: string, args: Plain[]): Result;
  call(callee: Plain, args: Plain[]): Result;
  assign(target: Plain, field: string, value: Plain): Result;
  /** Where the method is unknown, the object neither has nor lacks it. */
  hasMethod(target: Plain, method: string): boolean;
  lacksMethod(target: Plain, method: string): boolean;
  locateMethod(target: Plain, method: string): Location | undefined;
  /** Overrides methods of an object, as a subclass would. */
  intercept(target: Plain, handlers: Exposed['methods']): void;
  /** An object that becomes what `resolve` gives, each time that it is used. */
  standIn(resolve: () => Plain): Plain;
  /** Copies arrays and object literals out, at any depth. */
  data(value: Plain): Plain;
  /** While the user's code is calling the engine: from where, and whether only possibly. */
  readonly caller: { location?: Location; uncertainty?: UnknownCause };
}

export interface Element {
  value: Exclude<Plain, UnknownValue>;
  /** Set when it may not be there. */
  uncertainty?: UnknownCause;
}

/** The elements of a list, or one value as a list. `gap` is set where there may be others. */
export function elementsOf(
  data: Plain,
  uncertainty?: UnknownCause,
): { elements: Element[]; gap?: UnknownCause } {
  if (data === undefined || data === null) return { elements: [] };
  const isList = Array.isArray(data);
  if (!isList && !(data instanceof UnknownValue))
    return { elements: [{ value: data, uncertainty }] };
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
