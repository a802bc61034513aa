// Classes and calls that InversifyJS refuses.
import type { Evaluator, FunctionValue, Value } from '../../evaluator/index.js';
import type { Defect } from '../binders/faults.js';
import type { Binding } from '../binders/graph.js';
import { tokenName } from '../loading/tokens.js';

function addingInjectable(evaluator: Evaluator, type: FunctionValue): Defect['remedies'] {
  const at = evaluator.locate(type);
  const decorator = { name: 'injectable', from: 'inversify' };
  const title = `Add @injectable() to ${type.name}`;
  return at && [{ title, safe: true, changes: [{ kind: 'decorate', at, decorator }] }];
}

export function noInjectable(evaluator: Evaluator, type: FunctionValue): Defect {
  return {
    code: 'invalid-definition',
    key: ['not-injectable', type.name],
    message: `${type.name} has no @injectable(), which this version of InversifyJS requires.`,
    help: `Add @injectable() to ${type.name}.`,
    location: evaluator.locate(type),
    remedies: addingInjectable(evaluator, type),
  };
}

export function withoutToken(
  evaluator: Evaluator,
  type: FunctionValue,
  via: string,
  isInjectable: boolean,
): Defect {
  const advice = 'Give it @inject(), @multiInject() or @unmanaged()';
  return {
    code: 'invalid-definition',
    key: ['no-token', type.name],
    message: `${type.name} has no token for its ${via}.`,
    help: isInjectable
      ? `${advice}.`
      : `${advice}. If its type is a class, @injectable() on ${type.name} is enough.`,
    location: evaluator.locate(type),
  };
}

export function fewerThanBase(evaluator: Evaluator, type: FunctionValue, base: Value): Defect {
  const baseName = tokenName(evaluator, base);
  return {
    code: 'invalid-definition',
    key: ['fewer-than-base', type.name],
    message: `${type.name} has fewer injection points than its base class ${baseName}.`,
    help: `Mark the parameters of ${baseName} that ${type.name} supplies with @unmanaged(), or set skipBaseClassChecks.`,
    location: evaluator.locate(type),
  };
}

export function notAClass(
  evaluator: Evaluator,
  { token, target, added }: Pick<Binding, 'token' | 'target' | 'added'>,
): Defect {
  const name = tokenName(evaluator, token);
  return {
    code: 'invalid-definition',
    key: ['no-class', name],
    message: `${name} is bound to ${target === undefined ? 'undefined' : 'something that is not a class'}.`,
    help: 'Pass a class to to() in every environment, for example with a default.',
    location: added.location,
    ifUndefined: `${name} is bound to no class`,
  };
}

export function nothingToUnbind(name: string, method: string): Omit<Defect, 'location'> {
  return {
    code: 'nothing-to-unbind',
    key: ['not-bound-here', name],
    message: `${method}() throws, because this container has no binding of ${name}.`,
    help: "Bind it first, or test with isCurrentBound(). A parent's binding does not count.",
  };
}
