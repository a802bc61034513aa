// `expect()`. Assertions are assumed to hold. All that matters is whether an exception gets past one.
import { Closure, FunctionValue } from '../../../../evaluator/index.js';
import type { Evaluator, Value } from '../../../../evaluator/index.js';
import { layered } from '../../../loading/layered-exports.js';
import { DEPENDS_ON_TEST } from '../mocks/mock-functions.js';

const THROW_MATCHERS = [
  'toThrow',
  'toThrowError',
  'toThrowErrorMatchingSnapshot',
  'toThrowErrorMatchingInlineSnapshot',
];
const STATICS = [
  'any',
  'anything',
  'arrayContaining',
  'assertions',
  'closeTo',
  'extend',
  'hasAssertions',
  'objectContaining',
  'stringContaining',
  'stringMatching',
];

export function expectFunction(evaluator: Evaluator): FunctionValue {
  const matcher = (work: () => Value): Value =>
    Object.assign(evaluator.native('', { invokeWithItems: work }), {
      unknownProperties: DEPENDS_ON_TEST.cause,
    });
  const chain = (next: (key: string) => Value): Value =>
    layered(evaluator, { then: undefined }, (key) => ({ value: next(key), enumerable: false }));
  const afterAwait = (work: () => Value): Value =>
    chain((key) => (key === 'not' ? afterAwait(work) : matcher(() => evaluator.promise(work))));
  const swallowing = (subject: Value): undefined => {
    if (subject instanceof Closure) evaluator.invokeCatching(subject, []);
  };

  const matchers = (subject: Value, isNegated: boolean): Value =>
    chain((key) => {
      if (key === 'not') return matchers(subject, true);
      if (key === 'resolves') return afterAwait(() => subject);
      if (key === 'rejects') return afterAwait(() => swallowing(subject));
      if (!THROW_MATCHERS.includes(key)) return matcher(() => undefined);
      return matcher(() => (isNegated ? void evaluator.invoke(subject, []) : swallowing(subject)));
    });

  const expect = evaluator.native('expect', { invoke: (_, [subject]) => matchers(subject, false) });
  for (const name of STATICS) {
    expect.put(
      name,
      matcher(() => DEPENDS_ON_TEST),
    );
  }
  expect.put('soft', expect);
  expect.unknownProperties = DEPENDS_ON_TEST.cause;
  return expect;
}
