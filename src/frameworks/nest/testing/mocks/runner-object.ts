// The `jest` and `vi` objects.
import { FunctionValue, ObjectValue, Unknown } from '../../../../evaluator/index.js';
import type { Evaluator, Value } from '../../../../evaluator/index.js';
import type { UnknownCause } from '../../../../model/index.js';
import { pathOf } from '../../../../source/index.js';
import { layered } from '../../../loading/layered-exports.js';
import { DEPENDS_ON_TEST, type MockFunctions } from './mock-functions.js';
import type { ModuleMocks } from './module-mocks.js';

type Method = (...args: Value[]) => Value | void;

/** These change which modules are mocked, in ways that are not modelled. */
const UNSUPPORTED = ['enableAutomock', 'autoMockOn', 'onGenerateMock', 'deepUnmock'];

export interface Mocks {
  functions: MockFunctions;
  modules: ModuleMocks;
  /** Called when it is no longer known which modules are mocked. */
  onUnknown(cause: UnknownCause): void;
}

export function runnerObject(evaluator: Evaluator, mocks: Mocks): ObjectValue {
  const methods = {
    ...functionMethods(evaluator, mocks),
    ...moduleMethods(evaluator, mocks),
    ...stubMethods(evaluator),
  };
  const natives = Object.entries(methods).map(([name, method]): [string, Value] => [
    name,
    // Those with no result of their own can be chained.
    evaluator.native(name, { invoke: (_, args) => method(...args) ?? object }),
  ]);
  // The rest, such as the timer functions, have no part in wiring.
  const other = evaluator.native('', { invokeWithItems: () => DEPENDS_ON_TEST });
  const object: ObjectValue = layered(evaluator, Object.fromEntries(natives), () => ({
    value: other,
    enumerable: false,
  }));
  return object;
}

function functionMethods(evaluator: Evaluator, { functions }: Mocks): Record<string, Method> {
  return {
    fn: (implementation) => functions.create(implementation),
    spyOn: (target, key, accessor) => functions.spyOn(target, key, accessor),
    mocked: (value) => value,
    isMockFunction: (value) => (value instanceof Unknown ? value : functions.has(value)),
    resetAllMocks: () => functions.resetAll(),
    restoreAllMocks: () => functions.restoreAll(),
    hoisted: (factory) => evaluator.invoke(factory, []),
    waitFor: (callback) => evaluator.promise(() => evaluator.invoke(callback, [])),
  };
}

function moduleMethods(
  evaluator: Evaluator,
  { modules, onUnknown }: Mocks,
): Record<string, Method> {
  const giveUp = (message: string, cause?: UnknownCause): Unknown => {
    const unknown: UnknownCause = {
      reason: 'unsupported',
      message,
      location: evaluator.callSite,
      cause,
    };
    onUnknown(unknown);
    return new Unknown(unknown);
  };
  const onModule =
    (work: (specifier: string, from: string, argument: Value) => Value | void): Method =>
    (specifier, argument) => {
      const { callSite, project } = evaluator;
      if (typeof specifier !== 'string' || !callSite) {
        return giveUp('it is unknown which module this call names');
      }
      return work(specifier, pathOf(project, callSite.file), argument);
    };
  const changing = (work: (specifier: string, from: string, argument: Value) => void): Method =>
    onModule((...args) => {
      if (evaluator.anyUncertainty) {
        giveUp('this call may or may not run', evaluator.anyUncertainty);
      }
      work(...args);
    });
  const mock = changing((specifier, from, factory) => {
    const onlySpies = factory instanceof ObjectValue && !(factory instanceof FunctionValue);
    if (!onlySpies) modules.mock(specifier, from, factory);
  });
  const unmock = changing((specifier, from) => modules.unmock(specifier, from));
  const requireActual = onModule((specifier, from) => evaluator.requireActual(specifier, from));
  const requireMock = onModule((specifier, from) => modules.requireMock(specifier, from));
  const isolated = (work: () => void): void => {
    const undo = modules.reset();
    try {
      work();
    } finally {
      undo();
    }
  };
  const promised =
    (method: Method): Method =>
    (...args) =>
      evaluator.promise(() => method(...args) ?? undefined);
  return {
    ...Object.fromEntries(
      UNSUPPORTED.map((name) => [name, () => giveUp(`beanscope does not follow ${name}()`)]),
    ),
    mock,
    doMock: mock,
    unstable_mockModule: mock,
    unmock,
    doUnmock: unmock,
    dontMock: unmock,
    setMock: changing((specifier, from, exports) =>
      modules.mock(specifier, from, evaluator.native('', { invoke: () => exports })),
    ),
    requireActual,
    requireMock,
    importActual: promised(requireActual),
    importMock: promised(requireMock),
    createMockFromModule: onModule((specifier, from) => modules.automock(specifier, from)),
    resetModules: () => void modules.reset(),
    isolateModules: (work) => isolated(() => evaluator.invoke(work, [])),
    isolateModulesAsync: promised((work) =>
      isolated(() => evaluator.awaited(evaluator.invoke(work, []))),
    ),
  };
}

function stubMethods({ environment, globals }: Evaluator): Record<string, Method> {
  const undoVariables: (() => void)[] = [];
  const replace = (target: Value, key: Value, value: Value): (() => void) => {
    if (!(target instanceof ObjectValue) || typeof key !== 'string') return () => undefined;
    const before = target.getOwn(key);
    if (value === undefined) target.remove(key);
    else target.put(key, value);
    return () => (before ? target.define(key, before) : target.remove(key));
  };
  return {
    stubEnv: (name, value) => void undoVariables.unshift(replace(environment, name, value)),
    unstubAllEnvs: () => undoVariables.splice(0).forEach((undo) => undo()),
    stubGlobal: (name, value) => void replace(globals, name, value),
    replaceProperty: (target, key, value) => {
      replace(target, key, value);
      return DEPENDS_ON_TEST;
    },
  };
}

/** The `jest-mock` package, which NestJS's documentation uses to write a mocker. */
export function jestMockExports(
  evaluator: Evaluator,
  runner: ObjectValue,
  { functions }: Mocks,
): Record<string, Value> {
  const returning = (result: () => Value): Value =>
    evaluator.native('', { invokeWithItems: result });
  const instance = (): Value =>
    Object.assign(evaluator.object(), { unknownProperties: DEPENDS_ON_TEST.cause });
  const methods = {
    getMetadata: returning(instance),
    generateFromMetadata: returning(() => functions.create(returning(instance))),
    fn: evaluator.get(runner, 'fn'),
    spyOn: evaluator.get(runner, 'spyOn'),
    mocked: evaluator.get(runner, 'mocked'),
  };
  const ModuleMocker = evaluator.native('ModuleMocker', {
    construct: () => evaluator.object(Object.entries(methods)),
  });
  ModuleMocker.put('prototype', evaluator.object(), false);
  return { ...methods, ModuleMocker };
}
