// Resolves the `<constructor-arg>` and `<property>` elements of an XML bean definition.
import { count, withoutPath } from '../../../model/index.js';
import { assignability, isGlobal, type Type } from '../../../source/index.js';
import type { XmlArgument } from '../bean-definition.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Task } from '../task.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import type { Creation } from './creation.js';
import type { InjectionPoint } from './injection-points.js';
import { resolveValue } from './values.js';

const acceptsText = (type: Type | undefined): boolean =>
  type?.kind !== 'nominal' ||
  ['string', 'number', 'boolean', 'Array'].some((name) => isGlobal(type, name));

function* resolveArgument(
  context: Context,
  bean: string,
  argument: XmlArgument,
  via: string,
  type: Type | undefined,
): Task<Plain> {
  const { factory, environment } = context;
  const { ref, value = '', location, unknown, object: given, isResolved } = argument;
  if (given) return given.value;
  if (unknown) return new UnknownValue(unknown);
  if (ref === undefined) {
    return resolveValue(context, value, {
      bean,
      subject: `${withoutPath(bean)} (${via})`,
      location,
      type,
      isResolved,
    });
  }
  const name = environment.resolveLeniently(ref);
  const object = yield* factory.getBean(name, { via, location });
  if (factory.contains(context.registry.canonicalName(name))) {
    factory.addDependency(bean, name, { via, location });
  }
  return object;
}

/** The constructor arguments that the XML supplies. The remaining parameters are autowired. */
export function* resolveConstructorArguments(
  context: Context,
  { name, definition }: Creation,
  points: InjectionPoint[],
): Task<Map<InjectionPoint, Plain>> {
  const { factory, registry } = context;
  const fits = ({ ref, unknown }: XmlArgument, { type }: InjectionPoint): boolean => {
    if (ref === undefined) return unknown !== undefined || acceptsText(type);
    const types = factory.typesOf(registry.canonicalName(ref));
    return type?.kind !== 'nominal' || types.some((each) => assignability(each, type) !== 'no');
  };
  const hasIndexOrName = ({ index, name: given }: XmlArgument): boolean =>
    index !== undefined || given !== undefined;
  const all = definition.constructorArguments;
  const values = new Map<InjectionPoint, Plain>();
  for (const argument of [
    ...all.filter(hasIndexOrName),
    ...all.filter((each) => !hasIndexOrName(each)),
  ]) {
    const free = points.filter((point) => !values.has(point));
    const point = hasIndexOrName(argument)
      ? points.find((each, index) => index === argument.index || each.name === argument.name)
      : (free.find((each) => fits(argument, each)) ?? free[0]);
    if (point) {
      values.set(
        point,
        yield* resolveArgument(context, name, argument, '<constructor-arg>', point.type),
      );
      continue;
    }
    factory.report({
      code: 'invalid-definition',
      key: ['constructor-arg', definition.typeName],
      severity: 'error',
      message: `This <constructor-arg> matches no parameter of ${definition.typeName}, which takes ${count(points.length, 'argument')}.`,
      help: 'Remove it, or correct its index or name.',
      location: argument.location,
      unknown: definition.beanClass?.unknownBase,
    });
  }
  return values;
}

export function* applyPropertyValues(
  context: Context,
  creation: Creation,
  object: Plain,
  type: ClassMetadata | undefined,
): Task<void> {
  const { name, definition } = creation;
  for (const property of definition.propertyValues) {
    const field = property.name ?? '';
    const via = `<property name="${field}">`;
    const value = yield* resolveArgument(
      context,
      name,
      property,
      via,
      type?.findField(field)?.type,
    );
    yield* context.hooks.finish(context.runtime.assign(object, field, value), `Setting ${field}`);
    creation.record({
      stage: 'populate',
      call: `field ${field}`,
      via: '<property>',
      location: property.location,
    });
  }
}
