import type { Variables } from '../../host/index.js';
import type { Secrets, UnknownCause } from '../../model/index.js';
import type { LoadOrder } from '../modules/load-order.js';
import { ObjectValue, Unknown, type Key, type Property } from '../values/index.js';

/** `process.env`. */
export class EnvironmentObject extends ObjectValue {
  /** How often a variable has been looked up, set or not. */
  reads = 0;
  /** Set once variables that we know nothing of may have been added. */
  private invalidation: { cause: UnknownCause; at: number } | undefined;
  /** When the loading application set each variable that was not given. */
  private readonly setAt = new Map<Key, number>();

  constructor(
    prototype: ObjectValue,
    private readonly variables: Variables,
    /** The variables to make unknown, so as to find out which ones decide anything. */
    private readonly isHidden: (name: string) => boolean,
    private readonly clock: LoadOrder,
    private readonly secrets: Secrets,
  ) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    for (const [name, value] of variables.copy()) {
      secrets.note(name, value);
      this.properties.set(name, { value, enumerable: true });
    }
  }

  override getOwn(key: Key): Property | undefined {
    if (typeof key !== 'string' || this.prototype?.getOwn(key)) return super.getOwn(key);
    this.reads += 1;
    // Records the variable as an input. The value comes from the copy, which the code may have changed.
    this.variables.get(key);
    // A file that was loaded before the `.env` file sees nothing of it, however late it is read.
    const isLater = (this.setAt.get(key) ?? 0) > (this.clock.now ?? Infinity);
    if (!this.isHidden(key)) {
      return (isLater ? undefined : super.getOwn(key)) ?? this.perhapsAdded();
    }
    const message = `it depends on the variable ${key}`;
    return {
      value: new Unknown({ reason: 'run-time', message, variables: [key] }),
      enumerable: true,
    };
  }

  override ownKeys(): Key[] {
    this.variables.names();
    return super.ownKeys();
  }

  private perhapsAdded(): Property | undefined {
    const { cause, at = Infinity } = this.invalidation ?? {};
    if (!cause || at > (this.clock.now ?? Infinity)) return undefined;
    return { value: new Unknown(cause), enumerable: true, uncertainty: cause };
  }

  override define(key: Key, property: Property): void {
    const { now } = this.clock;
    if (now !== undefined && !this.properties.has(key)) this.setAt.set(key, now);
    this.secrets.note(String(key), property.value);
    super.define(key, property);
  }

  /** Code that fills in the environment leaves what is set as it is. */
  override invalidate(cause: UnknownCause): void {
    this.invalidation ??= { cause, at: this.clock.now ?? 0 };
  }
}
