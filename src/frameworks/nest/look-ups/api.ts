// The objects through which code asks the container for something: an application context,
// `ModuleRef` and `LazyModuleLoader`. They are modelled by hand, and turn each call into a request.
import { ClassValue, truthOf, Unknown } from '../../../evaluator/index.js';
import type { Evaluator, Value } from '../../../evaluator/index.js';
import type { Location, UnknownCause } from '../../../model/index.js';
import type { NestModule } from '../graph.js';
import { coreCopyOf } from '../injection/built-ins.js';
import { layered } from '../../loading/layered-exports.js';

/** The state of one application context or `ModuleRef`. */
export interface Finder {
  /** How messages name it, such as `moduleRef`. */
  name: string;
  /** Where a strict look-up searches. Absent if that is not known. */
  module?: NestModule;
  /** The modules that it searches. NestJS lists them at the first look-up, and never again. */
  searched?: NestModule[];
  /** Set if an exception in a synchronous method ends the process, even inside a `try`. */
  abortsOnError?: boolean;
}

export interface RequestSite {
  location: Location | undefined;
  uncertainty: UnknownCause | undefined;
  isCaught: boolean;
}

export interface Fetch {
  method: 'get' | 'resolve';
  finder: Finder;
  token: Value;
  strict: boolean | Unknown;
  each: boolean | Unknown;
}

export type Request = RequestSite &
  (
    | Fetch
    | { method: 'create'; finder: Finder; type: Value }
    | { method: 'select' | 'load'; module: Value; result: Finder }
  );

export const AT_RUN_TIME = new Unknown({
  reason: 'run-time',
  message: 'the instance exists only at run time',
});

type Method = (args: Value[]) => Value;

export class ContainerApi {
  constructor(
    private readonly evaluator: Evaluator,
    /** Returns the instance that the request asks for. */
    private readonly submit: (request: Request) => Value,
  ) {}

  /**
   * An application, a testing module or the result of `select()`. Any method that is not modelled
   * only calls `onCall`: the graph is complete by then, so it changes nothing that it is given.
   */
  applicationContext(
    finder: Finder,
    more: Record<string, Method> = {},
    onCall?: (method: string) => void,
  ): Value {
    const select: Method = ([module]) => {
      const result: Finder = { name: 'select()' };
      this.submit({ ...this.site(finder), method: 'select', module, result });
      return this.applicationContext(result);
    };
    return this.object({ ...this.fetching(finder, false), select, ...more }, onCall);
  }

  /** The model of `ModuleRef` or `LazyModuleLoader`. Absent for any other token. */
  builtIn(token: Value, module: NestModule | undefined): Value {
    if (!isFinderClass(this.evaluator, token)) return undefined;
    return token.name === 'ModuleRef'
      ? this.moduleRef({ name: 'moduleRef', module })
      : this.loader();
  }

  private moduleRef(finder: Finder): Value {
    const create: Method = ([type]) =>
      this.evaluator.promise(() => this.submit({ ...this.site(), method: 'create', finder, type }));
    return this.object({ ...this.fetching(finder, true), create });
  }

  private loader(): Value {
    const { evaluator } = this;
    const load: Method = ([loadModule]) => {
      const site = this.site();
      return evaluator.promise(() => {
        const module = evaluator.awaited(evaluator.invoke(loadModule, []));
        const result: Finder = { name: 'moduleRef' };
        this.submit({ ...site, method: 'load', module, result });
        return this.moduleRef(result);
      });
    };
    return this.object({ load });
  }

  private fetching(finder: Finder, isStrictByDefault: boolean): Record<string, Method> {
    const { evaluator } = this;
    const fetch = (method: Fetch['method'], token: Value, options: Value): Value => {
      const site = this.site(method === 'get' ? finder : undefined);
      const option = (name: string): Value => options && evaluator.get(options, name);
      const strict = truthOf(option('strict') ?? isStrictByDefault);
      const each = truthOf(option('each'));
      const builtIn = each
        ? undefined
        : this.builtIn(token, strict === true ? finder.module : undefined);
      const instance = this.submit({ ...site, method, finder, token, strict, each });
      return instance === AT_RUN_TIME ? (builtIn ?? instance) : instance;
    };
    return {
      get: ([token, options]) => fetch('get', token, options),
      resolve: ([token, , options]) => evaluator.promise(() => fetch('resolve', token, options)),
    };
  }

  private site(finder?: Finder): RequestSite {
    const { callSite, anyUncertainty, isCaught } = this.evaluator;
    return {
      location: callSite,
      uncertainty: anyUncertainty,
      isCaught: isCaught && !finder?.abortsOnError,
    };
  }

  private object(methods: Record<string, Method>, onCall?: (method: string) => void): Value {
    const { evaluator } = this;
    return layered(evaluator, { then: undefined }, (name) => {
      const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
      const invokeWithItems = (): Value => {
        onCall?.(name);
        return AT_RUN_TIME;
      };
      const behaviour = method
        ? { invoke: (_: Value, args: Value[]) => method(args) }
        : { invokeWithItems };
      return { value: evaluator.native(name, behaviour), enumerable: false };
    });
  }
}

export const isFinderClass = (evaluator: Evaluator, token: Value): token is ClassValue =>
  token instanceof ClassValue &&
  ['ModuleRef', 'LazyModuleLoader'].includes(token.name) &&
  coreCopyOf(evaluator, token) !== undefined;
