// `NestFactory`. It records each application, and lets the entry file go on to start others.
import { Unknown, type Evaluator, type ObjectValue, type Value } from '../../../evaluator/index.js';
import type { Location } from '../../../model/index.js';
import { layered } from './modelled-packages.js';

export const FACTORY_METHODS = ['create', 'createMicroservice', 'createApplicationContext'];

/** A call of `NestFactory` that evaluation has reached. */
export interface Start {
  method: string;
  root: Value;
  /** The remaining arguments, which include the application's options. */
  options: Value[];
  location: Location | undefined;
  /** The methods that the entry file calls on the application, such as `listen`. */
  calls: Set<string>;
}

const AT_RUN_TIME = new Unknown({
  reason: 'run-time',
  message: 'the application exists only at run time',
});

export function createFactory(evaluator: Evaluator, onStart: (start: Start) => void): ObjectValue {
  const factory = evaluator.adopt(() => evaluator.object());
  for (const method of FACTORY_METHODS) {
    const invoke = (_: Value, [root, ...options]: Value[]): Value => {
      const calls = new Set<string>();
      onStart({ method, root, options, location: evaluator.callSite, calls });
      return evaluator.promise(() => application(evaluator, calls));
    };
    factory.put(method, evaluator.native(method, { invoke }));
  }
  return factory;
}

/** The graph is complete by now, so a method changes nothing that it is given. */
function application(evaluator: Evaluator, calls: Set<string>): Value {
  return layered(evaluator, { then: undefined }, (name) => {
    const invokeWithItems = (): Value => {
      calls.add(name);
      return AT_RUN_TIME;
    };
    return { value: evaluator.native(name, { invokeWithItems }), enumerable: false };
  });
}

/** Orders the applications of one entry file. One that only reads settings does not listen. */
export function byImportance(a: Start, b: Start): number {
  const listens = ({ calls }: Start): number => Number(calls.has('listen'));
  const closes = ({ calls }: Start): number => Number(calls.has('close'));
  const rank = ({ method }: Start): number => FACTORY_METHODS.indexOf(method);
  return listens(b) - listens(a) || closes(a) - closes(b) || rank(a) - rank(b);
}
