// A container's `get…` and `isBound…` methods.
import { Unknown, type Value } from '../../evaluator/index.js';
import type { Runtime } from '../binders/dialect.js';
import { plainPoint, type Binding, type Container, type Point } from '../binders/graph.js';
import { maySet, optionOf, type Methods } from '../binders/natives.js';
import { tagOf } from './binding-syntax.js';
import type { Inversify } from './dialect.js';

/** What a method's arguments after the token ask for. */
type Details = Partial<Point> & { autobinds?: boolean };
type ReadDetails = (...args: Value[]) => Details;

const legacyTag = (key: Value, value: Value): Details =>
  key === 'named' ? { name: value } : { tags: new Map([[key, value]]) };

function readOptions({ evaluator }: Runtime, options: Value): Details {
  const [name, tag, optional, chained, autobind] = [
    'name',
    'tag',
    'optional',
    'chained',
    'autobind',
  ].map((key) => optionOf(evaluator, options, key));
  return {
    name,
    tags: tag === undefined ? undefined : new Map([tagOf(evaluator, tag)]),
    optional: maySet(optional),
    chained: maySet(chained),
    autobinds: autobind === undefined ? undefined : maySet(autobind),
  };
}

/** The synchronous methods. Each has a twin that ends in `Async`. */
function getters(runtime: Runtime, isLegacy: boolean): Record<string, ReadDetails> {
  if (!isLegacy) {
    return {
      get: (options) => readOptions(runtime, options),
      getAll: (options) => ({ ...readOptions(runtime, options), multiple: true }),
    };
  }
  const enforces = (options: Value): boolean =>
    maySet(optionOf(runtime.evaluator, options, 'enforceBindingConstraints'));
  const strict: Record<string, ReadDetails> = {
    get: () => ({}),
    getNamed: (name) => ({ name }),
    getTagged: legacyTag,
    getAll: (options) => ({ multiple: true, ignoresConstraints: !enforces(options) }),
    getAllNamed: (name) => ({ name, multiple: true }),
    getAllTagged: (key, value) => ({ ...legacyTag(key, value), multiple: true }),
  };
  const lenient = Object.entries(strict).map(([name, read]): [string, ReadDetails] => [
    name.replace('get', 'tryGet'),
    (...args) => ({ ...read(...args), optional: true }),
  ]);
  return { ...strict, ...Object.fromEntries(lenient) };
}

/** `isContext` is for the object that later versions pass to a binding's function. */
export function lookUpMethods(
  runtime: Runtime,
  { behaviour }: Inversify,
  isContext: boolean,
): Methods<Container> {
  const { evaluator, resolver } = runtime;
  const isDependencyOf = ({ form }: Binding): boolean =>
    form === 'factory' && (isContext || behaviour.isLegacy);
  const methods: Methods<Container> = {};
  for (const [name, read] of Object.entries(getters(runtime, behaviour.isLegacy))) {
    const lookUp =
      (via: string, isSynchronous: boolean): Methods<Container>[string] =>
      (container, token, ...rest) => {
        const { autobinds, ...details } = read(...rest);
        const point = { ...plainPoint(token, via, evaluator.ownCallSite), ...details };
        return resolver.lookUp({ container, point, autobinds }, { isSynchronous, isDependencyOf });
      };
    const lookUpAsync = lookUp(`${name}Async()`, false);
    methods[name] = lookUp(`${name}()`, true);
    methods[`${name}Async`] = (...args) =>
      evaluator.promise(() => resolver.afterAll([lookUpAsync(...args)], ([value]) => value));
  }
  return methods;
}

export function testMethods(runtime: Runtime, dialect: Inversify): Methods<Container> {
  const { evaluator, containers } = runtime;
  const test =
    (read: ReadDetails, isOwn: boolean): Methods<Container>[string] =>
    (container, token, ...rest) => {
      if (token instanceof Unknown) return new Unknown(token.cause);
      const point = { ...plainPoint(token, 'isBound()', evaluator.ownCallSite), ...read(...rest) };
      if (!isOwn && !dialect.behaviour.isLegacy) {
        dialect.autobindIfUnbound({ container, point }, false);
      }
      const all = isOwn
        ? containers.own(container, token)
        : containers.visible(container, token, point.chained);
      const { matches } = dialect.filter({ container, point }, all);
      return containers.hasAny(matches, isOwn ? container.gap : containers.gapOf(container));
    };
  if (!dialect.behaviour.isLegacy) {
    const read: ReadDetails = (options) => ({ ...readOptions(runtime, options), chained: false });
    return { isBound: test(read, false), isCurrentBound: test(read, true) };
  }
  return {
    isBound: test(() => ({ ignoresConstraints: true }), false),
    isCurrentBound: test(() => ({ ignoresConstraints: true }), true),
    isBoundNamed: test((name) => ({ name, chained: true }), false),
    isBoundTagged: test((key, value) => ({ ...legacyTag(key, value), chained: true }), false),
  };
}
