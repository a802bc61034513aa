import { withoutPath, type LifecycleCall, type Problem } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { runAsync, runTask, subtask, waitFor, type Task } from '../task.js';
import { awaited } from '../user-code/hooks.js';
import { UnknownValue, type Plain, type Settled } from '../user-code/runtime.js';
import { annotatedCallbacks, describeCallback, namedCallback } from './callbacks.js';
import type { Callback, Subject } from './callbacks.js';
import type { Creation } from './creation.js';

const INFERRED = '(inferred)';
const INFERRED_METHODS = ['close', 'shutdown'];

interface Disposable {
  /** The original instance. A post-processor's replacement is not destroyed. */
  object: Plain;
  /** The destroy callbacks, by method key. */
  calls: Map<string, LifecycleCall>;
}

/** Spring's `DisposableBeanAdapter`, and the order in which singletons are destroyed. */
export class BeanDisposer {
  /** Called when a destroy callback throws. The remaining callbacks still run. */
  onFailure: ((problem: Problem) => void) | undefined;
  /** Called once the context has closed, whatever closed it. */
  onClosed: (() => void) | undefined;
  /** Set once `close()` has been called. */
  hasBegunClosing = false;
  /** Set once beans are being destroyed, from when no more are created. */
  isClosing = false;
  private closing: Promise<void> | undefined;
  private readonly disposables = new Map<string, Disposable>();
  private readonly dependents = new Map<string, Set<string>>();

  constructor(private readonly context: Context) {}

  addDependent(name: string, dependent: string): void {
    this.dependents.set(name, (this.dependents.get(name) ?? new Set()).add(dependent));
  }

  register(creation: Creation, object: Plain, type: ClassMetadata | undefined): void {
    if (creation.definition.isPrototype) return;
    const subject = { object, type };
    const calls = new Map<string, LifecycleCall>();
    for (const callback of this.callbacksFor(creation, subject)) {
      if (calls.has(callback.method)) continue;
      const call = describeCallback(this.context, subject, callback);
      calls.set(callback.method, { stage: 'destroy', ...call, unknown: callback.unknown });
    }
    if (calls.size > 0) this.disposables.set(creation.name, { object, calls });
  }

  callbacksOf(name: string): LifecycleCall[] {
    return [...(this.disposables.get(name)?.calls.values() ?? [])];
  }

  /**
   * The beans that have destroy callbacks, in reverse order of creation, except that a bean always
   * comes after its dependents.
   */
  order(): string[] {
    const { dependents, disposables } = this;
    const visited = new Set<string>();
    const order: string[] = [];
    function* visit(name: string): Task<void> {
      if (visited.has(name)) return;
      visited.add(name);
      for (const dependent of dependents.get(name) ?? []) yield* subtask(visit(dependent));
      if (disposables.has(name)) order.push(name);
    }
    for (const name of [...disposables.keys()].reverse()) runTask(visit(name));
    return order;
  }

  dependentsOf(name: string): string[] {
    return [...(this.dependents.get(name) ?? [])];
  }

  /** `stop` runs first. `forget` is called with each bean's name just before that bean is destroyed. */
  *close(stop: Task<void>, forget: (name: string) => void): Task<void> {
    // A destroy callback that closes the context must not start a second round.
    if (!this.hasBegunClosing) {
      this.hasBegunClosing = true;
      this.closing = runAsync(this.destroyAll(stop, forget));
    }
    yield* waitFor(this.closing, 'close()');
  }

  *destroy(name: string): Task<void> {
    const { object, calls = [] } = this.disposables.get(name) ?? {};
    this.disposables.delete(name);
    for (const [method, { call, location }] of calls) {
      const result = yield* awaited(this.context.runtime.invoke(object, method, []), call);
      this.warnOfFailure(name, { call, location }, result);
    }
  }

  /** A call that fails while the context closes does not keep the others from running. */
  warnOfFailure(
    name: string,
    { call, location }: Pick<LifecycleCall, 'call' | 'location'>,
    result: Settled,
  ): void {
    if (result.status === 'refused') {
      this.onFailure?.({ ...result.error.problem, location, severity: 'warning' });
    }
    if (result.status !== 'threw') return;
    this.onFailure?.({
      code: 'destroy-throws',
      key: ['call', withoutPath(name), call],
      severity: 'warning',
      message: `While ${withoutPath(name)} is destroyed, ${call} throws ${result.message.replace(/\.?$/, '.')}`,
      help: 'Fix that code. The other beans are still destroyed.',
      location: result.location ?? location,
    });
  }

  private *destroyAll(stop: Task<void>, forget: (name: string) => void): Task<void> {
    yield* stop;
    this.isClosing = true;
    for (const name of this.order()) {
      forget(name);
      yield* this.destroy(name);
    }
    this.onClosed?.();
  }

  private callbacksFor(creation: Creation, subject: Subject): Callback[] {
    const { hooks, factory } = this.context;
    const { object, type } = subject;
    const { destroyMethodName, factoryMethod, type: declared } = creation.definition;
    // A subclass's `@PreDestroy` methods run before its base class's.
    const lineage = factory.initializer.annotationsEnabled ? (type?.lineage ?? []) : [];
    const annotated = annotatedCallbacks(lineage, 'PreDestroy');
    const isDisposable = hooks.hasRole(object, 'DisposableBean', declared);
    const own = isDisposable ? [{ method: 'destroy', via: 'DisposableBean' }] : [];
    if ((destroyMethodName ?? (factoryMethod && INFERRED)) !== INFERRED) {
      return [...annotated, ...own, ...namedCallback(this.context, creation, object, 'destroy')];
    }
    return [...annotated, ...(isDisposable ? own : this.inferredCallback(subject))];
  }

  private inferredCallback({ object, type }: Subject): Callback[] {
    const { runtime } = this.context;
    const via = 'inferred destroy method';
    // Plain JavaScript cannot mark a parameter optional, so only a typed one counts as required.
    const takesArguments = (method: string): boolean =>
      type
        ?.findMethod(method)
        ?.parameters.some((slot) => slot.type && !slot.optional && !slot.rest) ?? false;
    const method = INFERRED_METHODS.find(
      (name) =>
        (runtime.hasMethod(object, name) || type?.findMethod(name)) && !takesArguments(name),
    );
    if (method) return [{ method, via }];
    const unknownObject = object instanceof UnknownValue ? object.cause : undefined;
    const unknown = type ? type.unknownBase : unknownObject;
    // An unknown object or base class may have a `close` method.
    return unknown && !runtime.isLive ? [{ method: 'close', via, unknown }] : [];
  }
}
