import { groupBy, nearNames, SCHEMA_VERSION, shortestPath } from '../model/index.js';
import type {
  AbsentBean,
  Bean,
  ChainLink,
  ConditionOutcome,
  ConfigurationClass,
} from '../model/index.js';
import type { Dependency, Location, Problem, Report, Step, UnknownCause } from '../model/index.js';
import { Chains, type WayLine } from './chains.js';
import { knownNames, lookUp } from './names.js';
import { stepAt } from './steps.js';
import { whyNot, type Causes } from './why-not.js';

export type { WayLine } from './chains.js';
export type { Cause, Causes } from './why-not.js';

export type Moment = Pick<Step, 'index' | 'phase' | 'iteration' | 'round'>;

/** A bean that needs another: its own `id` and `name`, and its injection point. */
export type Dependent = Dependency;

/** How the application comes to something. */
export interface Ways {
  /** The shortest way, from the application down. */
  chain: ChainLink[];
  /** How many further ways there are. */
  otherChains: number;
  /** Set where ways through a ring may come on top of those. */
  mayHaveMoreChains?: boolean;
  /** With the option `all`: every way. */
  allChains?: WayLine[];
}

export interface PresentAnswer extends Ways {
  bean: Bean;
  registered?: Moment;
  conditions: ConditionOutcome[];
  /** What post-processors changed in its definition. */
  changes: { detail: string; location?: Location; step: number }[];
  /** The definitions that it overrides, and those that back off because of it. */
  replaces: AbsentBean[];
  neededBy: Dependent[];
  /** For a configuration class: the names of the beans that it brings. */
  declares: string[];
  /** NestJS: the injections that lead to a request-scoped provider, and so make this one such. */
  requestScope?: Dependency[];
}

export interface AbsentAnswer extends Causes {
  bean: AbsentBean;
  /** Whether another bean has its name. */
  isNameTaken: boolean;
  leftOut?: Moment;
  /** The way by which it would have come. */
  chain: ChainLink[];
}

/** A NestJS module. */
export interface ClassAnswer extends Ways {
  simpleName: string;
  imports: string[];
  importedBy: string[];
  declares: string[];
  unknown?: UnknownCause;
}

/** What `beans why --json` prints. */
export interface WhyAnswer {
  schemaVersion: typeof SCHEMA_VERSION;
  name: string;
  /** `possible` rests on an unknown. `not-found` means that nothing in sight has the name. */
  status: 'exists' | 'possible' | 'absent' | 'not-found';
  beans: PresentAnswer[];
  modules: ClassAnswer[];
  absent: AbsentAnswer[];
  suggestions: string[];
  /** The errors that keep the application from starting, whatever is said of the bean. */
  errors: number;
  /** For a name that is not there: the unknowns behind which it may still be. */
  unknowns: Problem[];
}

export interface WhyOptions {
  /** Gives every way to a bean, rather than only the shortest. */
  all?: boolean;
}

/** Why a bean exists, or why not. `name` is a bean name, an alias, a type or a module. */
export function why(report: Report, name: string, { all = false }: WhyOptions = {}): WhyAnswer {
  const answers = new Answers(report, all);
  const { present, absent } = lookUp(report, name);
  const modules = report.configurationClasses.filter(
    (each) => each.imports && each.simpleName === name,
  );
  const found = [...present, ...modules];
  const whenAbsent = absent.length > 0 ? 'absent' : 'not-found';
  const whenFound = found.some(({ unknown }) => !unknown) ? 'exists' : 'possible';
  const status = found.length > 0 ? whenFound : whenAbsent;
  return {
    schemaVersion: SCHEMA_VERSION,
    name,
    status,
    beans: present.map((bean) => answers.present(bean)),
    modules: modules.map((module) => answers.module(module)),
    absent: absent.map((bean) => answers.absent(bean)),
    suggestions: status === 'not-found' ? nearNames(name, knownNames(report)) : [],
    errors: report.problems.filter(({ severity, raised }) => severity === 'error' && !raised)
      .length,
    unknowns: found.length > 0 ? [] : report.problems.filter(({ code }) => code === 'unknown'),
  };
}

class Answers {
  private readonly chains: Chains;
  private readonly classes: Map<string, ConfigurationClass>;
  private readonly beans: Map<string, Bean>;
  private readonly needs: Map<string, (Dependency & { from: string; to: string })[]>;
  private readonly dependents: Map<string, { bean: Bean; dependency: Dependency }[]>;
  private readonly declared: Map<string | undefined, Bean[]>;

  constructor(
    private readonly report: Report,
    private readonly all: boolean,
  ) {
    const { beans, configurationClasses } = report;
    const injections = beans.flatMap((bean) =>
      bean.dependencies.map((dependency) => ({ bean, dependency })),
    );
    this.chains = new Chains(report);
    this.classes = new Map(configurationClasses.map((each) => [each.id, each]));
    this.beans = new Map(beans.map((bean) => [bean.id, bean]));
    this.needs = groupBy(
      injections.map(({ bean, dependency }) => ({
        ...dependency,
        from: bean.id,
        to: dependency.id,
      })),
      ({ from }) => from,
    );
    this.dependents = groupBy(injections, ({ dependency }) => dependency.id);
    this.declared = groupBy(beans, ({ origin }) => origin.from);
  }

  present(bean: Bean): PresentAnswer {
    const { id, className = '', origin } = bean;
    const isReached = ['application', 'scan', 'import', 'auto-configuration'].includes(origin.kind);
    const own = this.classes.get(className);
    return {
      bean,
      registered: this.momentOf(bean.step),
      ...(own && isReached ? this.waysTo(own.id, []) : this.waysTo(origin.from, origin.links)),
      conditions: this.conditionsOf(bean, own),
      changes: this.changesOf(bean),
      replaces: this.report.absentBeans.filter((absent) => givesWayTo(absent, bean)),
      neededBy: (this.dependents.get(id) ?? []).map(({ bean: other, dependency }) => ({
        ...dependency,
        id: other.id,
        name: other.name,
        module: other.module,
      })),
      declares: own ? this.declaredBy(own.id) : [],
      requestScope: this.requestScopeOf(bean),
    };
  }

  module({ id, simpleName, imports = [], importChains, unknown }: ConfigurationClass): ClassAnswer {
    const importers = importChains.flatMap(
      ({ from = '' }) => this.classes.get(from)?.simpleName ?? [],
    );
    return {
      simpleName,
      ...this.waysTo(id, []),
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

  private waysTo(id: string | undefined, last: ChainLink[]): Ways {
    const { chains } = this;
    return {
      chain: chains.complete({ from: id, links: last }),
      otherChains: Math.max(0, chains.countTo(id) - 1),
      mayHaveMoreChains: chains.isUndercounted(id) || undefined,
      allChains: this.all ? chains.treeTo(id, last) : undefined,
    };
  }

  private declaredBy(id: string): string[] {
    return (this.declared.get(id) ?? []).map(({ name }) => name);
  }

  private momentOf(index: number): Moment | undefined {
    const step = stepAt(this.report, index);
    return step && { index, phase: step.phase, iteration: step.iteration, round: step.round };
  }

  /** Those on its class and its method, and in NestJS the branches that list it or its module. */
  private conditionsOf(
    { name, type, module, beanMethod, origin }: Bean,
    own: ConfigurationClass | undefined,
  ): ConditionOutcome[] {
    const { conditions } = this.report;
    const declaring = own ?? (beanMethod && this.classes.get(origin.from ?? ''));
    const outcomes = module
      ? conditions.filter(
          ({ target, outcome }) => outcome !== 'no-match' && [name, type, module].includes(target),
        )
      : (declaring?.conditions ?? [])
          .flatMap((position) => conditions[position] ?? [])
          .filter(({ target }) => !target.includes('#') || target.endsWith(`#${beanMethod?.name}`));
    return [
      ...new Map(outcomes.map((each) => [`${each.target} ${each.condition}`, each])).values(),
    ];
  }

  private changesOf({ id, step }: Bean): PresentAnswer['changes'] {
    return this.report.steps
      .slice(step)
      .flatMap(({ effects, location, index }) =>
        effects.flatMap(({ bean, detail }) =>
          bean === id && detail ? [{ detail, location, step: index }] : [],
        ),
      );
  }

  private requestScopeOf({ id, module }: Bean): Dependency[] | undefined {
    if (module === undefined) return undefined;
    const isPerRequest = (each: string): boolean => {
      const bean = this.beans.get(each);
      return bean?.scope === 'request' || bean?.injectsRequest === true;
    };
    return shortestPath(this.needs, id, isPerRequest)?.map(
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

function givesWayTo(absent: AbsentBean, { name, module }: Bean): boolean {
  if (absent.kind === 'overridden' || absent.kind === 'refused') {
    return absent.name === name && absent.module === module;
  }
  const facts = absent.leftOutWith ? [] : (absent.condition?.facts ?? []);
  return facts.some(({ kind, bean }) => kind === 'bean-found' && bean === name);
}
