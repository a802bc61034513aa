// The application's own arguments: what follows `--` on the command line.
import { mapSource, type PropertySource } from './property-source.js';

export class Arguments {
  /** The values of each `--name` and `--name=value`. */
  readonly options = new Map<string, string[]>();
  readonly others: string[] = [];

  constructor(readonly all: readonly string[]) {
    for (const argument of all) {
      const [, name, value] = /^--([^=]+)(?:=(.*))?$/s.exec(argument) ?? [];
      if (name === undefined) this.others.push(argument);
      else {
        this.options.set(name, [
          ...(this.options.get(name) ?? []),
          ...(value === undefined ? [] : [value]),
        ]);
      }
    }
  }

  get source(): PropertySource {
    const entries = [...this.options].map(([key, values]): [string, { value: string }] => [
      key,
      { value: values.join(',') },
    ]);
    return mapSource('command line', entries);
  }
}
