import { cycleKey } from '../../model/index.js';
import { lines, type Example, type Rule } from './rule.js';

const example = (...greeter: string[]): Example => ({
  'src/shop.ts': lines(
    "import { Greeter } from './greeter';",
    '',
    "export const NAME = 'shop';",
    '',
    '@Service()',
    'export class Shop { greeter = new Greeter(); }',
  ),
  'src/greeter.ts': lines(...greeter),
});

export const fileCycle: Rule = {
  code: 'file-cycle',
  severity: 'info',
  summary: 'Files import each other in a cycle that does not break start-up.',
  explanation:
    'Nothing that start-up needs is read before its file has run. Imports that the compiler erases do not count.',
  wrong: example(
    "import { NAME } from './shop';",
    '',
    'export class Greeter { greet() { return NAME; } }',
  ),
  right: example('export class Greeter { greet(name: string) { return name; } }'),

  find({ fileCycles, problems }) {
    const harmful = problems.flatMap(({ ring: cycle }) =>
      cycle ? [new Set(cycle.map(({ from }) => from))] : [],
    );
    return fileCycles
      .flatMap(({ rings: cycles }) => cycles)
      .filter((cycle) => !harmful.some((files) => cycle.every(({ from }) => files.has(from))))
      .map((cycle) => ({
        key: cycleKey(cycle),
        message:
          cycle.length > 1
            ? `${cycle.length} files import each other in a cycle.`
            : 'This file imports itself.',
        help: 'Move the shared code to a separate file, or use "import type" if only a type is needed.',
        location: cycle[0]?.location,
        ring: cycle,
      }));
  },
};
