import {
  ClassValue,
  FunctionValue,
  ObjectValue,
  truthOf,
  Unknown,
} from '../../../evaluator/index.js';
import type { DesignSlot, Value } from '../../../evaluator/index.js';
import type { UndecoratedClass } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Entry, InjectionPoint, Provider } from '../graph.js';
import { KEYS } from '../loading/primitives.js';
import { settled } from '../scanning/scanner.js';

type Draft = Omit<InjectionPoint, 'isForward'>;

export function pointsOf(context: Context, provider: Provider): InjectionPoint[] {
  const drafts = [
    ...provider.inject.map((entry) => injected(context, provider, entry)),
    ...provider.classes.flatMap(({ value, uncertainty }) =>
      ofClass(context, provider, value).map((draft) => ({
        ...draft,
        uncertainty: draft.uncertainty ?? uncertainty,
      })),
    ),
  ];
  return drafts.flatMap((draft) =>
    settled(
      context,
      { value: draft.token, location: draft.location, uncertainty: draft.uncertainty },
      false,
    ).map(({ value, uncertainty, isForward }) => ({
      ...draft,
      token: value,
      uncertainty,
      isForward,
    })),
  );
}

/**
 * The provider's project classes that have required constructor parameters but no recorded
 * parameter types, so that NestJS would pass nothing for them.
 */
export function undecoratedClassOf(context: Context, { classes }: Provider): UndecoratedClass[] {
  const { evaluator } = context;
  return classes.flatMap(({ value }) => {
    if (!context.isOwnClass(value)) return [];
    const owner = value.lineage.find((each) => evaluator.designTypes.requiredParameters(each));
    // An unknown base class may have parameter metadata, which this class would inherit.
    if (!context.isOwnClass(owner) || value.lineage.at(-1)?.parent instanceof Unknown) return [];
    if (evaluator.designTypes.parameters(owner)) return [];
    const required = evaluator.designTypes.requiredParameters(owner) ?? [];
    const empty = required.slice(parameters(context, value).length);
    const location = evaluator.locate(owner);
    const lacksMetadata = !owner.scope.module.compiler.summary.decoratorMetadata || undefined;
    return empty.length > 0
      ? [{ name: owner.name, parameters: empty, location, lacksMetadata }]
      : [];
  });
}

function injected(
  { evaluator }: Context,
  { form }: Provider,
  { value, location, uncertainty }: Entry,
): Draft {
  const isOptions =
    value instanceof ObjectValue &&
    !(value instanceof FunctionValue) &&
    ['token', 'optional'].every((key) => evaluator.get(value, key) !== undefined) &&
    !value.getOwn('forwardRef');
  return {
    token: isOptions ? evaluator.get(value, 'token') : value,
    optional: isOptions && truthOf(evaluator.get(value, 'optional')) !== false,
    via: form === 'alias' ? 'useExisting' : 'inject',
    location,
    uncertainty,
  };
}

function ofClass(context: Context, { location }: Provider, type: Value): Draft[] {
  if (type instanceof Unknown) return [{ token: type, via: 'useClass', location, optional: false }];
  return type instanceof ClassValue
    ? [...parameters(context, type), ...properties(context, type)]
    : [];
}

/** The objects in the metadata array that is stored under `key`. */
function recordsOf(context: Context, key: string, type: ClassValue): ObjectValue[] {
  const values = context
    .entriesOf(context.metadata(key, type), undefined)
    .map(({ value }) => value);
  return values.filter((value) => value instanceof ObjectValue);
}

/**
 * The nearest class in the inheritance chain that has parameter types, either emitted by the
 * compiler or set by `@Dependencies()`.
 */
function declaredParameters(
  context: Context,
  type: ClassValue,
): { owner: ClassValue; slots: DesignSlot[] } {
  const { evaluator } = context;
  for (const owner of type.lineage) {
    const location = evaluator.locate(owner) as DesignSlot['location'];
    const byHand = evaluator.metadata.get(KEYS.parameterTypes, owner, undefined, false);
    const slots = byHand
      ? context
          .entriesOf(byHand, location)
          .map(({ value }) => ({ name: '', location, type: () => ({ value }) }))
      : evaluator.designTypes.parameters(owner);
    if (slots) return { owner, slots };
  }
  return { owner: type, slots: [] };
}

function parameters(context: Context, type: ClassValue): Draft[] {
  const { evaluator, loader, behaviour } = context;
  const { owner, slots } = declaredParameters(context, type);
  const explicit = new Map(
    recordsOf(context, KEYS.parameters, type).map((record) => [
      evaluator.get(record, 'index'),
      record,
    ]),
  );
  const flags = behaviour.resetsOptionalParameters
    ? evaluator.metadata.get(KEYS.optionalParameters, owner, undefined, false)
    : context.metadata(KEYS.optionalParameters, type);
  const optional = context.entriesOf(flags, undefined).map(({ value }) => value);
  const length = Math.max(
    slots.length,
    ...[...explicit.keys()].map((index) => (typeof index === 'number' ? index + 1 : 0)),
  );

  return Array.from({ length }, (_, index): Draft => {
    const slot = slots[index];
    const record = explicit.get(index);
    const site = record && loader.primitives.injectSites.get(record);
    const failure = owner.decorators.find(
      (use) => use.key === undefined && use.parameterIndex === index && use.failure,
    )?.failure;
    const location =
      site?.location?.file === slot?.location.file
        ? (site?.location ?? slot?.location)
        : (slot?.location ?? site?.location);
    const base = {
      via: `constructor parameter ${slot?.name || index}`,
      location,
      optional: optional.includes(index),
    };
    if (record && !site?.isBare) {
      // `@Inject()` takes a falsy token, such as the first member of an enum, for none.
      return { ...base, token: evaluator.get(record, 'param') || undefined, uncertainty: failure };
    }
    // A parameter decorator that could not be evaluated probably sets the token.
    if (failure) return { ...base, token: new Unknown(failure) };
    const { value, erased } = slot?.type() ?? { value: undefined };
    return { ...base, location: slot?.location, token: value, erased };
  });
}

function properties(context: Context, type: ClassValue): Draft[] {
  const { evaluator, loader } = context;
  const optional = context
    .entriesOf(context.metadata(KEYS.optionalProperties, type), undefined)
    .map(({ value }) => value);
  // A subclass that injects a property again adds a token, and does not replace its parent's.
  return recordsOf(context, KEYS.properties, type).map((record): Draft => {
    const key = evaluator.get(record, 'key');
    const site = loader.primitives.injectSites.get(record);
    const owners = site?.owner instanceof ClassValue ? site.owner.lineage : type.lineage;
    const slot = owners
      .map((owner) => evaluator.designTypes.property(owner, String(key)))
      .find(Boolean);
    const location = slot?.location ?? site?.location;
    const token = evaluator.get(record, 'type');
    const { value, erased } = token || !slot ? { value: token, erased: undefined } : slot.type();
    return {
      token: value,
      erased,
      via: `property ${String(key)}`,
      location,
      optional: optional.includes(key),
      property: String(key),
    };
  });
}
