import type { UnknownCause } from '../../model/index.js';
import type { Join } from '../branching/journal.js';
import { ObjectValue, type ObjectState } from './object.js';
import { either, joinValues, Unknown, type Value } from './value.js';

export interface Entry {
  readonly value: Value;
  /** Set when only some paths add the entry. */
  readonly uncertainty?: UnknownCause;
}

type CollectionState = ObjectState & { entries: Map<Value, Entry>; unknownKeys?: UnknownCause };

/** A `Map` or a `Set`. A `Set` stores each element as both key and value. */
export class CollectionValue extends ObjectValue {
  entries = new Map<Value, Entry>();
  /** Set when the collection may have further keys that are unknown. */
  unknownKeys: UnknownCause | undefined;

  constructor(
    prototype: ObjectValue,
    readonly kind: 'Map' | 'Set',
  ) {
    super(prototype.heap, prototype);
  }

  set(key: Value, value: Value, uncertainty?: UnknownCause): void {
    this.touch();
    const previous = this.entries.get(key);
    if (key instanceof Unknown) {
      this.addUnknownKey(key, value);
    } else if (uncertainty && previous) {
      this.entries.set(key, { ...previous, value: either([previous.value, value], uncertainty) });
    } else {
      this.entries.set(key, { value, uncertainty });
    }
  }

  delete(key: Value): void {
    this.touch();
    if (key instanceof Unknown) this.invalidate(key.cause);
    else this.entries.delete(key);
  }

  clear(): void {
    this.touch();
    this.entries.clear();
    this.unknownKeys = undefined;
  }

  override contents(): Value[] {
    return [...this.entries.values()].map(({ value }) => value);
  }

  override invalidate(cause: UnknownCause): void {
    this.addUnknownKey(new Unknown(cause), new Unknown(cause));
    for (const [key, entry] of this.entries) {
      this.entries.set(key, { ...entry, uncertainty: cause });
    }
  }

  override get size(): number {
    return this.entries.size;
  }

  override snapshot(): CollectionState {
    return { ...super.snapshot(), entries: new Map(this.entries), unknownKeys: this.unknownKeys };
  }

  override restore(state: CollectionState): void {
    super.restore(state);
    this.entries = new Map(state.entries);
    this.unknownKeys = state.unknownKeys;
  }

  override merge(state: CollectionState, join: Join): void {
    super.merge(state, join);
    this.unknownKeys ??= state.unknownKeys;
    for (const key of new Set([...state.entries.keys(), ...this.entries.keys()])) {
      const mine = this.entries.get(key);
      const theirs = state.entries.get(key);
      if (mine === theirs) continue;
      if (mine && theirs) {
        const value = joinValues(theirs.value, mine.value, join);
        this.entries.set(key, { value, uncertainty: mine.uncertainty ?? theirs.uncertainty });
      } else {
        this.entries.set(key, { value: (mine ?? theirs)?.value, uncertainty: join.cause });
        if (join.widen) this.unknownKeys ??= join.cause;
      }
    }
  }

  private addUnknownKey(key: Unknown, value: Value): void {
    this.touch();
    for (const each of key.alternatives ?? [key]) {
      if (!(each instanceof Unknown)) {
        this.set(each, this.kind === 'Set' ? each : value, key.cause);
        continue;
      }
      this.unknownKeys ??= key.cause;
      if (this.kind === 'Set') continue;
      for (const [other, entry] of this.entries) {
        this.entries.set(other, { ...entry, value: either([entry.value, value], key.cause) });
      }
    }
  }
}
