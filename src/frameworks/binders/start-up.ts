// Builds the report of a program that has been run to its end.
import { withVariables } from './problems/variables.js';
import { emptyReport, type Application, type Report } from '../../model/index.js';
import { reportMissingFiles, reportWrongCase } from '../loading/imports.js';
import { reportExceptions, reportUnknowns, withOneInstallWarning } from '../loading/warnings.js';
import type { Settings } from '../shared/engine.js';
import { checkBindings } from './checks/bindings.js';
import { checkLookUps } from './checks/look-ups.js';
import { Context } from './context.js';
import type { Loaded } from './engine.js';
import type { BinderMode } from './loader.js';
import { Reporter } from './problems/reporter.js';
import { removedBindings, unboundClasses, unreachedBindings } from './report/absent.js';
import { Description } from './report/description.js';
import { branchConditions, influenceOfVariables } from './report/conditions.js';

type Reload = (mode: BinderMode) => Loaded;

export function startUp(
  first: Loaded,
  application: Application,
  reload: Reload,
  settings: Settings,
): Report {
  const { faults, result } = first.loader;
  const stopsEarly = faults.isCutShort || result.earlyReads.some(({ failure }) => failure);
  // The second run confirms the fault without the assumptions, and goes on past it.
  const { loader, guess } = stopsEarly
    ? reload({ outcomes: faults.outcomes, eagerPackages: new Set() })
    : first;
  const context = new Context(loader, guess);
  const { project, evaluator, trace, containers } = context;
  const { fileCycles, assumptions } = loader.result;
  const explains = settings.purpose === 'explain';

  const latent = checkBindings(context);
  const description = new Description(context);
  const report: Report = {
    ...emptyReport(loader.binder.framework, application),
    compiler: project.compilerFor(first.file).summary,
    assumptions,
    fileCycles,
    unseen: description.unseen,
    configurationClasses: description.modules,
    beans: description.beans,
    absentBeans: removedBindings(context, description),
    steps: trace.steps,
  };
  report.autoConfiguration.disabled = 'the container has none';
  if (guess) {
    report.notes.push(
      `No entry file was found, so ${application.entry} stands in for it. Name one with --entry.`,
    );
  }
  const hasFaults = latent.length > 0 || loader.faults.hits.length > 0;
  if ((explains || settings.findsSwitches || hasFaults) && evaluator.environment.reads > 0) {
    const outcomes = new Map([...loader.faults.outcomes, ...faults.outcomes]);
    const reloaded = new Context(reload({ hidesVariables: true, outcomes }).loader, guess);
    const { variables, switches, conditions, absentBeans } = influenceOfVariables(
      context,
      reloaded,
      description,
    );
    report.environment.properties = variables;
    report.switches = switches;
    report.conditions = conditions;
    report.absentBeans.push(...absentBeans);
  }
  if (explains) {
    report.conditions.push(...branchConditions(context, description, report.conditions));
  }

  const reporter = new Reporter(context, description);
  reportWrongCase(context);
  reporter.reportHits();
  context.earlyReads.reportFatal();
  reportExceptions(context);
  context.unknowns.push(...containers.unknowns);
  if (!loader.faults.isCutShort) {
    reporter.reportLatent(latent);
    reporter.reportLookUps(checkLookUps(context));
  }
  reportUnknowns(context);
  reportMissingFiles(context);
  report.problems = withOneInstallWarning(context, trace.problems).map((each) =>
    withVariables(each, report),
  );
  // This runs files that start-up does not, which may change the containers. So it comes last.
  if (explains) {
    report.absentBeans.push(...unreachedBindings(context, report));
    report.absentBeans.push(...unboundClasses(context, report));
  }
  return report;
}
