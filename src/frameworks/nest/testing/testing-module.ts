// One call of `compile()`, and the `TestingModule` that it returns.
import { ClassValue, Unknown, type Value } from '../../../evaluator/index.js';
import type { Location, Problem, UnknownCause } from '../../../model/index.js';
import { Container } from '../container.js';
import { Context } from '../context.js';
import type { Injection, Provider } from '../graph.js';
import { reportInvalidKeys } from '../loading/failures.js';
import { AT_RUN_TIME, ContainerApi, isFinderClass, type Request } from '../look-ups/api.js';
import { Instances } from '../look-ups/instances.js';
import { Requests } from '../look-ups/requests.js';
import { reportUnknowns } from '../../loading/warnings.js';
import type { Blueprint } from './builder.js';
import { reportMissingProviders } from './missing-providers.js';
import { Overrides } from './overrides.js';
import type { SpecLoader } from './spec-loader.js';

/** Is told how each step of a testing module went. */
export interface Observer {
  /** `problems` are what the step may throw for. If it is certain to, this throws. */
  onProblems(problems: Problem[], uncertainty: UnknownCause | undefined): void;
  /** Throws again an exception that `onProblems` threw into a constructor or a hook. */
  rethrow(exception: Value): void;
}

/** The methods that return the application. */
const CHAINED = [
  'enableShutdownHooks',
  'enableVersioning',
  'setGlobalPrefix',
  'use',
  'useGlobalFilters',
  'useGlobalGuards',
  'useGlobalInterceptors',
  'useGlobalPipes',
];

const MAY_BE_SPIED_ON: UnknownCause = {
  reason: 'run-time',
  message: 'the test gets the ModuleRef, and may replace its methods',
};

export class TestingModule {
  readonly context: Context;
  private readonly overrides: Overrides;
  private readonly container: Container;
  private readonly requests: Requests;
  private readonly instances: Instances;
  private readonly api: ContainerApi;
  private isInitialized = false;
  private hasGivenModuleRef = false;

  constructor(
    private readonly loader: SpecLoader,
    private readonly blueprint: Blueprint,
    private readonly site: Location,
    /** The options of `createTestingModule()`. */
    given: Value[],
    private readonly observer: Observer,
  ) {
    const { evaluator } = loader;
    const context = new Context(loader, undefined);
    this.context = context;
    this.overrides = new Overrides(context, blueprint);
    this.container = new Container(context, {
      given,
      moduleOverrides: blueprint.moduleOverrides,
      supply: (token, isBuiltIn): Provider | undefined => this.overrides.supply(token, isBuiltIn),
      reportMissing: (missing): void =>
        reportMissingProviders(context, missing, {
          site,
          runner: loader.setup.runner,
          hasMocker: blueprint.mocker !== undefined,
        }),
    });
    this.requests = new Requests(this.container, this.overrides.supplied);
    this.api = new ContainerApi(evaluator, (request) => this.answer(request));
    const ownApi = new ContainerApi(evaluator, (request) => this.answerProvider(request));
    this.instances = new Instances(this.container, ownApi, (exception) =>
      observer.rethrow(exception),
    );
  }

  compile(root: Value): Value {
    const { context, container } = this;
    this.step(
      () => {
        container.scan(root, this.site);
        reportInvalidKeys(context);
        container.addInjectables();
        this.overrides.apply();
        container.injector.resolve();
        this.overrides.endCompilation(container.injector.reach);
        context.earlyReads.reportFatal();
      },
      () => this.uncertainDependency() ?? this.reloadedPackage(),
    );
    this.instances.createSingletons();
    return this.application('module', false);
  }

  private application(name: string, isHttp: boolean): Value {
    const { evaluator, modules } = this.context;
    const init = (): Value =>
      evaluator.promise(() => {
        this.initialize(isHttp);
        return application;
      });
    const application = this.api.applicationContext(
      { name, module: modules[0] },
      {
        init,
        listen: init,
        close: () => evaluator.promise(() => void this.instances.close()),
        createNestApplication: () => this.application('app', true),
        createNestMicroservice: () => this.application('app', false),
        ...Object.fromEntries(CHAINED.map((method) => [method, (): Value => application])),
      },
    );
    return application;
  }

  private initialize(isHttp: boolean): void {
    const { container } = this;
    if (isHttp) {
      this.step(() => {
        container.addRoutes();
        container.injector.resolve();
      });
    }
    if (!this.isInitialized) {
      this.isInitialized = true;
      this.instances.initialize();
    }
  }

  private answer(request: Request): Value {
    const token = 'token' in request ? request.token : undefined;
    this.hasGivenModuleRef ||= isFinderClass(this.context.evaluator, token);
    let found: Provider[] = [];
    const work = (): void => void (found = this.requests.perform(request));
    this.step(work, () => (token instanceof Unknown ? token.cause : undefined));
    const isSingle = found.length === 1 && !('each' in request && request.each);
    return isSingle ? this.instances.of(found[0]) : AT_RUN_TIME;
  }

  /** A look-up that a provider makes through its own `ModuleRef`. */
  private answerProvider(request: Request): Value {
    // A library often probes for providers that are optional.
    if (!this.context.isOwn(request.location)) return AT_RUN_TIME;
    if ('token' in request && request.token instanceof Unknown) return AT_RUN_TIME;
    const spied = this.hasGivenModuleRef ? MAY_BE_SPIED_ON : undefined;
    return this.answer({
      ...request,
      uncertainty: request.uncertainty ?? this.instances.uncertainty ?? spied,
    });
  }

  /** `doubt` says why the step may fail although it has no problem. */
  private step(work: () => void, doubt?: () => UnknownCause | undefined): void {
    const { context, blueprint, observer } = this;
    const found = context.aside(() => {
      work();
      reportUnknowns(context);
      context.unknowns.length = 0;
    });
    // The other warnings are about what would fail on first use.
    const problems = found.filter(({ severity, unknown }) => severity === 'error' || unknown);
    observer.onProblems(
      problems,
      blueprint.uncertainty ?? (problems.length > 0 ? undefined : doubt?.()),
    );
  }

  /** Why a provider that is certain to be created may lack one that it needs. */
  private uncertainDependency(): UnknownCause | undefined {
    return (
      this.context.instantiated
        .filter(({ uncertainty, module }) => !uncertainty && !module.unknown)
        .flatMap(({ injections }) => injections)
        // If several providers are visible, only the choice among them is in doubt.
        .filter(({ point, choice }) => !choice && !point.uncertainty && !point.optional)
        .find(({ uncertainty }) => uncertainty)?.uncertainty
    );
  }

  /** After a reset, Jest loads packages again too, and their classes are then other tokens. */
  private reloadedPackage(): UnknownCause | undefined {
    const { context, loader } = this;
    if (loader.setup.runner !== 'jest' || !loader.mocks.modules.hasBeenReset) return undefined;
    const isOfPackage = ({ point }: Injection): boolean =>
      point.token instanceof ClassValue && !context.isOwnClass(point.token);
    const needsPackage = context.instantiated.some(({ injections }) =>
      injections.some(isOfPackage),
    );
    return needsPackage
      ? {
          reason: 'unsupported',
          message: 'beanscope does not load packages again after the modules are reset',
        }
      : undefined;
  }
}
