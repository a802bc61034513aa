import type { ChainLink, Location, UnknownCause } from '../../model/index.js';
import type { Type } from '../../source/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Role } from '../metadata/roles.js';
import { Uncertain, UserObject, type Plain, type Result } from './runtime.js';

/** Calls the user's code, and turns whatever goes wrong there into a problem and an unknown. */
export class Hooks {
  constructor(private readonly context: Context) {}

  /** Makes a selector, registrar, filter or condition, which is no bean, and tells it what it asks. */
  create(type: ClassMetadata, isAware = true): Plain {
    const { runtime, api } = this.context;
    const hook = this.settle(runtime.instantiate(type, []), `new ${type.simpleName}()`, 'hook');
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

  /** Calls a method that decides something about the graph. */
  call(target: Plain, method: string, args: Plain[]): Plain {
    if (target instanceof Uncertain) return new Uncertain(target.cause);
    const result = this.context.runtime.invoke(target, method, args);
    return this.settle(result, this.label(target, method), 'hook');
  }

  /** Calls a method that is handed the registry, and notes if it could not be followed. */
  callWithRegistry(target: Plain, method: string, args: Plain[]): void {
    const { context } = this;
    const label = this.label(target, method);
    const result: Result =
      target instanceof Uncertain
        ? { status: 'lost', cause: target.cause }
        : context.runtime.invoke(target, method, args);
    const value = this.settle(result, label, 'hook');
    if (result.status === 'returned' || !(value instanceof Uncertain)) return;
    if (result.status === 'lost') {
      const message = `What ${label} does to the registry is unknown.`;
      context.reportGap(message, value.cause, this.locate(target, method), 'edits');
    } else {
      context.registry.gaps.push({ cause: value.cause, kind: 'edits' });
    }
  }

  /**
   * The value of a result. A bean's own `throw` is only a warning, since its code often checks
   * for things, such as secrets, that the machine which runs the analysis does not have.
   */
  settle(result: Result, label: string, kind: 'hook' | 'bean'): Plain {
    const { context } = this;
    if (result.status === 'returned') return result.value;
    if (result.status === 'lost') return new Uncertain(result.cause);
    const location = result.status === 'threw' ? result.location : result.problem.location;
    if (result.status === 'refused') {
      context.factory.report(result.problem);
    } else {
      context.factory.report({
        code: 'start-up-throws',
        severity: kind === 'hook' ? 'error' : 'warning',
        message: `${label} throws ${result.message.replace(/\.?$/, '.')}`,
        help: 'Give it what it checks for. If that is a property, --set or --profile can.',
        location,
      });
    }
    const cause: UnknownCause = { reason: 'threw', message: `${label} throws`, location };
    return new Uncertain(cause);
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
    return { label: this.label(target, method), location: this.locate(target, method) };
  }

  locate(target: Plain, method: string): Location | undefined {
    const own = target instanceof UserObject ? target.type?.location : undefined;
    return this.context.runtime.locateMethod(target, method) ?? own;
  }
}
