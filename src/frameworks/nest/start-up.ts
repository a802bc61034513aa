// `NestFactory.create()`: scanning, global binding and resolution.
import { ObjectValue } from '../../evaluator/index.js';
import { emptyReport } from '../../model/index.js';
import type { Application, Report, StepKind, UnknownCause } from '../../model/index.js';
import { asUnconfirmed, confirmationMode } from './confirmation.js';
import { Context } from './context.js';
import { addInjectables } from './scanning/enhancers.js';
import { reportInvalidKeys, reportMissingFiles } from './loading/failures.js';
import { reportWrongCase } from './loading/import-case.js';
import { checkControllers } from './scanning/controllers.js';
import { undecoratedClassOf } from './injection/injection-points.js';
import { resolveDependencies } from './injection/injector.js';
import type { Start } from './loading/factory.js';
import type { Loader, LoadMode } from './loading/loader.js';
import { ProviderReader } from './scanning/providers.js';
import { ModuleScanner } from './scanning/scanner.js';
import { describeBean, describeModule } from './report/describe.js';
import { unreached } from './report/unreached.js';
import { influenceOfVariables } from './report/variables.js';
import {
  reportExceptions,
  reportUnknowns,
  unseenEntries,
  withOneInstallWarning,
} from './report/warnings.js';

/** An application whose files have been loaded. */
export interface Loaded {
  loader: Loader;
  start: Start;
  /** Set when its files were not loaded from its own entry file. */
  loadOrderUncertainty?: UnknownCause;
}

/** Loads the same application again in another mode. */
export type Reload = (mode: LoadMode) => Loaded | undefined;

/** Replays start-up and builds the report. With `explains`, it also says what is absent, and why. */
export function startUp(
  loaded: Loaded,
  application: Application,
  reload: Reload,
  explains: boolean,
): Report {
  const context = resolve(loaded);
  const mode = confirmationMode(context);
  const confirming = mode && reload(mode);
  if (confirming) return startUp(confirming, application, reload, explains);

  const { trace, modules, evaluator, loader, project } = context;
  const { fileCycles, assumptions } = loader.result;
  const problems = withOneInstallWarning(context, trace.problems);
  const unseen = unseenEntries(context);
  const report = emptyReport('nest', application);
  report.autoConfiguration.disabled = 'NestJS has none';
  const readsVariables = explains && evaluator.environment.reads > 0;
  const reloaded = readsVariables ? reload({ hidesVariables: true }) : undefined;
  if (reloaded) {
    const { variables, conditions, absentBeans } = influenceOfVariables(context, scan(reloaded));
    Object.assign(report, { conditions, absentBeans });
    report.environment.properties = variables;
  }
  const unknown = unseen.find(({ list }) => list !== 'exports')?.unknown;
  const unused = explains ? unreached(context, report.absentBeans) : [];
  const instantiated = modules.flatMap((module) => [
    ...module.beans,
    ...module.injectables.values(),
  ]);
  return {
    ...report,
    compiler: project.compilerFor(`${project.root}/index.ts`).summary,
    assumptions,
    unseen,
    fileCycles,
    absentBeans: [
      ...context.overridden,
      ...report.absentBeans,
      ...unused.map((bean) => ({ ...bean, unknown })),
    ],
    undecoratedClasses: instantiated.flatMap((provider) => undecoratedClassOf(context, provider)),
    configurationClasses: modules.map((module) => describeModule(module, report)),
    beans: modules.flatMap((module) =>
      module.beans.map((provider) => describeBean(context, provider)),
    ),
    problems: mode ? problems.map(asUnconfirmed) : problems,
    steps: trace.steps,
  };
}

function resolve(loaded: Loaded): Context {
  const context = scan(loaded);
  const { trace, modules } = context;
  const servesHttp = loaded.start.method === 'create';
  trace.within(
    trace.step('resolution', 'resolve the dependencies', { phase: 'resolution' }),
    () => {
      reportWrongCase(context);
      reportInvalidKeys(context);
      for (const module of modules) {
        addInjectables(context, module, servesHttp);
        if (servesHttp) checkControllers(context, module);
      }
      resolveDependencies(context);
      context.earlyReads.reportFatal();
      reportExceptions(context);
      reportUnknowns(context);
      reportMissingFiles(context);
    },
  );
  return context;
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
      const { id: subject, label, location } = module;
      const step = trace.step('module-providers', `read ${label}`, { location, subject });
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
