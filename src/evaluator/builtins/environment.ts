import type { Variables } from '../../host/index.js';
import type { UnknownCause } from '../../model/index.js';
import { toPrimitive } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import { lift, ObjectValue, Unknown, type Key, type Property } from '../values/index.js';

/** `process.env`. */
export class EnvironmentObject extends ObjectValue {
  /** The total number of variable lookups, including those of unset variables. */
  reads = 0;
  /** Set once unknown variables may have been added. */
  invalidation: UnknownCause | undefined;
  private readonly variables: Variables;

  constructor(private readonly run: Run) {
    super(run.heap, run.realm.object);
    this.safeFromUnknownCode = true;
    this.variables = run.project.host.variables;
    for (const [name, value] of this.variables.copy()) {
      run.project.secrets.note(name, value);
      this.writable().set(name, { value, enumerable: true });
    }
  }

  override getOwn(key: Key): Property | undefined {
    if (typeof key !== 'string' || this.prototype?.getOwn(key)) return super.getOwn(key);
    this.reads += 1;
    // Record the variable as an input. The value itself comes from this object's copy, which the
    // interpreted code may have changed.
    this.variables.get(key);
    const { options, paths } = this.run;
    const isHidden = options.hidesVariable?.(key, paths.inPackage === undefined);
    if (!isHidden) return super.getOwn(key) ?? this.uncertainVariable();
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

  /** Returns a function that runs work with the variables as they are now. */
  capture(): <T>(work: () => T) => T {
    const captured = this.shareProperties();
    return (work) => {
      const current = this.shareProperties();
      if (current === captured) return work();
      this.useProperties(captured);
      try {
        return work();
      } finally {
        this.useProperties(current);
      }
    };
  }

  private uncertainVariable(): Property | undefined {
    const cause = this.invalidation;
    return cause && { value: new Unknown(cause), enumerable: true, uncertainty: cause };
  }

  /** Whatever is assigned to a variable becomes a string. */
  override define(key: Key, property: Property): void {
    const value = lift(toPrimitive(this.run, property.value, 'string'), String);
    this.run.project.secrets.note(String(key), value);
    super.define(key, { ...property, value });
  }

  /** Unknown code may add variables, but is assumed to keep existing ones, as `dotenv` does. */
  override invalidate(cause: UnknownCause): void {
    this.invalidation ??= cause;
  }
}
