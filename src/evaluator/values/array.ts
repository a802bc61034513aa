import type { UnknownCause } from '../../model/index.js';
import type ts from '../../source/typescript.cjs';
import type { Join } from '../branching/journal.js';
import { isArrayIndex, ObjectValue, type Key, type ObjectState, type Property } from './object.js';
import {
  asUncertain,
  firstUncertain,
  isOpen,
  itemAt,
  joinItems,
  UncertainItem,
  Unknown,
  unknownItems,
} from './value.js';
import type { Item, Value } from './value.js';

type ArrayState = ObjectState & { items: Item[] };

export class ArrayValue extends ObjectValue {
  /** Set when the length is unknown, because some element is uncertain. */
  uncertainty: UnknownCause | undefined;
  /** How many times the array has been changed. */
  edits = 0;
  /** The value of `edits` after the latest `invalidate()`. */
  private invalidatedAt = -1;
  /** The source node of each element, if known. */
  sites: (ts.Node | undefined)[] = [];

  constructor(
    prototype: ObjectValue,
    private list: Item[],
  ) {
    super(prototype.heap, prototype);
    this.uncertainty = firstUncertain(list)?.cause;
  }

  /** A hole, as in `new Array(2)`, is a hole in this list too. */
  get items(): readonly Item[] {
    return this.list;
  }

  isHole(index: Value): boolean {
    return typeof index === 'number' && !(index in this.list);
  }

  replace(items: Item[]): void {
    this.touch();
    this.list = items;
    this.uncertainty = firstUncertain(items)?.cause;
  }

  append(items: readonly Item[]): void {
    this.touch();
    for (const item of items) this.list.push(item);
    this.uncertainty ??= firstUncertain(items)?.cause;
  }

  /** Edits an array of known length in place. */
  edit<T>(change: (values: Value[]) => T): T {
    this.touch();
    return change(this.list as Value[]);
  }

  protected override touch(): void {
    this.edits += 1;
    super.touch();
  }

  override getOwn(key: Key): Property | undefined {
    if (key === 'length') {
      return {
        value: this.uncertainty ? new Unknown(this.uncertainty) : this.list.length,
        enumerable: false,
      };
    }
    if (!isArrayIndex(key)) return super.getOwn(key);
    const index = Number(key);
    if (this.uncertainty) return { value: itemAt(this.list, index), enumerable: true };
    if (!(index in this.list)) return undefined;
    return { value: this.list[index] as Value, enumerable: true };
  }

  override ownKeys(): Key[] {
    return [...Object.keys(this.list), ...super.ownKeys()];
  }

  override define(key: Key, property: Property): void {
    if (key !== 'length' && !isArrayIndex(key)) return super.define(key, property);
    const { value } = property;
    if (key === 'length' && value === 0) return this.replace([]);
    const uncertainty =
      key === 'length' && value instanceof Unknown ? value.cause : this.uncertainty;
    if (uncertainty) return this.invalidate(uncertainty);
    this.edit((values) => {
      if (key === 'length') values.length = Number(value);
      else values[Number(key)] = value;
    });
  }

  override remove(key: Key): void {
    if (!isArrayIndex(key)) super.remove(key);
    else if (this.uncertainty) this.invalidate(this.uncertainty);
    else this.edit((values) => Reflect.deleteProperty(values, key));
  }

  override contents(): Value[] {
    return this.list.map((item) => (item instanceof UncertainItem ? item.value : item));
  }

  override invalidate(cause: UnknownCause): void {
    // Without this, a loop that writes to such an array would make it longer at every step.
    const isUnchanged = this.invalidatedAt === this.edits && !cause.variables;
    if (this.frozen || isUnchanged) return;
    const items = this.list.map((item) => asUncertain(item, cause));
    this.replace(isOpen(items.at(-1)) ? items : [...items, unknownItems(cause)]);
    this.invalidatedAt = this.edits;
  }

  override get size(): number {
    return this.list.length / 8;
  }

  override snapshot(): ArrayState {
    return { ...super.snapshot(), items: this.list.slice() };
  }

  override restore(state: ArrayState): void {
    super.restore(state);
    this.replace(state.items.slice());
  }

  override merge(state: ArrayState, join: Join): void {
    super.merge(state, join);
    this.replace(joinItems(this.list, state.items, join));
  }
}

/** An iterator, as returned by a generator or `map.keys()`. It holds the remaining elements. */
export class IteratorValue extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    readonly remaining: ArrayValue,
  ) {
    super(prototype.heap, prototype);
  }
}
