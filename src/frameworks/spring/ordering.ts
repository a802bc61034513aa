import type { Type } from '../../source/index.js';
import type { Context } from './context.js';
import type { ClassMetadata } from './metadata/class-metadata.js';
import { UnknownValue, UserObject, type Plain } from './user-code/runtime.js';

export const LOWEST_PRECEDENCE = 2 ** 31 - 1;
export const HIGHEST_PRECEDENCE = -(2 ** 31);

export interface Rank {
  /** A `PriorityOrdered` object comes before all others, whatever their orders. */
  priority?: boolean;
  order?: number;
}

/** A stable sort, lowest order first. Items without an order come last. */
export function sortByRank<T>(items: readonly T[], rankOf: (item: T) => Rank): T[] {
  if (items.length < 2) return [...items];
  return items
    .map((item) => ({ item, ...rankOf(item) }))
    .sort(
      (a, b) =>
        Number(b.priority ?? false) - Number(a.priority ?? false) ||
        (a.order ?? LOWEST_PRECEDENCE) - (b.order ?? LOWEST_PRECEDENCE),
    )
    .map(({ item }) => item);
}

/** The `@Order` on the class itself. */
export const annotatedOrder = (type: ClassMetadata): number | undefined =>
  type.annotations.find('Order')?.number('value');

/** The rank from `getOrder()`, or else from `@Order` on the object's class or an ancestor. */
export function rankOfObject(context: Context, object: Plain, declared?: Type): Rank {
  const { hooks } = context;
  const priority = hooks.hasRole(object, 'PriorityOrdered', declared);
  if (hooks.hasRole(object, 'Ordered', declared)) {
    const order = hooks.call(object, 'getOrder', []);
    if (order instanceof UnknownValue) {
      const message = `${hooks.label(object, 'getOrder')} is unknown, so it is placed last.`;
      context.reportUnknown(
        ['order', hooks.label(object, 'getOrder')],
        message,
        order.cause,
        hooks.locate(object, 'getOrder'),
      );
    }
    return { priority, order: typeof order === 'number' ? order : undefined };
  }
  const type = object instanceof UserObject ? object.type : context.classes.classOf(declared);
  const orders = type?.lineage.map(annotatedOrder) ?? [];
  return { priority, order: orders.find((order) => order !== undefined) };
}

/**
 * The rank in an injected array or among runners. `@Order` on the `@Bean` method comes first, then
 * that on the class of a bean that a post-processor has replaced, then the object's own order.
 */
export function rankOfBean(context: Context, object: Plain, name: string): Rank {
  const { registry, factory } = context;
  const definition = registry.find(name);
  // Asking a scoped proxy would create the bean behind it.
  const rank = definition?.proxyOf ? {} : rankOfObject(context, object, factory.typesOf(name)[0]);
  const onMethod = definition?.factoryMethod?.method.annotations.find('Order')?.number('value');
  const original = factory.classOf(name);
  const isOther = !(object instanceof UserObject) || object.type !== original;
  const onOriginal =
    isOther && !(object instanceof UnknownValue)
      ? original?.lineage.map(annotatedOrder).find((order) => order !== undefined)
      : undefined;
  return { ...rank, order: onMethod ?? onOriginal ?? rank.order };
}
