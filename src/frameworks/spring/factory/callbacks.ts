// Finds and describes life-cycle callbacks, for both initialisation and destruction.
import { nameOfKey } from '../../../evaluator/index.js';
import { withoutPath, type LifecycleCall, type UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Plain } from '../user-code/runtime.js';
import type { Creation } from './creation.js';

export interface Callback {
  method: string;
  /** Why the method is called, such as `@PostConstruct`. */
  via: string;
  /** Set if it is uncertain whether the method exists. */
  unknown?: UnknownCause;
}

/** A bean's instance and its class. If the instance is unknown, the class shows what to call. */
export interface Subject {
  object: Plain;
  type: ClassMetadata | undefined;
}

export function annotatedCallbacks(
  lineage: ClassMetadata[],
  annotation: 'PostConstruct' | 'PreDestroy',
): Callback[] {
  return lineage
    .flatMap(({ methods }) => methods)
    .filter(({ annotations, isStatic }) => !isStatic && annotations.has(annotation))
    .map(({ key }) => ({ method: key, via: `@${annotation}` }));
}

export function describeCallback(
  { runtime }: Context,
  { object, type }: Subject,
  { method, via }: Callback,
): Omit<LifecycleCall, 'stage'> {
  const name = nameOfKey(method);
  const declared = type?.findMethod(name);
  return {
    ...methodCall(type?.simpleName, name),
    via,
    awaited: declared?.isAsync || undefined,
    location: runtime.locateMethod(object, method) ?? declared?.location,
  };
}

/** The init or destroy method that a definition names. Reports an error if it does not exist. */
export function namedCallback(
  { runtime, factory }: Context,
  { name, definition }: Creation,
  object: Plain,
  kind: 'init' | 'destroy',
): Callback[] {
  const method = kind === 'init' ? definition.initMethodName : definition.destroyMethodName;
  if (!method) return [];
  if (!runtime.lacksMethod(object, method)) return [{ method, via: `${kind} method` }];
  factory.report({
    code: 'invalid-definition',
    key: ['no-method', withoutPath(name), method],
    severity: 'error',
    message: `${withoutPath(name)} has no method ${method}(), which is named as its ${kind} method.`,
    help: 'Correct the name, or add the method.',
    location: definition.origin.links.at(-1)?.location,
  });
  return [];
}

/** Describes a method call for a bean's list of life-cycle calls. */
export function methodCall(
  className: string | undefined,
  name: string,
): Pick<LifecycleCall, 'call' | 'method'> {
  if (className === undefined) return { call: `${name}()` };
  return { call: `${className}.${name}()`, method: { className, name } };
}
