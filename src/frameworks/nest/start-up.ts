// `NestFactory.create()`: scanning, global binding and resolution.
import { ClassValue, ObjectValue } from '../../evaluator/index.js';
import { emptyReport } from '../../model/index.js';
import type {
  Application,
  Bean,
  ConfigurationClass,
  Report,
  StepKind,
  UnknownCause,
} from '../../model/index.js';
import { Context } from './context.js';
import { addInjectables } from './scanning/enhancers.js';
import { fileCycles } from './loading/file-cycles.js';
import type { NestModule, Provider } from './graph.js';
import { undecoratedClassOf } from './injection/injection-points.js';
import { resolveDependencies } from './injection/injector.js';
import type { Loader, Start } from './loading/loader.js';
import { ProviderReader } from './scanning/providers.js';
import { ModuleScanner } from './scanning/scanner.js';
import { isAnonymous } from './tokens.js';
import { unreached } from './report/unreached.js';
import { influenceOfVariables } from './report/variables.js';
import { reportExceptions, reportUnknowns } from './report/warnings.js';

/** An application whose files have been loaded. */
export interface Loaded {
  loader: Loader;
  start: Start;
  /** Set when its files were not loaded from its own entry file. */
  loadOrderUncertainty?: UnknownCause;
}

/**
 * Replays start-up and builds the report. `reload` loads the application again with its environment
 * variables unknown. It is passed only when the purpose is `explain`.
 */
export function startUp(
  loaded: Loaded,
  application: Application,
  reload: (() => Loaded | undefined) | undefined,
): Report {
  const context = scan(loaded);
  const { trace, modules, evaluator, project } = context;
  const report = emptyReport('nest', application);
  // Collect these first: diagnosing a missing dependency can load files that start-up never does.
  report.fileCycles = fileCycles(context);
  trace.within(
    trace.step('resolution', 'resolve the dependencies', { phase: 'resolution' }),
    () => {
      for (const module of modules) {
        addInjectables(context, module, loaded.start.method === 'create');
      }
      resolveDependencies(context);
      context.earlyReads.reportFatal();
      reportExceptions(context);
      reportUnknowns(context);
    },
  );

  report.autoConfiguration.disabled = 'NestJS has none';
  const reloaded = evaluator.environment.reads > 0 ? reload?.() : undefined;
  if (reloaded) {
    const { variables, conditions, absentBeans } = influenceOfVariables(context, scan(reloaded));
    Object.assign(report, { conditions, absentBeans });
    report.environment.properties = variables;
  }
  const unusedModules = reload
    ? project.withoutReporting(() => unreached(context, report.absentBeans))
    : [];
  const instantiated = modules.flatMap((module) => [
    ...module.beans,
    ...module.injectables.values(),
  ]);
  return {
    ...report,
    absentBeans: [...context.overridden, ...report.absentBeans, ...unusedModules],
    undecoratedClasses: instantiated.flatMap((provider) => undecoratedClassOf(context, provider)),
    configurationClasses: modules.map((module) => describeModule(module, report)),
    beans: modules.flatMap((module) =>
      module.beans.map((provider) => describeBean(context, provider)),
    ),
    problems: trace.problems,
    steps: trace.steps,
  };
}

function scan({ loader, start, loadOrderUncertainty }: Loaded): Context {
  const context = new Context(loader, loadOrderUncertainty);
  const { trace, modules, evaluator, behaviour } = context;
  const usesDeepHash = start.options.some(
    (options) =>
      options instanceof ObjectValue &&
      evaluator.get(options, 'moduleIdGeneratorAlgorithm') === 'deep-hash',
  );
  const phase = (kind: StepKind, heading: string, work: () => void): void =>
    trace.within(trace.step(kind, heading, { phase: 'modules' }), work);
  phase('modules', 'scan for modules', () => {
    new ModuleScanner(context, behaviour.comparesModulesByValue || usesDeepHash).scan(
      start.root,
      start.location,
    );
  });
  phase('providers', 'read providers, controllers and exports', () => {
    for (const module of modules) {
      const { id: subject, name, location } = module;
      const step = trace.step('module-providers', `read ${name}`, { location, subject });
      trace.within(step, () => new ProviderReader(context, module).read());
    }
  });
  phase('globals', 'bind the global modules', () => {
    for (const { id: subject, isGlobal, name, location } of modules) {
      if (isGlobal) trace.step('global', `bind ${name} to every module`, { location, subject });
    }
  });
  return context;
}

function describeModule(module: NestModule, { conditions }: Report): ConfigurationClass {
  const { id, name, location, step, unknown } = module;
  const chains = module.importedBy.map((edge) => ({
    from: edge.from.id,
    links: [{ label: edge.isForward ? `forwardRef → ${name}` : name, location: edge.location }],
    forwardRef: edge.isForward || undefined,
    unknown: edge.uncertainty,
  }));
  return {
    id,
    simpleName: name,
    mode: null,
    location,
    importChains: module.isRoot ? [{ links: [{ label: name, location }] }, ...chains] : chains,
    imports: module.imports.map((edge) => edge.module.name),
    conditions: conditions.flatMap(({ target }, position) => (target === name ? [position] : [])),
    infrastructure: false,
    step,
    unknown,
  };
}

function describeBean(context: Context, provider: Provider): Bean {
  const { id, name, module, scope, role, form, location, step, token } = provider;
  const [instantiated] = provider.classes
    .map(({ value }) => value)
    .filter((value) => value instanceof ObjectValue);
  const type = instantiated ? context.nameOf(instantiated) : name;
  const how = {
    class: type === name ? '' : ` (useClass ${type})`,
    value: ' (useValue)',
    factory: ' (useFactory)',
    alias: ' (useExisting)',
  };
  return {
    id,
    name,
    module: module.name,
    type,
    supertypes:
      instantiated instanceof ClassValue
        ? instantiated.lineage.slice(1).map((each) => each.name)
        : [],
    form,
    injectsRequest: provider.injections.some(({ point }) => point.token === 'REQUEST') || undefined,
    scope,
    lazy: false,
    primary: false,
    aliases: [],
    infrastructure: false,
    library:
      !context.isOwnClass(instantiated) &&
      !(context.isOwn(module.location) && context.isOwn(location)),
    anonymous: isAnonymous(context.evaluator, token),
    location: context.evaluator.locate(instantiated) ?? location,
    origin: {
      kind: role === 'controller' ? role : 'provider',
      from: module.id,
      links: [{ label: `${role}s: ${name}${how[form]}`, location }],
    },
    step,
    dependencies: provider.injections.flatMap(({ provider: found, point, uncertainty, choice }) =>
      found
        ? [
            {
              id: found.id,
              name: found.name,
              module: found.module.name,
              via: point.via,
              location: point.location,
              ...choice,
              forwardRef: point.isForward || undefined,
              unknown: uncertainty,
            },
          ]
        : [],
    ),
    unknown: provider.uncertainty ?? module.unknown,
  };
}
