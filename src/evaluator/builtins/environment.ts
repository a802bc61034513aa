import type { Variables } from '../../host/index.js';
import type { Secrets, UnknownCause } from '../../model/index.js';
import { ObjectValue, Unknown, type Key, type Property } from '../values/index.js';

/** `process.env`. */
export class EnvironmentObject extends ObjectValue {
  /** The total number of variable lookups, including those of unset variables. */
  reads = 0;
  /** Set once unknown variables may have been added. */
  private invalidation: UnknownCause | undefined;

  constructor(
    prototype: ObjectValue,
    private readonly variables: Variables,
    /** Selects variables to treat as unknown, to find out which ones affect the result. */
    private readonly isHidden: (name: string) => boolean,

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
    // Record the variable as an input. The value itself comes from this object's copy, which the
    // interpreted code may have changed.
    this.variables.get(key);
    if (!this.isHidden(key)) return super.getOwn(key) ?? this.uncertainVariable();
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

  private uncertainVariable(): Property | undefined {
    const cause = this.invalidation;
    return cause && { value: new Unknown(cause), enumerable: true, uncertainty: cause };
  }

  override define(key: Key, property: Property): void {
    this.secrets.note(String(key), property.value);
    super.define(key, property);
  }

  /** Unknown code may add variables, but is assumed to keep existing ones, as `dotenv` does. */
  override invalidate(cause: UnknownCause): void {
    this.invalidation ??= cause;
  }
}
