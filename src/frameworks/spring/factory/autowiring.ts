// Spring's `resolveDependency`: the value for one injection point.
import { withoutPath, type UnknownCause } from '../../../model/index.js';
import { ANY, assignability, typeText, type Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import type { Role } from '../metadata/roles.js';
import { rankOfBean, sortByRank } from '../ordering.js';
import type { Task } from '../task.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import { collect, select, type Collection, type Selection } from './candidates.js';
import type { InjectionPoint } from './injection-points.js';
import { objectProvider } from './object-provider.js';
import { resolveValue } from './values.js';
import {
  ambiguousDependency,
  missingDependency,
  noLongerOfType,
  subjectOf,
} from './wiring-problems.js';

export function* resolveDependency(
  context: Context,
  bean: string,
  point: InjectionPoint,
): Task<Plain> {
  const value = point.find('Value');
  if (value) {
    if (value.unknown) return new UnknownValue(value.unknown);
    const { type, optional } = point;
    const target = {
      bean,
      subject: subjectOf(bean, point),
      location: value.root.location,
      type,
      optional,
    };
    return resolveValue(context, value.text('value') ?? '', target);
  }
  if (!point.find('Lazy')?.flag('value')) return yield* resolveBean(context, bean, point);

  // A `@Lazy` point gets a proxy. The look-up happens, and can fail, only when the proxy is used.
  const { factory, registry } = context;
  let resolved: { value: Plain } | undefined;
  const resolve = (): Plain => {
    if (resolved) return resolved.value;
    const value = factory.now(resolveBean(context, bean, point), point.location);
    // As in Spring, each use of a lazy prototype creates a new instance.
    const isFresh = factory
      .dependenciesOf(bean)
      .some(({ id, via }) => via === point.via && registry.find(id)?.isPrototype);
    if (!isFresh) resolved = { value };
    return value;
  };
  if (!context.runtime.isLive) factory.afterStartUp.push(resolve);
  return context.runtime.standIn(resolve);
}

function* resolveBean(context: Context, bean: string, point: InjectionPoint): Task<Plain> {
  const { factory, registry, environment } = context;
  const resource = point.find('Resource');
  if (resource?.unknown) return unknownPoint(context, bean, point, resource.unknown);
  const explicit = resource?.text('name');
  const name = explicit ? environment.resolveLeniently(explicit) : point.name;
  if (resource && (explicit || factory.contains(registry.canonicalName(name)))) {
    return yield* resolveByName(context, bean, point, name);
  }

  const written = point.type?.kind === 'variable' ? point.type.bound() : point.type;
  const own = written && containerObject(context, written);
  if (own) return own;
  if (written?.kind === 'nominal' && context.roles.is(written.symbol, 'ObjectProvider')) {
    const [provided = ANY] = written.arguments;
    return objectProvider(context, bean, point, provided, containerObject(context, provided));
  }
  const isMatchable = written?.kind === 'nominal' || written?.kind === 'intersection';
  if (!isMatchable && !point.find('Qualifier')) {
    if (point.optional) return undefined;
    const message = written
      ? `${typeText(written)} is not a class or an interface`
      : 'it has no declared type';
    return unknownPoint(context, bean, point, {
      reason: 'unresolved-type',
      message,
      location: point.location,
    });
  }
  const type = isMatchable ? written : ANY;
  return yield* obtain(context, bean, point, type, select(context, bean, point, type));
}

function unknownPoint(
  context: Context,
  bean: string,
  point: InjectionPoint,
  cause: UnknownCause,
): Plain {
  context.reportUnknown(
    ['injection', withoutPath(bean)],
    `The value injected into ${subjectOf(bean, point)} is unknown.`,
    cause,
    point.location,
  );
  return new UnknownValue(cause);
}

/** The container's own object of this type, if any. These can be injected but are not beans. */
function containerObject({ api, roles }: Context, type: Type): Plain {
  const objects: [Role, Plain][] = [
    ['Environment', api.environment],
    ['ApplicationContext', api.applicationContext],
    ['ApplicationEventPublisher', api.publisher],
    ['ApplicationArguments', api.applicationArguments],
    ['BeanFactory', api.beanFactory],
    ['ResourceLoader', api.resourceLoader],
  ];
  return type.kind === 'nominal'
    ? objects.find(([role]) => roles.is(type.symbol, role))?.[1]
    : undefined;
}

function* resolveByName(
  context: Context,
  bean: string,
  point: InjectionPoint,
  name: string,
): Task<Plain> {
  const { factory, registry } = context;
  const canonical = registry.canonicalName(name);
  if (!factory.contains(canonical) && point.optional) return undefined;
  const object = yield* factory.getBean(name, point);
  if (!factory.contains(canonical)) return object;
  factory.addDependency(bean, name, point, { chosenBy: '@Resource' });
  const types = factory
    .typesOf(name.startsWith('&') ? `&${canonical}` : canonical)
    .filter(({ kind }) => kind === 'nominal');
  const wanted = point.type;
  const fits = (type: Type): boolean =>
    wanted?.kind !== 'nominal' || assignability(type, { ...wanted, arguments: [] }) !== 'no';
  if (!wanted || types.length === 0 || types.some(fits) || object instanceof UnknownValue) {
    return object;
  }
  return factory.fail({
    code: 'missing-dependency',
    key: ['wrong-type', withoutPath(bean), name],
    severity: 'error',
    message: `${subjectOf(bean, point)} needs the type ${typeText(wanted)}, but the bean named ${name} is of type ${registry.find(canonical)?.typeName}.`,
    help: "Name the intended bean, as in @Resource('name'), or use @Autowired().",
    location: point.location,
    unknown: factory.uncertaintyOf(canonical),
  });
}

function* obtain(
  context: Context,
  bean: string,
  point: InjectionPoint,
  type: Type,
  selection: Selection,
): Task<Plain> {
  const { factory, registry } = context;
  switch (selection.kind) {
    case 'ambiguous':
      return factory.fail(ambiguousDependency(context, bean, point, type, selection));
    case 'many':
      return yield* obtainAll(context, bean, point, selection.names, selection.collection);
    case 'none': {
      const { collection, wanted } = selection;
      const gap = registry.gapFor(wanted.kind === 'nominal' ? wanted.symbol : undefined);
      if (!point.optional && !(collection && point.mayBeEmpty)) {
        return factory.fail(missingDependency(context, bean, point, wanted));
      }
      if (gap) return new UnknownValue(gap);
      return point.optional || !collection ? undefined : collect(collection, []);
    }
    case 'one': {
      const { name, choice } = selection;
      const uncertainty = factory.uncertaintyOf(name);
      factory.addDependency(bean, name, point, choice);
      const object = yield* factory.getBean(name, { ...point, uncertainty });
      const mismatch = noLongerOfType(context, bean, point, name, type);
      if (mismatch) return factory.fail(mismatch);
      if (point.optional) {
        return uncertainty ? new UnknownValue(uncertainty, [object, undefined], true) : object;
      }
      return (
        object ??
        factory.fail({
          code: 'missing-dependency',
          key: ['null-bean', withoutPath(bean), withoutPath(name)],
          severity: 'error',
          message: `${subjectOf(bean, point)} needs ${withoutPath(name)}, but that bean's factory returns nothing.`,
          help: 'Return an object from it, or make this injection point optional.',
          location: point.location,
          related: [
            {
              message: `${withoutPath(name)} is created here`,
              location: registry.find(name)?.location,
            },
          ],
          unknown: uncertainty,
        })
      );
    }
  }
}

function* obtainAll(
  context: Context,
  bean: string,
  point: InjectionPoint,
  names: string[],
  collection: Collection,
): Task<Plain> {
  const { factory } = context;
  const found: [string, Plain][] = [];
  for (const name of names) {
    factory.addDependency(bean, name, point);
    const object = yield* factory.getBean(name, {
      ...point,
      uncertainty: factory.uncertaintyOf(name),
    });
    if (object !== undefined && object !== null) found.push([name, object]);
  }
  const sorted =
    collection === 'Array'
      ? sortByRank(found, ([name, object]) => rankOfBean(context, object, name))
      : found;
  const entries = sorted.map(([name, object]): [string, Plain] => {
    const uncertainty = factory.uncertaintyOf(name);
    return [name, uncertainty ? new UnknownValue(uncertainty, [object], true) : object];
  });
  return collect(collection, entries);
}
