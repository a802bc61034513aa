import { list, type Location, type Remedy } from '../../../model/index.js';
import { fixedBy, lines, type Rule } from '../../shared/rule.js';
import { fromCommon } from '../remedies.js';
import { oneModule } from './examples.js';

export const missingDecorator: Rule = {
  code: 'missing-decorator',
  framework: 'nest',
  severity: 'warning',
  summary: 'A class has constructor parameters and no decorator.',
  explanation:
    'The compiler records parameter types only for a decorated class. NestJS starts, passes nothing, and the parameters are undefined.',
  ...fixedBy(
    oneModule(
      'providers: [Clock, Greeter]',
      '@Injectable()',
      'class Clock {}',
      '',
      'class Greeter { constructor(private clock: Clock) {} }',
    ),
    'class Greeter',
    lines('@Injectable()', 'class Greeter'),
  ),

  find({ undecoratedClasses }) {
    return undecoratedClasses.map(({ name, parameters, location, lacksMetadata }) => ({
      key: ['class', name],
      message: `${name} ${lacksMetadata ? 'is compiled without decorator metadata' : 'has no decorator'}, so NestJS passes nothing for ${list(parameters)}.`,
      help: lacksMetadata
        ? 'Name each token with @Inject(), or build with emitDecoratorMetadata.'
        : `Add @Injectable() to ${name}.`,
      remedies: location && !lacksMetadata ? [decorating(name, location)] : [],
      location,
    }));
  },
};

const decorating = (name: string, at: Location): Remedy => ({
  title: `Add @Injectable() to ${name}`,
  safe: true,
  changes: [{ kind: 'decorate', at, decorator: fromCommon('Injectable') }],
});
