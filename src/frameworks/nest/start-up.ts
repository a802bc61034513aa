// `NestFactory.create()`: scanning, global binding and resolution.
import { emptyReport } from '../../model/index.js';
import type { Application, Report, UnknownCause } from '../../model/index.js';
import type { Settings } from '../shared/engine.js';
import { asUnconfirmed, confirmationMode } from './confirmation.js';
import { Container } from './container.js';
import { Context } from './context.js';
import type { NestModule } from './graph.js';
import { undecoratedClassOf } from './injection/injection-points.js';
import type { Start } from './loading/factory.js';
import { reportInvalidKeys } from './loading/failures.js';
import { reportMissingFiles, reportWrongCase } from '../loading/imports.js';
import type { Loader } from './loading/loader.js';
import type { LoadMode } from '../loading/program-loader.js';
import { checkLookUps } from './look-ups/application.js';
import { describeBean, describeModule } from './report/describe.js';
import { loadedLater, unreached } from './report/unreached.js';
import { unregistered } from './report/unregistered.js';
import { unseenEntries } from './report/unseen.js';
import { influenceOfVariables } from './report/variables.js';
import { reportExceptions, reportUnknowns, withOneInstallWarning } from '../loading/warnings.js';

/** An application whose files have been loaded. */
export interface Loaded {
  loader: Loader;
  start: Start;
  /** Set when its files were not loaded from its own entry file. */
  loadOrderUncertainty?: UnknownCause;
}

/** Loads the same application again in another mode. */
export type Reload = (mode: LoadMode) => Loaded | undefined;

/** Replays start-up and builds the report. For `explain`, it also says what is absent, and why. */
export function startUp(
  loaded: Loaded,
  application: Application,
  reload: Reload,
  settings: Settings,
): Report {
  const explains = settings.purpose === 'explain';
  const { context, lazy } = resolve(loaded);
  const mode = confirmationMode(context, context.trace.problems);
  const confirming = mode && reload(mode);
  if (confirming) return startUp(confirming, application, reload, settings);

  const { trace, modules, evaluator, loader, project } = context;
  const { fileCycles, assumptions } = loader.result;
  const problems = [...withOneInstallWarning(context, trace.problems)];
  const unseen = unseenEntries(context);
  const report = emptyReport('nest', application);
  report.autoConfiguration.disabled = 'NestJS has none';
  const readsVariables = (explains || settings.findsSwitches) && evaluator.environment.reads > 0;
  const reloaded = readsVariables ? reload({ hidesVariables: true }) : undefined;
  if (reloaded) {
    const { variables, ...influence } = influenceOfVariables(context, scan(reloaded).context);
    Object.assign(report, influence);
    report.environment.properties = variables;
  }
  const unknown = unseen.find(({ list }) => list !== 'exports')?.unknown;
  report.absentBeans.push(...lazy.flatMap(loadedLater));
  const unused = explains ? unreached(context, report.absentBeans) : [];
  // A class that is in no module is often the cause of an error, which already says so.
  if (problems.every(({ severity }) => severity !== 'error')) {
    problems.push(...unregistered(context));
  }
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
    undecoratedClasses: context.instantiated.flatMap((provider) =>
      undecoratedClassOf(context, provider),
    ),
    configurationClasses: modules.map((module) => describeModule(module, report)),
    beans: modules.flatMap((module) =>
      module.beans.map((provider) => describeBean(context, provider)),
    ),
    problems: mode ? problems.map(asUnconfirmed) : problems,
    steps: trace.steps,
  };
}

function resolve(loaded: Loaded): { context: Context; lazy: NestModule[] } {
  const container = scan(loaded);
  const { context } = container;
  const { trace } = context;
  const step = trace.step('resolution', 'resolve the dependencies', { phase: 'resolution' });
  return trace.within(step, () => {
    reportWrongCase(context);
    reportInvalidKeys(context);
    container.addInjectables();
    if (loaded.start.method === 'create') container.addRoutes();
    container.injector.resolve();
    context.earlyReads.reportFatal();
    reportExceptions(context);
    const lazy = checkLookUps(container, loaded.start);
    reportUnknowns(context);
    reportMissingFiles(context);
    return { context, lazy };
  });
}

function scan({ loader, start, loadOrderUncertainty }: Loaded): Container {
  const container = new Container(new Context(loader, loadOrderUncertainty), {
    given: start.options,
  });
  container.scan(start.root, start.location);
  return container;
}
