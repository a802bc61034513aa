// Rules for the problems that only the NestJS engine reports during start-up.
import { forwardTo, oneModule, twoModules } from './examples.js';
import { fixedBy, type Rule } from '../../shared/rule.js';

const CLOCK = ['@Injectable()', 'class Clock {}'];

const FAILURES: Omit<Rule, 'framework' | 'severity'>[] = [
  {
    code: 'invalid-module',
    summary: 'An entry of "imports" is not a module, or an entry of "providers" is not a provider.',
    ...fixedBy(oneModule('imports: [Clock]', ...CLOCK), 'imports', 'providers'),
  },
  {
    code: 'undefined-dependency',
    summary: 'A token is undefined, usually because of an import cycle.',
    ...fixedBy(
      oneModule(
        "providers: [Db, { provide: 'url', useValue: '' }]",
        'const TOKENS: Record<string, string> = {};',
        '',
        '@Injectable()',
        'class Db { constructor(@Inject(TOKENS.url) url: string) {} }',
      ),
      '= {};',
      "= { url: 'url' };",
    ),
  },
  {
    code: 'undefined-import',
    summary:
      'An entry of "imports" is undefined, or an import cycle makes a file throw as it loads.',
    wrong: twoModules('UsersModule', 'OrdersModule'),
    right: twoModules(forwardTo('UsersModule'), forwardTo('OrdersModule')),
  },
  {
    code: 'unknown-export',
    summary: 'A module exports something that it neither provides nor imports as a module.',
    ...fixedBy(oneModule('exports: [Clock]', ...CLOCK), 'exports', 'providers: [Clock], exports'),
  },
];

export const NEST_FAILURES: Rule[] = FAILURES.map((rule) => ({
  framework: 'nest',
  severity: 'error',
  ...rule,
}));
