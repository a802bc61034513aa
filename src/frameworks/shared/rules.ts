// The problems that both engines meet in the course of start-up.
import { fixedBy, lines, type Rule } from './rule.js';

export const SHARED_RULES: Rule[] = [
  {
    code: 'missing-dependency',
    severity: 'error',
    summary: 'Nothing fits an injection point, or a bean that is asked for by name is not there.',
    explanation:
      'It is a warning where start-up does not need the bean: a lazy or prototype one, or in NestJS a request-scoped provider or a transient one that nothing uses. It then fails on first use.',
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
    summary: 'Beans need each other in a ring that the container cannot open.',
    explanation: 'NestJS opens such a ring with a forwardRef.',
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
      "It is a warning for a library's file, for settings that a tsconfig extends, and where an encoding had to be guessed.",
    wrong: { 'tsconfig.json': '{ "extends": "./gone.json" }' },
    right: { 'tsconfig.json': '{}' },
  },
  {
    code: 'unknown',
    severity: 'warning',
    summary: 'A part of start-up cannot be worked out from source.',
    explanation:
      'Nothing need be wrong. Whatever rests on that part is reported as possible, and never as an error.',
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
