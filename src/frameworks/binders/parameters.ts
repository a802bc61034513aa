// What the compiler records about a constructor's parameters.
import {
  ArrayValue,
  ClassValue,
  itemAt,
  ObjectValue,
  Unknown,
  unknownItems,
} from '../../evaluator/index.js';
import type { Evaluator, Item, Value } from '../../evaluator/index.js';
import type { Location, UnknownCause } from '../../model/index.js';
import type { Point } from './graph.js';

/** A class or function, followed by those that it extends. */
export function lineageOf(type: Value): ObjectValue[] {
  const lineage: ObjectValue[] = [];
  for (let each = type; each instanceof ObjectValue && each.getOwn('prototype');) {
    lineage.push(each);
    each = each instanceof ClassValue ? each.parent : each.prototype;
  }
  return lineage;
}

/** A class's own `design:paramtypes`, as functions that give a point each. Absent if it has none. */
export function emittedParameters(
  evaluator: Evaluator,
  owner: ObjectValue,
): (() => Point)[] | undefined {
  const defined = evaluator.metadata.get('design:paramtypes', owner, undefined, false);
  if (defined instanceof ArrayValue) {
    return defined.items.map(
      (_, index) => () => parameterPoint(evaluator, owner, index, itemAt(defined.items, index)),
    );
  }
  const { designTypes } = evaluator;
  const slots = owner instanceof ClassValue ? designTypes.parameters(owner) : undefined;
  return slots?.map((slot, index) => () => {
    const { value, erased } = slot.type();
    const token = erased ? designTypes.globalForErased(erased) : value;
    return { ...parameterPoint(evaluator, owner, index, token, slot.location), erased };
  });
}

export function parameterPoint(
  evaluator: Evaluator,
  owner: Value,
  index: number,
  token: Value,
  location: Location | undefined = evaluator.locate(owner),
): Point {
  const names = owner instanceof ClassValue ? evaluator.designTypes.parameterNames(owner) : [];
  const member = names?.[index];
  return { token, via: `constructor parameter ${member ?? index}`, location, index, member };
}

/** A constructor's `length`. Absent if it is unknown. */
export function lengthOf(evaluator: Evaluator, type: Value): number | undefined {
  if (type instanceof ClassValue) return evaluator.designTypes.constructorLength(type);
  const length = type instanceof ObjectValue ? type.getOwn('length')?.value : undefined;
  return typeof length === 'number' ? length : undefined;
}

/** Set if a decorator that may have changed this parameter, or the class as a whole, is unknown. */
export function unknownDecorator(type: Value, index?: number): UnknownCause | undefined {
  if (!(type instanceof ClassValue)) return undefined;
  const isThere = ({ key, parameterIndex }: ClassValue['decorators'][number]): boolean =>
    key === undefined && parameterIndex === index;
  return type.decorators.find((use) => isThere(use) && use.failure)?.failure;
}

/** Set if the metadata of a class's parameters may differ from what was seen. */
export function unknownMetadata(type: Value): UnknownCause | undefined {
  if (!(type instanceof ClassValue)) return undefined;
  const base = type.lineage.at(-1)?.parent;
  const failure = type.decorators.find((use) => use.key === undefined && use.failure)?.failure;
  const { unknown } = type.scope.module.compiler.summary;
  return failure ?? unknown ?? (base instanceof Unknown ? base.cause : undefined);
}

/** Stands for the dependencies of a class that could not be worked out. */
export const unknownPoint = (cause: UnknownCause, location: Location | undefined): Point => ({
  token: new Unknown(cause),
  via: 'constructor',
  location,
});

/** The constructor's arguments. Those from an unknown point on are unknown. */
export function argumentsOf(points: Point[], values: Value[]): Item[] {
  return points.flatMap(({ via, index, token }, position): Item[] => {
    if (via === 'constructor' && token instanceof Unknown) return [unknownItems(token.cause)];
    return index === undefined ? [] : [values[position]];
  });
}
