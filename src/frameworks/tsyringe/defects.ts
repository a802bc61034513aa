// Registrations and classes that tsyringe cannot create anything from.
import { ObjectValue, type Evaluator, type FunctionValue } from '../../evaluator/index.js';
import type { Defect } from '../binders/faults.js';
import type { Binding } from '../binders/graph.js';
import { tokenName } from '../loading/tokens.js';

export function noProvider(evaluator: Evaluator, { token, target, added }: Binding): Defect {
  const name = tokenName(evaluator, token);
  const isValue = target instanceof ObjectValue && target.getOwn('useValue') !== undefined;
  return {
    code: 'missing-dependency',
    codeIfLatent: 'invalid-definition',
    key: ['no-provider', name],
    message: isValue
      ? `${name} is registered with undefined or null, which tsyringe takes for a missing class.`
      : `${name} is registered with no class, value, factory or token.`,
    help: 'Give it a default. If it comes from a variable, set that with --env or --env-file.',
    location: added.location,
    ifUndefined: `${name} is registered with nothing`,
  };
}

export function unknownParameters(
  evaluator: Evaluator,
  type: FunctionValue,
  isDecorated: boolean,
): Defect {
  const location = evaluator.locate(type);
  const decorator = { name: 'injectable', from: 'tsyringe' };
  const changes =
    location && !isDecorated ? [{ kind: 'decorate' as const, at: location, decorator }] : [];
  const cause = isDecorated
    ? 'the compiler records no types'
    : 'it has no class decorator of its own';
  return {
    code: 'missing-dependency',
    codeIfLatent: 'missing-decorator',
    key: ['no-type-info', type.name],
    message: `tsyringe does not know the constructor parameters of ${type.name}, because ${cause}.`,
    help: isDecorated
      ? 'Turn on "emitDecoratorMetadata", or give each parameter an @inject().'
      : `Add @injectable() to ${type.name}, or register it with a factory or a value.`,
    location,
    remedies: [{ title: `Add @injectable() to ${type.name}`, safe: true, changes }],
  };
}
