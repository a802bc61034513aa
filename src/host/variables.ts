import type { Input } from './inputs.js';

export type VariableValues = Record<string, string | undefined>;

/** This process's variables, which an application sees unless others are given. */
export const processVariables = (): VariableValues => process.env;

interface Reads {
  /** The latest value of each variable that was looked up. */
  lookedUp: Map<string, string | undefined>;
  listedNames?: string[];
}

/** The environment variables that the application would see, and a record of those it read. */
export class Variables {
  constructor(
    private readonly values = processVariables(),
    private readonly record: Reads = { lookedUp: new Map() },
  ) {}

  /** Other values, whose reads join this record. One check may analyse several environments. */
  replacedBy(values?: VariableValues): Variables {
    return new Variables(values, this.record);
  }

  get(name: string): string | undefined {
    const value = Object.hasOwn(this.values, name) ? this.values[name] : undefined;
    this.record.lookedUp.set(name, value);
    return value;
  }

  names(): string[] {
    this.record.listedNames = this.copy().map(([name]) => name);
    return this.record.listedNames;
  }

  /**
   * All variables, without recording them as read. The caller must call `get` or `names` when the
   * application reads from the copy.
   */
  copy(): [name: string, value: string][] {
    return Object.entries(this.values).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    );
  }

  *inputs(): Generator<Input> {
    const { lookedUp, listedNames } = this.record;
    for (const [name, value] of lookedUp) yield { kind: 'variable', name, value };
    if (listedNames) yield { kind: 'variable-names', names: listedNames };
  }
}
