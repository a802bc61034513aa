import type { ChainLink, Location, Severity } from '../../../model/index.js';
import type { Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Role } from '../metadata/roles.js';
import { runTask, waitFor, type Task } from '../task.js';
import { ContainerError, UnknownValue, UserException, UserObject } from './runtime.js';
import type { Plain, Result, Settled } from './runtime.js';

export function* awaited(result: Result, label: string, location?: Location): Task<Settled> {
  return result.status === 'pending' ? yield* waitFor(result.outcome, label, location) : result;
}

/** Returns `undefined` instead of `false`, so that a `LifecycleCall` omits the field. */
export const isAwaited = ({ status }: Result): true | undefined =>
  status === 'pending' || undefined;

function thrownBy(
  label: string,
  { message, location, error }: Settled & { status: 'threw' },
  severity: Severity,
  isLive: boolean,
): ContainerError {
  const help = isLive
    ? 'Fix that code, or provide what it needs.'
    : 'Provide what this code checks for. For a property, use --set or --profile.';
  const text = `${label} throws ${message.replace(/\.?$/, '.')}`;
  return new ContainerError(
    { code: 'start-up-throws', key: ['call', label], severity, message: text, help, location },
    { cause: isLive ? error : undefined },
  );
}

/** The value of a call that user code has asked for. An exception goes back to that code. */
export function valueOrThrow(result: Settled): Plain {
  if (result.status === 'returned') return result.value;
  if (result.status === 'lost') return new UnknownValue(result.cause);
  throw result.status === 'refused' ? result.error : new UserException(result);
}

/** Calls user code. In analysis, a failure there becomes a problem and an unknown value. */
export class Hooks {
  constructor(private readonly context: Context) {}

  /**
   * Instantiates a hook that is not a bean (a selector, registrar, filter or condition) and, if
   * `isAware`, calls its `Aware` callbacks.
   */
  create(type: ClassMetadata, isAware = true): Plain {
    const { runtime, api } = this.context;
    const hook = this.settleHook(
      runtime.instantiate(type, isAware ? this.constructorArguments(type) : []),
      `new ${type.simpleName}()`,
      () => type.location,
    );
    const callbacks: [Role, string, Plain][] = [
      ['BeanFactoryAware', 'setBeanFactory', api.beanFactory],
      ['EnvironmentAware', 'setEnvironment', api.environment],
      ['ResourceLoaderAware', 'setResourceLoader', api.resourceLoader],
    ];
    for (const [role, method, argument] of isAware ? callbacks : []) {
      if (this.hasRole(hook, role)) this.call(hook, method, [argument]);
    }
    return hook;
  }

  /** A hook is no bean, so its constructor can take only the container's own objects. */
  private constructorArguments(type: ClassMetadata): Plain[] {
    const { context } = this;
    const { api, roles } = context;
    const available: [Role, Plain][] = [
      ['Environment', api.environment],
      ['BeanFactory', api.beanFactory],
      ['ResourceLoader', api.resourceLoader],
    ];
    return type.constructorParameters.map(({ name, type: wanted, optional, rest, location }) => {
      const found = available.find(
        ([role]) => wanted?.kind === 'nominal' && roles.is(wanted.symbol, role),
      );
      if (found || optional || rest || !wanted) return found?.[1];
      context.report({
        code: 'invalid-definition',
        key: ['hook-parameter', type.simpleName],
        severity: 'error',
        message: `${type.simpleName} is created before any bean, so its constructor cannot take ${name}.`,
        help: 'It can take only Environment, BeanFactory and ResourceLoader.',
        location,
      });
      return new UnknownValue({ reason: 'threw', message: `${name} cannot be injected`, location });
    });
  }

  /** Calls a method that a role does not require. */
  callOptional(target: Plain, method: string): Plain {
    return this.context.runtime.lacksMethod(target, method)
      ? undefined
      : this.call(target, method, []);
  }

  /** Calls a hook's method synchronously, such as `matches()` or `selectImports()`. */
  call(target: Plain, method: string, args: Plain[]): Plain {
    if (target instanceof UnknownValue) return new UnknownValue(target.cause);
    const result = this.context.runtime.invoke(target, method, args);
    return this.settleHook(result, this.label(target, method), () => this.locate(target, method));
  }

  /**
   * Calls a method that receives the registry. Records a gap if it throws or its evaluation fails.
   */
  *callWithRegistry(target: Plain, method: string, args: Plain[]): Task<void> {
    const { context } = this;
    const { label, location } = this.linkTo(target, method);
    const result: Settled =
      target instanceof UnknownValue
        ? { status: 'lost', cause: target.cause }
        : yield* awaited(context.runtime.invoke(target, method, args), label, location);
    const value = this.settle(result, label, 'hook');
    if (result.status === 'returned' || !(value instanceof UnknownValue)) return;
    if (result.status === 'lost') {
      const message = `${label} may change the registry in unknown ways.`;
      context.reportGap(['registry-call', label], message, value.cause, location, 'edits');
    } else {
      context.registry.gaps.push({ cause: value.cause, kind: 'edits' });
    }
  }

  /** Waits for a call to a bean's own code to finish, and returns its value. */
  *finish(result: Result, label: string, location?: Location): Task<Plain> {
    return this.settle(yield* awaited(result, label, location), label, 'bean');
  }

  /** Runs a hook's task synchronously, and reports an error if it awaits: parsing cannot wait. */
  withoutWaiting<T>(task: Task<T>): T {
    return runTask(task, ({ label, location }) =>
      this.context.report({
        code: 'invalid-definition',
        key: ['asynchronous-call', label],
        severity: 'error',
        message: `${label} is asynchronous, and the container cannot wait for it here.`,
        help: 'Make it synchronous. An initializer or a post-processor may be asynchronous.',
        location,
      }),
    );
  }

  /**
   * Returns the call's value, or an unknown if it failed. In analysis, a `throw` in a bean is only
   * a warning, because beans often check for things, such as secrets, that the machine running the
   * analysis lacks.
   */
  settle(result: Settled, label: string, kind: 'hook' | 'bean'): Plain {
    const { factory, runtime } = this.context;
    if (result.status === 'returned') return result.value;
    if (result.status === 'lost') return new UnknownValue(result.cause);
    const error =
      result.status === 'refused'
        ? result.error
        : thrownBy(
            label,
            result,
            kind === 'hook' || runtime.isLive ? 'error' : 'warning',
            runtime.isLive,
          );
    factory.raise(error);
    const { location } = error.problem;
    return new UnknownValue({ reason: 'threw', message: `${label} throws`, location });
  }

  private settleHook(result: Result, label: string, locate: () => Location | undefined): Plain {
    const settled =
      result.status === 'pending' ? this.withoutWaiting(awaited(result, label, locate())) : result;
    return this.settle(settled, label, 'hook');
  }

  hasRole(object: Plain, role: Role, declared?: Type): boolean {
    const { roles } = this.context;
    const actual = object instanceof UserObject ? object.type?.type : undefined;
    return roles.has(actual, role) || roles.has(declared, role);
  }

  label(target: Plain, method: string): string {
    const owner = target instanceof UserObject ? target.type?.simpleName : undefined;
    return owner ? `${owner}.${method}()` : `${method}()`;
  }

  linkTo(target: Plain, method: string): ChainLink {
    const className = target instanceof UserObject ? target.type?.simpleName : undefined;
    return { label: this.label(target, method), location: this.locate(target, method), className };
  }

  locate(target: Plain, method: string): Location | undefined {
    const own = target instanceof UserObject ? target.type?.location : undefined;
    return this.context.runtime.locateMethod(target, method) ?? own;
  }
}
