// The rules that apply to every framework.
import { fileCycle } from './file-cycle-rule.js';
import { fixedBy, lines, type Rule } from './rule.js';

export const SHARED_RULES: Rule[] = [
  fileCycle,
  {
    code: 'missing-dependency',
    severity: 'error',
    summary:
      'No bean matches an injection point, or a bean that is requested by name does not exist.',
    explanation:
      'It is a warning if start-up does not create the bean that has the dependency: a lazy or prototype bean or, in NestJS, a request-scoped or unused transient provider. That bean then fails on first use.',
    ...fixedBy(
      {
        'src/orders.ts': lines(
          'class Clock {}',
          '',
          '@Service()',
          'class Orders { constructor(clock: Clock) {} }',
        ),
      },
      'class Clock',
      lines('@Component()', 'class Clock'),
    ),
  },
  {
    code: 'circular-dependency',
    severity: 'error',
    summary: 'Beans depend on each other in a cycle that the container cannot resolve.',
    explanation: 'In NestJS, a forwardRef resolves such a cycle.',
    ...fixedBy(
      {
        'src/farm.ts': lines(
          '@Service()',
          'class Hen { constructor(egg: Egg) {} }',
          '',
          '@Service()',
          'class Egg { constructor(hen: Hen) {} }',
        ),
      },
      '(hen: Hen)',
      '(@Lazy() hen: Hen)',
    ),
  },
  {
    code: 'start-up-throws',
    severity: 'error',
    summary: 'Your code throws during start-up.',
    explanation:
      "It is an error in a selector, condition, registrar or post-processor. In a bean's own code, or while NestJS files load, it is a warning, since such code often checks for secrets that only production has.",
    ...fixedBy(
      {
        'src/cloud.ts': lines(
          'class InCloud implements Condition {',
          "  matches(): boolean { throw new Error('no region'); }",
          '}',
          '',
          '@Component() @Conditional(InCloud)',
          'class Bucket {}',
        ),
      },
      "throw new Error('no region');",
      'return false;',
    ),
  },
  {
    code: 'syntax-error',
    severity: 'error',
    summary: 'A file that start-up needs does not parse.',
    ...fixedBy(
      { 'src/orders.ts': lines('@Service()', 'class Orders { count( {} }') },
      'count( {}',
      'count() {}',
    ),
  },
  {
    code: 'unreadable-file',
    severity: 'error',
    summary: 'A file that start-up needs cannot be read.',
    explanation:
      "It is a warning for a library's file, for a base config that a tsconfig extends, and if an encoding had to be guessed.",
    wrong: { 'tsconfig.json': '{ "extends": "./gone.json" }' },
    right: { 'tsconfig.json': '{}' },
  },
  {
    code: 'unknown',
    severity: 'warning',
    summary: 'A part of start-up cannot be worked out from source.',
    explanation:
      'The code may well be correct. Anything that depends on that part is reported as uncertain, never as an error.',
    ...fixedBy(
      {
        'src/night.ts': lines(
          'class AtNight implements Condition {',
          '  matches() { return new Date().getHours() < 6; }',
          '}',
          '',
          '@Component() @Conditional(AtNight)',
          'class Backup {}',
        ),
      },
      'new Date().getHours() < 6',
      "process.env.SHIFT === 'night'",
    ),
  },
];
