import type { UnknownCause } from '../../model/index.js';
import type { Join } from '../branching/journal.js';
import { Cell, type Heap } from './heap.js';
import { either, joinValues, Unknown, type Value } from './value.js';

export type Key = string | symbol;

/** Immutable: a write replaces the whole property, so that snapshots can share it. */
export interface Property {
  readonly value?: Value;
  readonly getter?: Value;
  readonly setter?: Value;
  readonly enumerable: boolean;
  readonly readOnly?: boolean;
  /** Set when only some paths create the property. */
  readonly uncertainty?: UnknownCause;
}

export type Properties = ReadonlyMap<Key, Property>;

const NO_PROPERTIES: Properties = new Map();

export interface ObjectState {
  properties: Properties;
  unknownProperties: UnknownCause | undefined;
  prototype: ObjectValue | null;
}

export const isArrayIndex = (key: Key): key is string =>
  typeof key === 'string' && /^(0|[1-9]\d{0,8})$/.test(key);

export class ObjectValue extends Cell {
  /** Set when the object may have further properties that are unknown. */
  unknownProperties: UnknownCause | undefined = undefined;
  frozen = false;
  extensible = true;
  /** Whether unknown code is assumed to leave this object unchanged. */
  safeFromUnknownCode = false;
  protected properties = NO_PROPERTIES;
  /** The same map, unless it is shared with a snapshot or another object, and must be copied first. */
  private ownProperties: Map<Key, Property> | undefined = undefined;

  constructor(
    heap: Heap,
    public prototype: ObjectValue | null,
  ) {
    super(heap);
    heap.objectCount += 1;
  }

  getOwn(key: Key): Property | undefined {
    return this.properties.get(key);
  }

  /** In JavaScript's order: array indices, then other strings, then symbols. */
  ownKeys(): Key[] {
    const keys = [...this.properties.keys()];
    const indices = keys.filter(isArrayIndex).sort((a, b) => Number(a) - Number(b));
    const names = keys.filter((key) => typeof key === 'string' && !isArrayIndex(key));
    return [...indices, ...names, ...keys.filter((key) => typeof key === 'symbol')];
  }

  define(key: Key, property: Property): void {
    this.touch();
    this.writable().set(key, property);
  }

  put(key: Key, value: Value, enumerable = true): void {
    this.define(key, { value, enumerable });
  }

  remove(key: Key): void {
    this.touch();
    this.writable().delete(key);
  }

  setPrototype(prototype: ObjectValue | null): void {
    this.touch();
    this.prototype = prototype;
  }

  /** The values that unknown code could reach through this object. */
  contents(): Value[] {
    return [...this.properties.values()].map(({ value }) => value);
  }

  /** Records that any property may have been changed or added, as by a write to an unknown key. */
  invalidate(cause: UnknownCause): void {
    if (this.frozen) return;
    this.touch();
    this.unknownProperties ??= cause;
    for (const [key, property] of this.properties) {
      if (property.getter || property.setter) continue;
      const value = either([property.value, new Unknown(cause)], cause);
      this.writable().set(key, { ...property, value });
    }
  }

  get size(): number {
    return this.properties.size;
  }

  snapshot(): ObjectState {
    return {
      properties: this.shareProperties(),
      unknownProperties: this.unknownProperties,
      prototype: this.prototype,
    };
  }

  restore(state: ObjectState): void {
    this.touch();
    this.useProperties(state.properties);
    this.unknownProperties = state.unknownProperties;
    this.prototype = state.prototype;
  }

  merge(state: ObjectState, join: Join): void {
    this.touch();
    // If one side has unknown properties, a key that it lacks is unknown there, not `undefined`.
    const [myRest, theirRest] = [this.unknownProperties, state.unknownProperties].map(
      (cause) => cause && new Unknown(cause),
    );
    this.unknownProperties ??= state.unknownProperties;
    if (this.prototype !== state.prototype) this.unknownProperties ??= join.cause;
    if (state.properties === this.properties) return;
    for (const key of new Set([...state.properties.keys(), ...this.properties.keys()])) {
      const mine = this.properties.get(key);
      const theirs = state.properties.get(key);
      if (mine === theirs) continue;
      const inBoth = mine && theirs;
      const isAccessor = (mine?.getter ?? theirs?.getter) !== undefined;
      const value = joinValues(theirs ? theirs.value : theirRest, mine ? mine.value : myRest, join);
      this.writable().set(key, {
        value: isAccessor ? new Unknown(join.cause) : value,
        enumerable: (mine ?? theirs)?.enumerable ?? true,
        uncertainty: inBoth ? (mine.uncertainty ?? theirs.uncertainty) : join.cause,
      });
    }
  }

  /** The properties as they are now. Later writes leave the result unchanged. */
  protected shareProperties(): Properties {
    this.ownProperties = undefined;
    return this.properties;
  }

  protected useProperties(properties: Properties): void {
    this.properties = properties;
    this.ownProperties = undefined;
  }

  protected writable(): Map<Key, Property> {
    this.ownProperties ??= new Map(this.properties);
    this.properties = this.ownProperties;
    return this.ownProperties;
  }
}
