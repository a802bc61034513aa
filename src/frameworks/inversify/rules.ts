// Rules for the problems that only InversifyJS has.
import { fixedBy, lines, type Rule } from '../shared/rule.js';

const main = (...statements: string[]): Record<string, string> => ({
  'src/main.ts': lines(
    "import { Container } from 'inversify';",
    '',
    'const container = new Container();',
    ...statements,
  ),
});

export const RULES: Rule[] = [
  {
    code: 'asynchronous-dependency',
    framework: 'inversify',
    severity: 'error',
    summary: 'get() asks for a binding that yields a promise, or that needs one which does.',
    ...fixedBy(
      main(
        "container.bind('rates').toDynamicValue(async () => [1.1, 0.9]);",
        "container.get('rates');",
      ),
      '.get(',
      '.getAsync(',
    ),
  },
  {
    code: 'nothing-to-unbind',
    framework: 'inversify',
    severity: 'error',
    summary: 'unbind() or rebind() is called for a token that the container has not bound.',
    explanation:
      "Only InversifyJS 6 throws for this. A parent's binding does not count, although isBound() finds it.",
    ...fixedBy(
      {
        'package.json': '{ "dependencies": { "inversify": "^6.2.2" } }',
        ...main("container.rebind('port').toConstantValue(8080);"),
      },
      'rebind',
      'bind',
    ),
  },
];
