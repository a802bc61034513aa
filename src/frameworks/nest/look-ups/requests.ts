// Answers requests from the graph, as NestJS's `AbstractInstanceResolver` and `LazyModuleLoader` do.
import { ClassValue, FunctionValue, Unknown, type Value } from '../../../evaluator/index.js';
import type { UnknownCause } from '../../../model/index.js';
import type { Container } from '../container.js';
import { ALREADY_REPORTED, type Gap, type NestModule, type Provider } from '../graph.js';
import { isBuiltIn } from '../injection/built-ins.js';
import { mayHide } from '../injection/missing-dependencies.js';
import { classProvider } from '../scanning/class-provider.js';
import { moduleClassOf } from '../scanning/scanner.js';
import type { Fetch, Finder, Request, RequestSite } from './api.js';
import { notFound, notSelectable, wrongScope, type Failure } from './failures.js';

/** The providers of a token in a module. Middleware cannot be looked up. */
function linksIn({ providers, injectables, controllers }: NestModule, token: Value): Provider[] {
  return [providers, injectables, controllers]
    .flatMap((collection) => collection.get(token) ?? [])
    .filter(({ role }) => role !== 'middleware');
}

export class Requests {
  constructor(
    private readonly container: Container,
    /** The providers that only a test has, such as those from `useMocker()`. */
    private readonly supplied: ReadonlyMap<Value, Provider> = new Map(),
  ) {}

  /** Reports what fails, and returns the providers that the request gets. */
  perform(request: Request): Provider[] {
    const { location, uncertainty } = request;
    switch (request.method) {
      case 'get':
      case 'resolve':
        return this.container.context
          .expand({ value: request.token, location, uncertainty })
          .flatMap((each) =>
            this.fetch({ ...request, token: each.value, uncertainty: each.uncertainty }),
          );
      case 'create':
        return this.create(request.finder, request.type, request);
      case 'select':
        request.result.module = this.select(request.module, request);
        return [];
      case 'load':
        request.result.module = this.container.load({
          value: request.module,
          location,
          uncertainty,
        });
        return [];
    }
  }

  private fetch(request: Fetch & RequestSite): Provider[] {
    const { context, injector } = this.container;
    const { finder, token, method, strict, each, uncertainty } = request;
    finder.searched ??= [...context.modules];
    if (token instanceof Unknown || isBuiltIn(context, token)) return [];
    const only = strict === true && each === false ? finder.module : undefined;
    const searched = only ? [only] : finder.searched;
    const links = searched.flatMap((module) => linksIn(module, token));
    if (links.length === 0) {
      if (only || !this.supplied.has(token)) this.reportNotFound(request, only, searched);
      return [];
    }
    // Which of several is taken depends on the options, and on modules that may not be there.
    const isClear = only !== undefined || each === true || (strict === false && each === false);
    const found = each === false ? links.slice(only ? 0 : -1).slice(0, 1) : links;
    for (const provider of isClear ? found : []) {
      const unknown = uncertainty ?? provider.uncertainty ?? provider.module.unknown;
      const isPerRequest =
        provider.scope === 'request' ||
        (context.behaviour.getChecksDependencies && injector.reach.perRequest.has(provider));
      if (method === 'resolve') injector.instantiate(provider, unknown ?? true);
      else if (isPerRequest || provider.scope === 'transient') {
        const gap = links.length > 1 ? this.gapAmong(searched, token) : undefined;
        this.report(wrongScope(request, provider), request, unknown ?? gap);
      }
    }
    return found;
  }

  private reportNotFound(
    request: Fetch & RequestSite,
    only: NestModule | undefined,
    searched: NestModule[],
  ): void {
    const { context } = this.container;
    const { token, uncertainty } = request;
    const gap = this.gapAmong(searched, token, only ? ['providers', 'controllers'] : undefined);
    // An unknown entry already has a warning, and probably provides a library's token.
    const isExpected = gap === ALREADY_REPORTED || (gap && !context.isOwnClass(token));
    if (isExpected || context.reportedTokens.has(token)) return;
    const unknown = uncertainty ?? gap ?? only?.unknown ?? context.evaluator.unknownLoad;
    this.report(notFound(context, request, only), request, unknown);
  }

  private gapAmong(
    modules: NestModule[],
    token: Value,
    lists: Gap['list'][] = ['imports', 'providers', 'controllers'],
  ): UnknownCause | undefined {
    const { context } = this.container;
    return modules
      .flatMap(({ gaps }) => gaps)
      .find(({ list, cause }) => lists.includes(list) && mayHide(context, cause, token))?.cause;
  }

  private select(value: Value, site: RequestSite): NestModule | undefined {
    const { context, scanner } = this.container;
    const module = scanner.find(value);
    const type = value && moduleClassOf(context, value);
    if (module || !(type instanceof FunctionValue)) return module;
    const gap = this.gapAmong(context.modules, type, ['imports']);
    if (gap !== ALREADY_REPORTED) {
      this.report(notSelectable(context, type), site, site.uncertainty ?? gap);
    }
    return undefined;
  }

  private create(
    { module }: Finder,
    type: Value,
    { location, uncertainty }: RequestSite,
  ): Provider[] {
    const { context, injector } = this.container;
    if (!module || !(type instanceof ClassValue)) return [];
    const provider = classProvider(context, module, 'class', {
      value: type,
      location,
      uncertainty,
    });
    // It is wired in the module, but is not registered there.
    const key = Symbol(provider.name);
    module.injectables.set(key, provider);
    injector.resolve();
    module.injectables.delete(key);
    return [provider];
  }

  private report(
    failure: Failure,
    { location }: RequestSite,
    unknown: UnknownCause | undefined,
  ): void {
    const { trace } = this.container.context;
    trace.report({ ...failure, code: 'failed-look-up', severity: 'error', location, unknown });
  }
}
