// One NestJS container: that of an application, or of a testing module.
import { ObjectValue, type Value } from '../../evaluator/index.js';
import type { Location, StepKind } from '../../model/index.js';
import type { Context } from './context.js';
import type { Entry, NestModule } from './graph.js';
import { Injector, type InjectorOptions } from './injection/injector.js';
import { checkControllers } from './scanning/controllers.js';
import { addInjectables, addMiddleware } from './scanning/enhancers.js';
import { ProviderReader } from './scanning/providers.js';
import { ModuleScanner } from './scanning/scanner.js';

export interface ContainerOptions extends InjectorOptions {
  /** The arguments that may hold the application's options. */
  given: Value[];
  /** The modules that a test uses in place of others. */
  moduleOverrides?: ReadonlyMap<Value, Value>;
}

export class Container {
  readonly scanner: ModuleScanner;
  readonly injector: Injector;

  constructor(
    readonly context: Context,
    options: ContainerOptions,
  ) {
    const { evaluator, behaviour } = context;
    const usesDeepHash = options.given.some(
      (each) =>
        each instanceof ObjectValue &&
        evaluator.get(each, 'moduleIdGeneratorAlgorithm') === 'deep-hash',
    );
    const comparesByValue = behaviour.comparesModulesByValue || usesDeepHash;
    this.scanner = new ModuleScanner(context, comparesByValue, options.moduleOverrides);
    this.injector = new Injector(context, options);
  }

  scan(root: Value, location: Location | undefined): void {
    const { trace, modules } = this.context;
    const phase = (kind: StepKind, heading: string, work: () => void): void =>
      trace.within(trace.step(kind, heading, { phase: 'modules' }), work);
    phase('modules', 'scan for modules', () => this.scanner.scan(root, location));
    phase('providers', 'read providers, controllers and exports', () => this.read(modules));
    phase('globals', 'bind the global modules', () => {
      for (const { id: subject, isGlobal, name, location: at } of modules) {
        if (isGlobal) {
          trace.step('global', `bind ${name} to every module`, { location: at, subject });
        }
      }
    });
  }

  addInjectables(modules = this.context.modules): void {
    for (const module of modules) addInjectables(this.context, module);
  }

  /** Adds what only an HTTP application sets up: middleware and routes. */
  addRoutes(): void {
    const { context } = this;
    for (const module of context.modules) {
      addMiddleware(context, module);
      checkControllers(context, module);
    }
  }

  /** `LazyModuleLoader.load()`. Returns the module, unless it is unknown or no module. */
  load(entry: Entry): NestModule | undefined {
    const { modules } = this.context;
    const known = modules.length;
    const module = this.scanner.scanLazily(entry);
    const added = modules.slice(known);
    if (added.length === 0) return module;
    this.read(added);
    this.addInjectables(added);
    this.injector.resolve();
    return module;
  }

  private read(modules: NestModule[]): void {
    const { context } = this;
    const { trace } = context;
    for (const module of modules) {
      const { id: subject, label, location } = module;
      const step = trace.step('module-providers', `read ${label}`, { location, subject });
      trace.within(step, () => new ProviderReader(context, module).read());
    }
  }
}
