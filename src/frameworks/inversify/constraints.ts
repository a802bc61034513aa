// The `when…` methods of a binding.
import { FunctionValue, truthOf, Unknown } from '../../evaluator/index.js';
import type { Evaluator, Value } from '../../evaluator/index.js';
import { Reach } from '../binders/graph.js';
import type { Binding, Constraint, Frame, Request, Verdict } from '../binders/graph.js';
import { RequestObjects } from './request-objects.js';

type Test = Constraint['test'];
type Answer = Verdict['matches'];
/** Tests a request together with the binding that answers it. */
type Predicate = (frame: Frame) => Answer;

function equal(a: Value, b: Value): Answer {
  const unknown = [a, b].find((each) => each instanceof Unknown);
  return unknown ? unknown.cause : a === b;
}

const not = (answer: Answer): Answer => (typeof answer === 'boolean' ? !answer : answer);

const some = (answers: Answer[]): Answer =>
  answers.includes(true) || (answers.find((answer) => answer !== false) ?? false);

function ancestorsOf(request: Request): Frame[] {
  const frames: Frame[] = [];
  for (let frame = request.consumer; frame; frame = frame.request.consumer) frames.push(frame);
  return frames;
}

const named =
  (name: Value): Predicate =>
  ({ request }) =>
    equal(request.point.name, name);

const tagged =
  (key: Value, value: Value): Predicate =>
  ({ request: { point } }) =>
    some(
      [...(point.tags ?? [])].map(([tag, given]) =>
        equal(tag, key) === true ? equal(given, value) : equal(tag, key),
      ),
    );

const isDefault: Predicate = ({ request: { point } }) =>
  point.name === undefined && !point.tags?.size;

const onSelf =
  (predicate: Predicate): Test =>
  (request, binding) => ({
    matches: predicate({ request, binding }),
    reach: Reach.Point,
  });

const onParent =
  (predicate: Predicate, reach = Reach.Ancestors): Test =>
  ({ consumer }) => ({
    matches: consumer ? predicate(consumer) : false,
    reach,
  });

const onAnyAncestor =
  (predicate: Predicate): Test =>
  (request) => ({
    matches: some(ancestorsOf(request).map(predicate)),
    reach: Reach.Ancestors,
  });

const negated =
  (test: Test): Test =>
  (request, binding) => {
    const { matches, reach } = test(request, binding);
    return { matches: not(matches), reach };
  };

/** For each method's name: a function from its arguments to the test. */
export function constraintMethods(
  evaluator: Evaluator,
  isLegacy: boolean,
): Record<string, (...args: Value[]) => Test> {
  const ask = (test: Value, frame: Frame): Verdict => {
    const objects = new RequestObjects(evaluator, isLegacy);
    const truth = truthOf(evaluator.invokeNested(test, [objects.of(frame)]));
    return { matches: truth instanceof Unknown ? truth.cause : truth, reach: objects.reach };
  };
  const custom =
    (test: Value): Predicate =>
    (frame) =>
      ask(test, frame).matches;
  // Version 6 compares a string with the token, and anything else with the class.
  const is =
    (wanted: Value): Predicate =>
    ({ binding }) =>
      equal(isLegacy && typeof wanted !== 'string' ? classOf(binding) : binding.token, wanted);
  const predicates: Record<string, (...args: Value[]) => Predicate> = {
    Is: is,
    Named: named,
    Tagged: tagged,
    [isLegacy ? 'Matches' : '']: custom,
  };
  const related = Object.entries(predicates).flatMap(([suffix, make]) => {
    const reach = suffix === 'Is' ? Reach.Point : Reach.Ancestors;
    const tests: Record<string, (...args: Value[]) => Test> = {
      whenParent: (...args) => onParent(make(...args), reach),
      whenNoParent: (...args) => negated(onParent(make(...args), reach)),
      whenAnyAncestor: (...args) => onAnyAncestor(make(...args)),
      whenNoAncestor: (...args) => negated(onAnyAncestor(make(...args))),
    };
    return Object.entries(tests).map(([prefix, test]) => [prefix + suffix, test] as const);
  });
  const prefix = isLegacy ? 'whenTarget' : 'when';
  return {
    ...Object.fromEntries(related),
    when: (test) => (request, binding) => ask(test, { request, binding }),
    [`${prefix}Named`]: (name) => onSelf(named(name)),
    [`${prefix}Tagged`]: (key, value) => onSelf(tagged(key, value)),
    [isLegacy ? 'whenTargetIsDefault' : 'whenDefault']: () => onSelf(isDefault),
    ...(isLegacy && { whenInjectedInto: (wanted: Value) => onParent(is(wanted), Reach.Point) }),
  };
}

const classOf = ({ form, target }: Binding): Value =>
  form === 'class' && target instanceof FunctionValue ? target : null;
