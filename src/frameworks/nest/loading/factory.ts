// `NestFactory`. It records each application, and lets the entry file go on to start others.
import { ObjectValue, type Evaluator, type Value } from '../../../evaluator/index.js';
import type { Location } from '../../../model/index.js';
import { AT_RUN_TIME, ContainerApi, type Finder, type Request } from '../look-ups/api.js';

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
  /** The look-ups on the application, in order. They are answered once the graph is known. */
  requests: Request[];
  finder: Finder;
}

export function startOf(
  method: string,
  root: Value,
  options: Value[] = [],
  location?: Location,
): Start {
  return {
    method,
    root,
    options,
    location,
    calls: new Set(),
    requests: [],
    finder: { name: 'app' },
  };
}

export function createFactory(evaluator: Evaluator, onStart: (start: Start) => void): ObjectValue {
  const factory = evaluator.adopt(() => evaluator.object());
  for (const method of FACTORY_METHODS) {
    const invoke = (_: Value, [root, ...options]: Value[]): Value => {
      const start = startOf(method, root, options, evaluator.callSite);
      onStart(start);
      return evaluator.promise(() => application(evaluator, start));
    };
    factory.put(method, evaluator.native(method, { invoke }));
  }
  return factory;
}

function application(evaluator: Evaluator, { finder, requests, calls, options }: Start): Value {
  finder.abortsOnError = options.every(
    (each) => !(each instanceof ObjectValue) || each.getOwn('abortOnError')?.value !== false,
  );
  const api = new ContainerApi(evaluator, (request) => {
    requests.push(request);
    return AT_RUN_TIME;
  });
  return api.applicationContext(finder, {}, (name) => calls.add(name));
}

/** Orders the applications of one entry file. One that only reads settings does not listen. */
export function byImportance(a: Start, b: Start): number {
  const listens = ({ calls }: Start): number => Number(calls.has('listen'));
  const closes = ({ calls }: Start): number => Number(calls.has('close'));
  const rank = ({ method }: Start): number => FACTORY_METHODS.indexOf(method);
  return listens(b) - listens(a) || closes(a) - closes(b) || rank(a) - rank(b);
}
