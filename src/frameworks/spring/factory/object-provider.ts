// `ObjectProvider<T>`: an injection point that is resolved on each call.
import type { UnknownCause } from '../../../model/index.js';
import type { Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import { rankOfBean, sortByRank } from '../ordering.js';
import { runTask } from '../task.js';
import { awaited, valueOrThrow } from '../user-code/hooks.js';
import { ContainerError, Exposed, UnknownValue, type Plain } from '../user-code/runtime.js';
import { autowireCandidates, collect, select } from './candidates.js';
import type { InjectionPoint } from './injection-points.js';
import { ambiguousDependency, missingDependency } from './wiring-problems.js';

export function objectProvider(
  context: Context,
  bean: string,
  point: InjectionPoint,
  type: Type,
  /** The container's own object of that type, if there is one. */
  own: Plain,
): Exposed {
  const { factory, registry, runtime } = context;
  const gap = (): UnknownCause | undefined =>
    registry.gapFor(type.kind === 'nominal' ? type.symbol : undefined);
  const names = (): string[] =>
    autowireCandidates(context, bean, point, type).filter((name) => name !== bean);
  const get = (name: string): Plain => {
    const uncertainty = factory.uncertaintyOf(name);
    const object = factory.getBeanNow(name, {
      via: point.via,
      location: runtime.caller.location,
      uncertainty,
    });
    return uncertainty ? new UnknownValue(uncertainty, [object], true) : object;
  };

  /** `tolerated` are the outcomes that give nothing instead of an exception. */
  const one = (...tolerated: ('none' | 'ambiguous')[]): Plain => {
    if (own) return own;
    const selection = select(context, bean, point, type);
    if (selection.kind === 'many') {
      return collect(
        selection.collection,
        selection.names.map((name) => [name, get(name)]),
      );
    }
    if (selection.kind === 'one') {
      const object = get(selection.name);
      const mayBeAbsent = object instanceof UnknownValue && tolerated.length > 0;
      return mayBeAbsent
        ? new UnknownValue(object.cause, [...object.alternatives, undefined], object.complete)
        : object;
    }
    const problem =
      selection.kind === 'none'
        ? missingDependency(context, bean, point, type)
        : ambiguousDependency(context, bean, point, type, selection);
    const isTolerated = tolerated.includes(selection.kind);
    const unknown = isTolerated && selection.kind === 'none' ? gap() : problem.unknown;
    if (unknown) return new UnknownValue(unknown);
    if (isTolerated) return undefined;
    throw new ContainerError(problem);
  };
  const call = (callback: Plain, args: Plain[]): Plain => {
    const result = runtime.call(callback, args);
    // The container does not wait for a callback, but analysis has its outcome already.
    return result.status === 'pending' && runtime.isLive
      ? undefined
      : valueOrThrow(runTask(awaited(result, '')));
  };
  const orElse = (object: Plain, fallback: Plain): Plain => {
    if (object instanceof UnknownValue && fallback) return new UnknownValue(object.cause);
    return object ?? (fallback && call(fallback, []));
  };
  const use = (object: Plain, callback: Plain): void => {
    const uncertainty = object instanceof UnknownValue ? object.cause : undefined;
    if (object !== undefined) context.under(uncertainty, () => call(callback, [object]));
  };
  const all = (isSorted: boolean): Plain => {
    const found = names()
      .map((name) => ({ name, object: get(name) }))
      .filter(({ object }) => object !== undefined);
    const beans = isSorted
      ? sortByRank(found, ({ name, object }) => rankOfBean(context, object, name))
      : found;
    const unknown = gap();
    return [...beans.map(({ object }) => object), ...(unknown ? [new UnknownValue(unknown)] : [])];
  };

  if (!runtime.isLive) {
    factory.afterStartUp.push(() =>
      names().forEach((name) => factory.addLookUp(bean, name, point)),
    );
  }
  return new Exposed({
    getObject: () => one(),
    getIfAvailable: (fallback) => orElse(one('none'), fallback),
    getIfUnique: (fallback) => orElse(one('none', 'ambiguous'), fallback),
    ifAvailable: (callback) => use(one('none'), callback),
    ifUnique: (callback) => use(one('none', 'ambiguous'), callback),
    stream: () => all(false),
    orderedStream: () => all(true),
  });
}
