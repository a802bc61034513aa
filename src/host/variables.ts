import type { Input } from './inputs.js';

export type VariableValues = Record<string, string | undefined>;

/** This process's variables, which an application sees unless others are given. */
export const processVariables = (): VariableValues => process.env;

/** The environment variables that the application would see, and a record of those it read. */
export class Variables {
  private readonly lookedUp = new Map<string, string | undefined>();
  private listedNames: string[] | undefined;

  constructor(private readonly values = processVariables()) {}

  get(name: string): string | undefined {
    const value = Object.hasOwn(this.values, name) ? this.values[name] : undefined;
    this.lookedUp.set(name, value);
    return value;
  }

  names(): string[] {
    this.listedNames = this.copy().map(([name]) => name);
    return this.listedNames;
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
    for (const [name, value] of this.lookedUp) yield { kind: 'variable', name, value };
    if (this.listedNames) yield { kind: 'variable-names', names: this.listedNames };
  }
}
