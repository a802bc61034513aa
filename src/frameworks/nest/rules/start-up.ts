// Rules for the problems that only the NestJS engine reports during start-up.
import { forwardTo, oneModule, twoModules } from './examples.js';
import { fixedBy, type Rule } from '../../shared/rule.js';

const CLOCK = ['@Injectable()', 'class Clock {}'];

const FAILURES: (Omit<Rule, 'framework' | 'severity'> & Partial<Rule>)[] = [
  {
    code: 'failed-look-up',
    summary: 'A call of get(), resolve() or select() asks for something that it cannot get.',
    explanation:
      'It is an error if start-up reaches the call, and a warning if only later code does. ' +
      'ModuleRef.get() searches only its own module, unless it is given { strict: false }.',
    ...fixedBy(
      oneModule(
        'providers: [Jobs]',
        "import { ModuleRef } from '@nestjs/core';",
        '',
        ...CLOCK,
        '',
        '@Injectable()',
        'class Jobs {',
        '  constructor(private moduleRef: ModuleRef) {}',
        '  onModuleInit() { this.moduleRef.get(Clock); }',
        '}',
      ),
      '[Jobs]',
      '[Jobs, Clock]',
    ),
  },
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
      'An import cycle makes a file throw as it loads, or an entry of "imports" is undefined.',
    explanation: "The first applies to Spring's vocabulary too.",
    wrong: twoModules('UsersModule', 'OrdersModule'),
    right: twoModules(forwardTo('UsersModule'), forwardTo('OrdersModule')),
  },
  {
    code: 'unknown-export',
    summary: 'A module exports something that it neither provides nor imports as a module.',
    ...fixedBy(oneModule('exports: [Clock]', ...CLOCK), 'exports', 'providers: [Clock], exports'),
  },
  {
    code: 'unregistered-provider',
    severity: 'info',
    summary: 'No module lists a provider, controller or handler, and nothing else uses it.',
    explanation:
      'A strategy, handler or resolver registers itself with its library when NestJS creates it. ' +
      'If it is in no module, the application starts, and a request fails later with a message ' +
      'such as "Unknown authentication strategy" or "No handler found". Most such classes are ' +
      'merely unused, so this is only info. Raise it with --rule unregistered-provider=warning.',
    ...fixedBy(
      oneModule('providers: []', '@Injectable()', 'export class JwtStrategy {}'),
      '[]',
      '[JwtStrategy]',
    ),
  },
];

export const NEST_FAILURES: Rule[] = FAILURES.map((rule) => ({
  framework: 'nest',
  severity: 'error',
  ...rule,
}));
