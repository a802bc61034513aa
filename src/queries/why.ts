import { nearNames, SCHEMA_VERSION, withoutPath } from '../model/index.js';
import type { AbsentBean, Bean, ChainLink, ConditionOutcome, Location } from '../model/index.js';
import type { Problem, Report, Step, UnknownCause } from '../model/index.js';
import { chainResolver } from './chains.js';
import { stepAt } from './steps.js';

export type Moment = Pick<Step, 'index' | 'phase' | 'iteration' | 'round'>;

export interface Dependent {
  id: string;
  name: string;
  module?: string;
  via: string;
  location?: Location;
}

export interface PresentAnswer {
  bean: Bean;
  registered?: Moment;
  /** From the application down to the bean. */
  chain: ChainLink[];
  /** How many further ways lead to its class or module. */
  otherChains: number;
  conditions: ConditionOutcome[];
  /** What post-processors changed in its definition. */
  changes: { detail: string; location?: Location; step: number }[];
  neededBy: Dependent[];
}

export interface AbsentAnswer {
  bean: AbsentBean;
  leftOut?: Moment;
  chain: ChainLink[];
}

/** A module, or a configuration class that is no bean. */
export interface ClassAnswer {
  simpleName: string;
  chain: ChainLink[];
  otherChains: number;
  unknown?: UnknownCause;
}

/** What `beans why --json` prints. */
export interface WhyAnswer {
  schemaVersion: typeof SCHEMA_VERSION;
  name: string;
  /** `possible` rests on an unknown. `not-found` means that start-up never met the name. */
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

/** Why a bean exists, or why not. `name` is a bean name, an alias or a class name. */
export function why(report: Report, name: string): WhyAnswer {
  const chainOf = chainResolver(report);
  const byName = report.beans.filter((bean) =>
    [bean.id, bean.name, ...bean.aliases].includes(name),
  );
  const hasClass = (bean: Bean): boolean =>
    [bean.type, bean.className, withoutPath(bean.name)].includes(name);
  const present = byName.length > 0 ? byName : report.beans.filter(hasClass);
  const beans = present.map((bean) => presentAnswer(report, bean, chainOf(bean.origin)));
  const modules = report.configurationClasses
    .filter((each) => each.imports && each.simpleName === name)
    .map(({ simpleName, importChains: [first = { links: [] }, ...others], unknown }) => ({
      simpleName,
      chain: chainOf(first),
      otherChains: others.length,
      unknown,
    }));
  const absent = absentBeans(report, name, present).map((bean) => ({
    bean,
    leftOut: momentOf(report, bean.step),
    chain: chainOf(bean.origin),
  }));

  const found = [...present, ...modules];
  const whenAbsent = absent.length > 0 ? 'absent' : 'not-found';
  const whenFound = found.some(({ unknown }) => !unknown) ? 'exists' : 'possible';
  const status = found.length > 0 ? whenFound : whenAbsent;
  return {
    schemaVersion: SCHEMA_VERSION,
    name,
    status,
    beans,
    modules,
    absent,
    suggestions: status === 'not-found' ? nearNames(name, knownNames(report)) : [],
    errors: report.problems.filter(({ severity }) => severity === 'error').length,
    unknowns: found.length > 0 ? [] : report.problems.filter(({ code }) => code === 'unknown'),
  };
}

function momentOf(report: Report, index: number): Moment | undefined {
  const step = stepAt(report, index);
  return step && { index, phase: step.phase, iteration: step.iteration, round: step.round };
}

function presentAnswer(report: Report, bean: Bean, chain: ChainLink[]): PresentAnswer {
  const ownClass = report.configurationClasses.find(({ id }) => id === bean.className);
  const declaring =
    ownClass ?? report.configurationClasses.find(({ id }) => id === bean.origin.from);
  const hasChains =
    ownClass !== undefined || bean.module !== undefined || bean.origin.kind === 'bean-method';
  const method = /^@Bean (.*)\(\)$/.exec(bean.origin.links.at(-1)?.label ?? '')?.[1];
  const isOwn = ({ target }: ConditionOutcome): boolean =>
    target.includes('#')
      ? target.endsWith(`#${method}`)
      : ownClass !== undefined || method !== undefined;
  const outcomes = (declaring?.conditions ?? []).flatMap(
    (position) => report.conditions[position] ?? [],
  );
  const latest = new Map(
    outcomes.filter(isOwn).map((each) => [`${each.target} ${each.condition}`, each]),
  );
  return {
    bean,
    registered: momentOf(report, bean.step),
    chain,
    otherChains: hasChains && declaring ? declaring.importChains.length - 1 : 0,
    conditions: [...latest.values()],
    changes: report.steps
      .slice(bean.step)
      .flatMap(({ effects, location, index }) =>
        effects.flatMap(({ bean: id, detail }) =>
          id === bean.id && detail ? [{ detail, location, step: index }] : [],
        ),
      ),
    neededBy: report.beans.flatMap(({ id, name, module, dependencies }) =>
      dependencies
        .filter((each) => each.id === bean.id)
        .map(({ via, location }) => ({ id, name, module, via, location })),
    ),
  };
}

function absentBeans(report: Report, name: string, present: Bean[]): AbsentBean[] {
  const recorded = report.absentBeans.filter((bean) =>
    [bean.name, withoutPath(bean.name), bean.type].includes(name),
  );
  // A class that one way leaves out and another brings in is simply there.
  const place = (bean: Bean | AbsentBean): string => JSON.stringify(bean.origin.links.at(-1));
  const presentPlaces = new Set(present.map(place));
  const absent = recorded.filter((bean) => !presentPlaces.has(place(bean)));
  if (absent.length > 0 || present.length > 0) return absent;
  return report.scans.flatMap(({ classes, declaredBy, folder, location, step }) =>
    classes
      .filter(
        ({ simpleName, className }) =>
          className === name || simpleName.toLowerCase() === name.toLowerCase(),
      )
      .filter(({ accepted, component }) => !accepted && !component)
      .map(({ simpleName, reason, location: declared }): AbsentBean => {
        const links = [
          { label: `${declaredBy} scans ${folder}`, location },
          { label: simpleName, location: declared },
        ];
        const origin = { kind: 'scan' as const, links };
        return {
          name: simpleName,
          type: simpleName,
          kind: 'scan-filter',
          reason,
          location: declared,
          origin,
          step,
        };
      }),
  );
}

function knownNames(report: Report): string[] {
  const names = [
    ...report.beans.flatMap((bean) => [withoutPath(bean.name), ...bean.aliases, bean.type]),
    ...report.absentBeans.map((bean) => withoutPath(bean.name)),
    ...report.configurationClasses.map(({ simpleName }) => simpleName),
  ];
  // A bean and its class mostly differ only in the first letter.
  return [
    ...new Map(names.toReversed().map((each) => [each.toLowerCase(), each])).values(),
  ].reverse();
}
