import { frameworkOf, type Framework } from '../frameworks/index.js';
import { groupBy, nearNames, SCHEMA_VERSION, shortestPath, stepAt } from '../model/index.js';
import type {
  AbsentBean,
  Bean,
  ChainLink,
  ConditionOutcome,
  ConfigurationClass,
  Dependency,
  Report,
} from '../model/index.js';
import { Chains } from './chains.js';
import { knownNames, lookUp, modulesOf } from './names.js';
import { whyNot } from './why-not.js';
import type {
  AbsentAnswer,
  ClassAnswer,
  Moment,
  PresentAnswer,
  Ways,
  WhyAnswer,
  WhyOptions,
} from './why.js';

/** Indexes a report once, to answer any number of `why` queries. */
export class Answers {
  readonly chains: Chains;
  readonly classes: Map<string, ConfigurationClass>;
  readonly beans: Map<string, Bean>;
  private readonly framework: Framework;
  private readonly dependencyEdges: Map<string, (Dependency & { from: string; to: string })[]>;
  private readonly dependents: Map<string, { bean: Bean; dependency: Dependency }[]>;
  private readonly changes: Map<string, PresentAnswer['changes']>;
  private readonly declared: Map<string | undefined, Bean[]>;

  constructor(private readonly report: Report) {
    const { beans, configurationClasses } = report;
    const injections = beans.flatMap((bean) =>
      bean.dependencies.map((dependency) => ({ bean, dependency })),
    );
    this.framework = frameworkOf(report);
    this.chains = new Chains(report);
    this.classes = new Map(configurationClasses.map((each) => [each.id, each]));
    this.beans = new Map(beans.map((bean) => [bean.id, bean]));
    this.dependencyEdges = groupBy(
      injections.map(({ bean, dependency }) => ({
        ...dependency,
        from: bean.id,
        to: dependency.id,
      })),
      ({ from }) => from,
    );
    this.dependents = groupBy(injections, ({ dependency }) => dependency.id);
    this.changes = groupBy(
      report.steps.flatMap(({ effects, location, index: step }) =>
        effects.flatMap(({ bean, detail }) => (detail ? [{ bean, detail, location, step }] : [])),
      ),
      ({ bean }) => bean,
    );
    this.declared = groupBy(beans, ({ origin }) => origin.from);
  }

  why(name: string, { all = false }: WhyOptions = {}): WhyAnswer {
    const { report } = this;
    const { present, absent } = lookUp(report, name);
    const modules = modulesOf(report).filter(({ simpleName }) => simpleName === name);
    const events = (report.events ?? []).filter((event) => event.name === name);
    const found: { unknown?: unknown }[] = [...present, ...modules, ...events.map(() => ({}))];
    const whenNamed = absent.some(({ unknown }) => unknown) ? 'unknown' : 'absent';
    const whenAbsent = absent.length > 0 ? whenNamed : 'not-found';
    const whenFound = found.some(({ unknown }) => !unknown) ? 'exists' : 'possible';
    const status = found.length > 0 ? whenFound : whenAbsent;
    return {
      schemaVersion: SCHEMA_VERSION,
      name,
      status,
      beans: present.map((bean) => this.present(bean, all)),
      modules: modules.map((module) => this.module(module, all)),
      // An event is not meant to be a bean.
      absent: (events.length > 0 ? [] : absent).map((bean) => this.absent(bean)),
      events: events.length > 0 ? events : undefined,
      suggestions: status === 'not-found' ? nearNames(name, knownNames(report)) : [],
      errors: report.problems.filter(({ severity, raised }) => severity === 'error' && !raised)
        .length,
      unknowns: found.length > 0 ? [] : report.problems.filter(({ code }) => code === 'unknown'),
    };
  }

  /** The configuration class that is this bean itself, if start-up reached it as a class. */
  classOf({ className = '', origin }: Bean): ConfigurationClass | undefined {
    const isReached = ['application', 'scan', 'import', 'auto-configuration'].includes(origin.kind);
    return isReached ? this.classes.get(className) : undefined;
  }

  present(bean: Bean, all = false): PresentAnswer {
    const { id, className = '', origin } = bean;
    const reached = this.classOf(bean);
    const own = this.classes.get(className);
    return {
      bean,
      registered: this.momentOf(bean.step),
      ...(reached ? this.waysTo(reached.id, [], all) : this.waysTo(origin.from, origin.links, all)),
      conditions: this.conditionsOf(bean),
      changes: this.changesOf(bean),
      replaces: this.report.absentBeans.filter((absent) => isReplacedBy(absent, bean)),
      neededBy: (this.dependents.get(id) ?? [])
        .map(({ bean: other, dependency }): Dependency => ({
          ...dependency,
          id: other.id,
          name: other.name,
          module: other.module,
          moduleCall: other.moduleCall,
        }))
        .concat(bean.lookUps ?? []),
      declares: own ? this.declaredBy(own.id) : [],
      requestScope: this.requestScopeOf(bean),
    };
  }

  module(
    { id, simpleName, call, imports = [], importChains, unknown }: ConfigurationClass,
    all = false,
  ): ClassAnswer {
    const importers = importChains.flatMap(
      ({ from = '' }) => this.classes.get(from)?.simpleName ?? [],
    );
    return {
      simpleName,
      call,
      ...this.waysTo(id, [], all),
      imports,
      importedBy: [...new Set(importers)],
      declares: this.declaredBy(id),
      unknown,
    };
  }

  absent(bean: AbsentBean): AbsentAnswer {
    const isNameTaken = this.report.beans.some(({ name }) => name === bean.name);
    return {
      bean,
      isNameTaken,
      leftOut: this.momentOf(bean.step),
      chain: this.chains.complete(bean.origin),
      ...whyNot(this.report, bean),
    };
  }

  private waysTo(id: string | undefined, last: ChainLink[], all: boolean): Ways {
    const { chains } = this;
    return {
      chain: chains.complete({ from: id, links: last }),
      otherChains: Math.max(0, chains.countTo(id) - 1),
      mayHaveMoreChains: chains.isUndercounted(id) || undefined,
      allChains: all ? chains.treeTo(id, last) : undefined,
    };
  }

  private declaredBy(id: string): string[] {
    return (this.declared.get(id) ?? []).map(({ name }) => name);
  }

  private momentOf(index: number): Moment | undefined {
    const step = stepAt(this.report, index);
    return step && { index, phase: step.phase, iteration: step.iteration, round: step.round };
  }

  /** A condition may be evaluated several times. Only its last outcome is returned. */
  private conditionsOf(bean: Bean): ConditionOutcome[] {
    const outcomes = this.framework.conditionsOf(bean, this.report, this.classes);
    return [
      ...new Map(outcomes.map((each) => [`${each.target} ${each.condition}`, each])).values(),
    ];
  }

  private changesOf({ id, step: registered }: Bean): PresentAnswer['changes'] {
    return (this.changes.get(id) ?? [])
      .filter(({ step }) => step > registered)
      .map(({ detail, location, step }) => ({ detail, location, step }));
  }

  private requestScopeOf({ id }: Bean): Dependency[] | undefined {
    if (!this.framework.capabilities.requestScope) return undefined;
    const isPerRequest = (each: string): boolean => {
      const bean = this.beans.get(each);
      return bean?.scope === 'request' || bean?.injectsRequest === true;
    };
    return shortestPath(this.dependencyEdges, id, isPerRequest)?.map(
      ({ id: next, name, module: owner, via, location }) => ({
        id: next,
        name,
        module: owner,
        via,
        location,
      }),
    );
  }
}

function isReplacedBy(absent: AbsentBean, { name, module }: Bean): boolean {
  if (absent.kind === 'overridden' || absent.kind === 'refused') {
    return absent.name === name && absent.module === module;
  }
  const facts = absent.leftOutWith ? [] : (absent.condition?.facts ?? []);
  return facts.some(({ kind, bean }) => kind === 'bean-found' && bean === name);
}
