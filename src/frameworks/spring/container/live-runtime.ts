import { inspect, types } from 'node:util';
import { nameOfKey } from '../../../evaluator/index.js';
import { unknownProblem, type Location } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import * as vocabulary from '../../../vocabulary/index.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { Execution, runAsync, runTask, waitFor, type Task } from '../task.js';
import {
  ContainerError,
  Exposed,
  Fields,
  Promised,
  UnknownValue,
  UserException,
  UserObject,
} from '../user-code/runtime.js';
import type { Plain, Result, Runtime, Settled } from '../user-code/runtime.js';
import type { AppliedMark, Declarations } from './declarations.js';
import type { Constructor, LiveClasses } from './live-classes.js';
import { placeOf } from './stack.js';
import { lazyProxy } from './lazy-proxy.js';

type Method = (...args: unknown[]) => unknown;

const MAX_DATA_DEPTH = 8;

/** Runs the user's hooks and beans for real, and converts values both ways. */
export class LiveRuntime implements Runtime {
  readonly isLive = true;
  /** Turned off after start-up, because finding a caller needs a stack trace, which is slow. */
  findsCallers = true;
  private readonly plains = new WeakMap<object, Plain>();
  private readonly exposed = new WeakMap<Exposed, object>();
  private readonly originals = new WeakMap<object, Map<string, unknown>>();

  constructor(
    private readonly project: Project,
    private readonly classes: LiveClasses,
    private readonly declarations: Declarations,
    private readonly twinOf: (real: object) => UserObject | undefined,
  ) {}

  get caller(): Runtime['caller'] {
    return this.findsCallers ? { location: placeOf(this.project, deepTrace()) } : {};
  }

  /** Runs the class's file. */
  load(type: ClassMetadata): Result {
    return this.attempt(type, [], () => undefined);
  }

  instantiate(type: ClassMetadata | UserObject, args: Plain[]): Result {
    return this.attempt(type, args, (real, values) => new (real as Constructor)(...values));
  }

  invoke(target: Plain, method: string, args: Plain[]): Result {
    return this.attempt(target, args, (self, values) => {
      const callee = this.methodOf(self, method);
      if (typeof callee !== 'function') throw new TypeError(`${nameOfKey(method)} is not a method`);
      return (callee as Method).apply(self, values);
    });
  }

  call(callee: Plain, args: Plain[]): Result {
    return this.attempt(callee, args, (real, values) => (real as Method)(...values));
  }

  assign(target: Plain, field: string, value: Plain): Result {
    return this.attempt(target, [value], (self, [real]) => {
      const set = this.privateAccess(self, field)?.set;
      if (set) set(self, real);
      else (self as Record<string, unknown>)[field] = real;
    });
  }

  create(data: Plain): Plain {
    return this.toPlain(this.toValue(data));
  }

  read(target: Plain, field: string): Plain {
    return this.toPlain((this.toValue(target) as Record<string, unknown> | undefined)?.[field]);
  }

  entriesOf(value: Plain): [Plain, Plain][] | undefined {
    const map = this.toValue(value);
    if (!(map instanceof Map)) return undefined;
    return [...map].map(([key, part]) => [this.toPlain(key), this.toPlain(part)]);
  }

  builtInClass(name: string): UserObject {
    return new UserObject(Reflect.get(vocabulary, name), undefined, name);
  }

  isInstance(value: Plain, { handle }: UserObject): boolean {
    return value instanceof UserObject && value.handle instanceof (handle as Constructor);
  }

  hasMethod(target: Plain, method: string): boolean {
    return typeof this.methodOf(this.toValue(target), method) === 'function';
  }

  lacksMethod(target: Plain, method: string): boolean {
    return !this.hasMethod(target, method);
  }

  locateMethod(target: Plain, method: string): Location | undefined {
    return target instanceof UserObject
      ? target.type?.findMethod(nameOfKey(method))?.location
      : undefined;
  }

  intercept(target: Plain, handlers: Exposed['methods']): void {
    const self = this.toValue(target) as object;
    const subclass = Object.create(Object.getPrototypeOf(self) as object) as object;
    const methods = Object.keys(handlers);
    this.originals.set(self, new Map(methods.map((name) => [name, this.methodOf(self, name)])));
    this.defineMethods(subclass, handlers);
    Object.setPrototypeOf(self, subclass);
  }

  standIn(resolve: () => Plain): Plain {
    const proxy = lazyProxy(() => this.toValue(resolve()));
    // Leave the class unset: reading it from the proxy would trigger the look-up.
    const plain = new UserObject(proxy);
    this.plains.set(proxy, plain);
    return plain;
  }

  data(value: Plain): Plain {
    return value instanceof UserObject ? this.toData(value.handle) : value;
  }

  toPlain(value: unknown): Plain {
    if (Object(value) !== value) return value as Plain;
    const object = value as object;
    let plain = this.plains.get(object);
    if (!plain) {
      plain =
        typeof object === 'function'
          ? (this.classes.metadataOf(object) ?? this.functionFor(object))
          : new UserObject(object, this.classes.classOfInstance(object));
      this.plains.set(object, plain);
    }
    return plain;
  }

  toData(value: unknown, depth = 0): Plain {
    const inner = (each: unknown): Plain => this.toData(each, depth + 1);
    if (depth > MAX_DATA_DEPTH || typeof value !== 'object' || value === null) {
      return this.toPlain(value);
    }
    if (Array.isArray(value) || value instanceof Set) return [...value].map(inner);
    if (Object.getPrototypeOf(value) !== Object.prototype) return this.toPlain(value);
    return new Fields(new Map(Object.entries(value).map(([key, part]) => [key, inner(part)])));
  }

  toValue(plain: Plain): unknown {
    if (typeof plain !== 'object' || plain === null) return plain;
    if (plain instanceof UserObject) return plain.handle;
    if (plain instanceof ClassMetadata) {
      return runTask(this.classes.realOf(plain), () => throwTopLevelAwait(plain));
    }
    if (plain instanceof Exposed) return this.expose(plain);
    if (plain instanceof Promised) {
      return runAsync(plain.task).then((value) => this.toValue(value), rethrow);
    }
    if (plain instanceof UnknownValue) {
      const problem = unknownProblem(
        ['value'],
        'The container cannot determine this value.',
        plain.cause,
      );
      throw new ContainerError({ ...problem, severity: 'error' });
    }
    if (plain instanceof Fields) {
      return Object.fromEntries(this.toValue(new Map(plain.values)) as Map<string, unknown>);
    }
    if (plain instanceof Map) {
      return new Map([...plain].map(([key, part]) => [key, this.toValue(part)]));
    }
    const items = [...plain].map((each) => this.toValue(each));
    return plain instanceof Set ? new Set(items) : items;
  }

  /** Returns the object that represents `api` in user code, the same one each time. */
  expose(api: Exposed, object: object = {}): object {
    const known = this.exposed.get(api);
    if (known) return known;
    this.defineMethods(object, api.methods);
    this.exposed.set(api, object);
    this.plains.set(object, api);
    return object;
  }

  private functionFor(real: { name: string }): UserObject {
    return new UserObject(
      real,
      undefined,
      real.name,
      this.declarations.builtIns.has(real),
      this.twinOf(real),
    );
  }

  private defineMethods(object: object, methods: Exposed['methods']): void {
    for (const [name, method] of Object.entries(methods)) {
      const value = (...args: unknown[]): unknown => {
        try {
          return this.toValue(method(...args.map((each) => this.toPlain(each))) as Plain);
        } catch (error) {
          return rethrow(error);
        }
      };
      Object.defineProperty(object, name, { value, writable: true, configurable: true });
    }
  }

  private methodOf(self: unknown, method: string): unknown {
    const original = this.originals.get(self as object)?.get(method);
    const get = this.privateAccess(self, method)?.get;
    return original ?? (get ? get(self) : (self as Record<string, unknown> | undefined)?.[method]);
  }

  private privateAccess(self: unknown, key: string): AppliedMark['access'] {
    const name = nameOfKey(key);
    if (name === key) return undefined;
    const own = typeof self === 'function' ? self : (self as object).constructor;
    // A subclass may reuse a `#private` name, so the key also identifies the declaring class.
    for (let each: unknown = own; each; each = Object.getPrototypeOf(each)) {
      const declared = this.declarations.classOf(each);
      if (key !== `${name}@${declared?.position}`) continue;
      return declared?.marks.find(({ member }) => member === name)?.access;
    }
    return undefined;
  }

  private attempt(
    subject: Plain,
    args: Plain[],
    work: (subject: unknown, args: unknown[]) => unknown,
  ): Result {
    const execution = new Execution(this.settle(subject, args, work));
    return execution.wait ? { status: 'pending', outcome: execution.finish() } : execution.result;
  }

  private *settle(
    subject: Plain,
    args: Plain[],
    work: (subject: unknown, args: unknown[]) => unknown,
  ): Task<Settled> {
    try {
      const real =
        subject instanceof ClassMetadata
          ? yield* this.classes.realOf(subject)
          : this.toValue(subject);
      const values = args.map((each) => this.toValue(each));
      const result = work(real, values);
      const mustWait = !values.includes(result) && isPromise(result);
      const value = mustWait ? yield* waitFor(Promise.resolve(result), '') : result;
      return { status: 'returned', value: this.toPlain(value) };
    } catch (error) {
      if (error instanceof ContainerError) return { status: 'refused', error };
      const text = error instanceof Error ? `${error.name}: ${error.message}` : inspect(error);
      const message = this.project.secrets.maskIn(text);
      return { status: 'threw', message, location: placeOf(this.project, error), error };
    }
  }
}

function rethrow(error: unknown): never {
  throw error instanceof UserException ? error.outcome.error : error;
}

/**
 * A bean that only has a `then` method, as some query builders and servers do, is not a promise.
 */
function isPromise(value: unknown): boolean {
  if (types.isPromise(value)) return true;
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return false;
  const { constructor, then } = value as Promise<unknown>;
  return (
    typeof then === 'function' &&
    /Promise/.test(`${constructor?.name} ${Object.prototype.toString.call(value)}`)
  );
}

/** Captures a longer stack trace: the engine's frames alone can fill the default limit of ten. */
function deepTrace(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 30;
  const error = new Error();
  Error.stackTraceLimit = limit;
  return error;
}

function throwTopLevelAwait({ simpleName, location }: ClassMetadata): never {
  throw new ContainerError({
    code: 'unfinished-bean',
    key: ['top-level-await', simpleName],
    severity: 'error',
    message: `${simpleName} is needed synchronously, but its file waits on a top-level await.`,
    help: "Import that file from the application class's file, which is loaded first.",
    location,
  });
}
