// Spring Boot's `Binder`: fills objects, lists and maps from the properties under a prefix.
import { looksSecret, mask, unknownProblem } from '../../../model/index.js';
import type { BoundProperty, Location, Problem } from '../../../model/index.js';
import {
  ancestorsOf,
  inheritedBindings,
  structureOf,
  substitute,
  typeText,
} from '../../../source/index.js';
import type { PublicField, Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { dashed, keyOf, parseName, type PropertyName } from '../environment/property-name.js';
import type { NamedValue, PropertySource } from '../environment/property-source.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { awaited } from '../user-code/hooks.js';
import { Fields, UnknownValue, UserObject, type Plain, type Result } from '../user-code/runtime.js';
import { aggregateOf, itemsIn, PRIMITIVES, scalarOf, UNCONVERTIBLE } from './conversion.js';
import type { Aggregate, Scalar } from './conversion.js';

/** Stands for "no property sets this". */
const UNSET = Symbol('unset');

/** How deep defaults are listed. A field may hold any object graph, with cycles in it. */
const MAX_DEFAULT_DEPTH = 4;

/** What is being bound, and from where. */
interface Target {
  name: PropertyName;
  /** From the bean to this value, such as `routes[0].path`. */
  path: string;
  type: Type | undefined;
  sources: PropertySource[];
  /** Its value before binding. */
  current?: Plain;
  optional?: boolean;
  /** Set if it cannot be replaced, so that a list is filled in place. */
  isReadonly?: boolean;
  /** Where its field or parameter is declared. */
  location?: Location;
}

export class Binder {
  readonly bound: BoundProperty[] = [];
  /** The keys that a field takes, as their sources spell them. */
  readonly taken = new Set<string>();
  /** The keys of the fields that were looked for. */
  readonly offered: string[] = [];
  private valuesRead = 0;

  constructor(
    private readonly context: Context,
    /** The name of the bean's class, for messages. */
    private readonly owner: string,
    private readonly ignoresInvalid: boolean,
  ) {}

  bindFields(object: Plain, type: Type | undefined, prefix: string): void {
    const root = { ...this.rootOf(type, prefix), current: object, isReadonly: true };
    if (aggregateOf(type)) this.bind(root);
    else this.fill(object, root);
  }

  constructorArguments(type: ClassMetadata, prefix: string): Plain[] {
    return this.argumentsOf(type, this.rootOf(type.type, prefix));
  }

  private rootOf(type: Type | undefined, prefix: string): Target {
    return { name: parseName(prefix), path: '', type, sources: this.context.environment.sources };
  }

  private bind(target: Target): Plain {
    const { type, current } = target;
    const aggregate = aggregateOf(type);
    if (aggregate) {
      const isList = aggregate.kind === 'Array' || aggregate.kind === 'Set';
      return isList ? this.bindList(target, aggregate) : this.bindMap(target, aggregate);
    }
    // A value of any type is a map if there are keys below it.
    const isNested = type?.kind === 'any' && entriesOf(target).some(({ rest }) => rest.length > 0);
    if (isNested) return this.bindMap(target, { kind: 'Record', element: type });
    const scalar = this.scalarFor(target);
    if (scalar) return this.bindScalar(target, scalar);
    const entries = entriesOf(target);
    const own = entries.find(({ rest, value }) => rest.length === 0 && value !== '');
    const actual = current instanceof UserObject ? (current.type?.type ?? type) : type;
    if (fieldsOf(actual) && entries.some(({ rest }) => rest.length > 0)) {
      return this.bindObject({ ...target, type: actual });
    }
    if (
      !own &&
      current instanceof UserObject &&
      fieldsOf(actual) &&
      target.name.length < MAX_DEFAULT_DEPTH
    ) {
      // Nothing is set below it. This only records its defaults.
      this.fill(current, { ...target, type: actual });
    }
    // A variable such as SERVER or HOME is no attempt to set a nested object.
    return own && (own.location || !fieldsOf(actual)) ? this.refuse(target, own) : UNSET;
  }

  /** A value without a declared type takes that of its initial value, or is text. */
  private scalarFor({ type, current }: Pick<Target, 'type' | 'current'>): Scalar | undefined {
    if (type && type.kind !== 'any' && type.kind !== 'variable') {
      return scalarOf(this.context.roles, type);
    }
    return current instanceof UserObject
      ? undefined
      : (PRIMITIVES[typeof current] ?? PRIMITIVES.string);
  }

  private bindScalar(target: Target, scalar: Scalar): Plain {
    const { environment } = this.context;
    const [winner, ...others] = entriesOf(target).filter(({ rest }) => rest.length === 0);
    if (!winner) {
      this.recordDefault(target);
      return environment.gap ? new UnknownValue(environment.gap, [target.current]) : UNSET;
    }
    const text = this.textOf(target, winner, others);
    if (text instanceof UnknownValue) return text;
    const value = scalar.parse(text);
    if (value !== UNCONVERTIBLE) return value;
    return text === '' && (target.optional || scalar.ignoresEmpty)
      ? UNSET
      : this.reportUnconvertible(target, winner, text, scalar);
  }

  /** The first source that has the list supplies all of it. */
  private bindList(target: Target, { kind, element }: Aggregate): Plain {
    const isOfList = ({ rest: [first] }: NamedValue): boolean =>
      !first || first.isIndexed || /^\d+$/.test(first.text);
    const [source, ...lower] = target.sources.filter((each) =>
      each.below(target.name).some(isOfList),
    );
    if (!source) return this.bindScalar(target, { expected: '', parse: () => UNSET });
    const entries = source.below(target.name).filter(isOfList);
    const overridden = entriesOf({ ...target, sources: lower }).filter(isOfList);
    const joined = entries.find(({ rest }) => rest.length === 0);
    const items = joined
      ? this.joinedItems(target, element, joined, overridden)
      : this.indexedItems({ ...target, sources: [source] }, element, entries);
    for (const { key } of overridden) this.taken.add(key);
    if (!Array.isArray(items)) return items;
    const { current, isReadonly } = target;
    if (!isReadonly || !(current instanceof UserObject)) {
      return kind === 'Set' ? new Set(items) : items;
    }
    const { runtime } = this.context;
    this.settle(
      kind === 'Set' ? runtime.invoke(current, 'clear', []) : runtime.assign(current, 'length', 0),
      target,
    );
    for (const item of items) {
      this.settle(runtime.invoke(current, kind === 'Set' ? 'add' : 'push', [item]), target);
    }
    return current;
  }

  private joinedItems(
    target: Target,
    type: Type | undefined,
    entry: NamedValue,
    overridden: NamedValue[],
  ): Plain {
    const text = this.textOf(target, entry, overridden);
    if (text instanceof UnknownValue) return text;
    const scalar = this.scalarFor({ type });
    if (!scalar) return text === '' ? [] : this.refuse(target, entry);
    const invalid = itemsIn(text).find((item) => scalar.parse(item) === UNCONVERTIBLE);
    if (invalid !== undefined) return this.reportUnconvertible(target, entry, invalid, scalar);
    return itemsIn(text).map((item) => scalar.parse(item));
  }

  private indexedItems(target: Target, type: Type | undefined, entries: NamedValue[]): Plain {
    const indices = new Set(entries.map(({ rest }) => rest[0]?.text));
    const items: Plain[] = [];
    for (let index = 0; indices.delete(String(index)); index += 1) {
      const name = [...target.name, { text: String(index), isIndexed: true }];
      items.push(
        this.bind({
          ...target,
          name,
          path: `${target.path}[${index}]`,
          type,
          current: undefined,
          optional: false,
        }),
      );
    }
    const stray = entries.find(({ rest }) => indices.has(rest[0]?.text));
    if (!stray) return items.filter((item) => item !== UNSET);
    this.taken.add(stray.key);
    return this.fail(target, stray, {
      message: `${stray.key} cannot be bound, because the list has no item ${items.length} ${stray.location ? `in ${stray.source}` : 'in the same source'}.`,
      help: 'Number the items from 0 without a gap. One source has to give the whole list.',
    });
  }

  /** Every source adds to the map, and so does its initial value. */
  private bindMap(target: Target, { kind, element, key: keyType }: Aggregate): Plain {
    const { runtime } = this.context;
    const isFlat = element?.kind !== 'any' && this.scalarFor({ type: element }) !== undefined;
    const isOfLists = ['Array', 'Set'].includes(aggregateOf(element)?.kind ?? '');
    const values = new Map<string, Plain>();
    for (const { rest } of entriesOf(target).filter((each) => each.rest.length > 0)) {
      // Dots stay in the key where they cannot lead into the value.
      const index = rest.findIndex(
        ({ isIndexed, text }, at) => at > 0 && isIndexed && /^\d+$/.test(text),
      );
      const listLength = index < 0 ? rest.length : index;
      const elements = isFlat ? rest : rest.slice(0, isOfLists ? listLength : 1);
      const key = elements.map(({ text }) => text).join('.');
      if (values.has(key)) continue;
      const name = [...target.name, ...elements];
      values.set(
        key,
        this.bind({
          ...target,
          name,
          path: `${target.path}[${key}]`,
          type: element,
          current: undefined,
        }),
      );
    }
    const entries = [...values].filter(([, value]) => value !== UNSET);
    if (entries.length === 0) {
      return this.bindScalar(target, {
        expected: 'a map',
        parse: (text) => (text === '' ? UNSET : UNCONVERTIBLE),
      });
    }
    const { current } = target;
    const map =
      current instanceof UserObject
        ? current
        : runtime.create(kind === 'Map' ? new Map() : new Fields(new Map()));
    const keyOfType = (key: string): Plain => {
      const converted = this.scalarFor({ type: keyType })?.parse(key);
      return converted === UNCONVERTIBLE ? key : converted;
    };
    for (const [key, value] of entries) {
      const typed = keyOfType(key);
      this.settle(
        kind === 'Map'
          ? runtime.invoke(map, 'set', [typed, value])
          : runtime.assign(map, String(typed), value),
        target,
      );
    }
    return map;
  }

  private bindObject(target: Target): Plain {
    const { runtime, classes } = this.context;
    const { current } = target;
    if (current instanceof UserObject) return this.fill(current, target);
    const type = classes.classOf(target.type);
    const before = this.valuesRead;
    const args = type ? this.argumentsOf(type, target) : [];
    const object = type
      ? this.settle(runtime.instantiate(type, args), target)
      : runtime.create(new Fields(new Map()));
    if (args.length === 0) this.fill(object, target);
    // If no key below it is one of its own, it stays absent.
    return this.valuesRead > before ? object : UNSET;
  }

  private argumentsOf(type: ClassMetadata, target: Target): Plain[] {
    return type.constructorParameters.map((parameter) => {
      const value = this.bind(
        this.memberOf(
          target,
          { ...parameter, type: parameter.type ?? parameter.inferred, isReadonly: false },
          undefined,
        ),
      );
      return value === UNSET ? undefined : value;
    });
  }

  private fill(object: Plain, target: Target): Plain {
    const { runtime } = this.context;
    for (const field of fieldsOf(target.type) ?? []) {
      const current = runtime.read(object, field.name);
      const member = this.memberOf(target, field, current);
      const value = this.bind(member);
      if (value === UNSET || value === current) continue;
      const isFixed =
        field.isReadonly && this.scalarFor(member) && !(value instanceof UnknownValue);
      const [entry] = entriesOf(member);
      if (isFixed && entry && this.context.classes.classOf(target.type)) {
        this.fail(member, entry, {
          message: `${entry.key} cannot be bound, because ${this.describe(member)} is readonly.`,
          help: 'Remove "readonly", or use @ConstructorBinding().',
        });
      } else if (!(object instanceof UnknownValue)) {
        this.settle(runtime.assign(object, field.name, value), member);
      }
    }
    return object;
  }

  private memberOf(
    target: Target,
    { name: field, type, optional, location, isReadonly }: PublicField,
    current: Plain,
  ): Target {
    const name = [...target.name, { text: dashed(field), isIndexed: false }];
    this.offered.push(keyOf(name));
    const path = target.path ? `${target.path}.${field}` : field;
    return { name, path, type, sources: target.sources, current, optional, location, isReadonly };
  }

  /** Records where a value comes from, and returns it with its placeholders resolved. */
  private textOf(
    { name, path }: Target,
    winner: NamedValue,
    others: NamedValue[],
  ): string | UnknownValue {
    const { environment } = this.context;
    const key = keyOf(name);
    this.valuesRead += 1;
    environment.noteRead(key, winner);
    for (const entry of [winner, ...others]) this.taken.add(entry.key);
    const overridden = others.map(({ value, source, location }) => ({
      value: mask(value, looksSecret(key)),
      source,
      location,
    }));
    const { source, location } = winner;
    try {
      const {
        value,
        shown,
        unknown = winner.unknown,
      } = environment.resolve(winner.value, true, key);
      this.context.project.secrets.note(key, value);
      this.bound.push({
        field: path,
        key,
        value: unknown ? undefined : shown,
        source,
        location,
        overridden,
      });
      return unknown ? new UnknownValue(unknown) : value;
    } catch (error) {
      if (!(error instanceof UnresolvedPlaceholder)) throw error;
      return this.context.factory.fail(
        environment.problemFor(error, `The property ${key}`, location),
      );
    }
  }

  private recordDefault({ name, path, current, location }: Target): void {
    const key = keyOf(name);
    const data = this.context.runtime.data(current);
    const items = Array.isArray(data) ? data : [data];
    const isShown = data !== undefined && items.every((item) => typeof item !== 'object');
    const value = isShown ? mask(items.map(String).join(', '), looksSecret(key)) : undefined;
    this.bound.push({ field: path, key, value, location, overridden: [] });
  }

  private reportUnconvertible(
    target: Target,
    entry: NamedValue,
    text: string,
    { expected }: Scalar,
  ): Plain {
    const shown = this.context.project.secrets.maskIn(mask(text, looksSecret(entry.key)));
    const isUnresolved = /\$\{.*\}/.test(text);
    return this.fail(target, entry, {
      message: `${entry.key} is '${shown}', but ${this.describe(target)} takes ${expected}.`,
      help: isUnresolved
        ? 'Set what the placeholder names, or give it a default.'
        : 'Correct the value or the declared type.',
    });
  }

  /** One value is given for a type that is not made from text. */
  private refuse(target: Target, entry: NamedValue): Plain {
    const { type, location } = target;
    const element = aggregateOf(type)?.element ?? type;
    const name = element ? typeText(element) : 'this type';
    this.taken.add(entry.key);
    const unknown = element?.kind === 'nominal' ? element.symbol.unknown : undefined;
    if (unknown) {
      const message = `The value of ${this.describe(target)} is unknown.`;
      this.context.factory.report(
        unknownProblem(['property', entry.key], message, unknown, location),
      );
      return new UnknownValue(unknown);
    }
    const hasParts = fieldsOf(element) ?? aggregateOf(element);
    return this.fail(target, entry, {
      message: `${entry.key} is one piece of text, which cannot be converted to ${name} for ${this.describe(target)}.`,
      help: hasParts
        ? 'Set its fields, as keys below that one.'
        : 'Declare the field as a string, and convert it in code.',
    });
  }

  private fail(target: Target, entry: NamedValue, text: Pick<Problem, 'message' | 'help'>): Plain {
    if (this.ignoresInvalid) return UNSET;
    const declared = {
      message: `${this.describe(target)} is declared here`,
      location: target.location,
    };
    return this.context.factory.fail({
      ...text,
      code: 'invalid-property',
      key: ['value', keyOf(target.name)],
      severity: 'error',
      location: entry.location ?? target.location,
      related: [entry.location ? declared : { message: `the value comes from ${entry.source}` }],
    });
  }

  private settle(result: Result, target: Target): Plain {
    const { hooks } = this.context;
    const label = `Binding ${this.describe(target)}`;
    return hooks.settle(hooks.withoutWaiting(awaited(result, label)), label, 'bean');
  }

  private describe({ path }: Target): string {
    return `${this.owner}.${path}`;
  }
}

/** The properties at and below a name, highest precedence first. */
const entriesOf = ({ sources, name }: Target): NamedValue[] =>
  sources.flatMap((source) => source.below(name));

/** The public fields of a type and its supertypes. Absent if it is no object type. */
function fieldsOf(type: Type | undefined): PublicField[] | undefined {
  if (!type) return undefined;
  const lists = [type, ...ancestorsOf(type).values()].map((each) => structureOf(each).fields);
  if (lists.every((each) => !each)) return undefined;
  const bindings = inheritedBindings(type);
  const byName = new Map<string, PublicField>();
  for (const field of lists.flatMap((each) => each ?? [])) {
    if (!byName.has(field.name)) {
      byName.set(field.name, { ...field, type: field.type && substitute(field.type, bindings) });
    }
  }
  return [...byName.values()];
}
