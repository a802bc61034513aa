// Compares two reports.
import { beanName, groupBy, SCHEMA_VERSION } from '../model/index.js';
import type { Bean, ConditionOutcome, Location, Problem, Report } from '../model/index.js';
import { applyBaseline, findingOf } from './baseline.js';

export interface BeanRef {
  name: string;
  module?: string;
  moduleCall?: string;
  type: string;
  location?: Location;
}

export interface Arrival extends BeanRef {
  /** Why the bean is absent from the other report, if that report records a reason. */
  reason?: string;
  /** Set if the bean is uncertain in the report that has it. */
  possible?: boolean;
}

export interface Change extends BeanRef {
  /** An injection point, or one of `type`, `scope`, `lazy` and `primary`. */
  what: string;
  before: string[];
  after: string[];
}

export interface Flip extends Pick<ConditionOutcome, 'target' | 'condition' | 'location'> {
  before: Pick<ConditionOutcome, 'outcome' | 'evidence'>;
  after: Pick<ConditionOutcome, 'outcome' | 'evidence'>;
}

/** What `beans diff --json` prints. */
export interface Difference {
  schemaVersion: typeof SCHEMA_VERSION;
  /** The display names of the two reports. */
  before: string;
  after: string;
  added: Arrival[];
  removed: Arrival[];
  rewired: Change[];
  changed: Change[];
  conditions: Flip[];
  /** The errors and warnings that only the `after` report has. */
  newProblems: Problem[];
}

export function diff(
  before: Report,
  after: Report,
  names: Pick<Difference, 'before' | 'after'>,
): Difference {
  const { pairs, removed, added } = match(before.beans, after.beans);
  const counted = ({ problems }: Report): Problem[] =>
    problems.filter(({ severity }) => severity !== 'info');
  return {
    schemaVersion: SCHEMA_VERSION,
    ...names,
    added: arrivals(added, before),
    removed: arrivals(removed, after),
    rewired: pairs.flatMap(([old, current]) => changes(current, wiringOf(old), wiringOf(current))),
    changed: pairs.flatMap(([old, current]) => changes(current, traitsOf(old), traitsOf(current))),
    conditions: flips(before.conditions, after.conditions),
    newProblems: applyBaseline(counted(after), counted(before).map(findingOf)).fresh,
  };
}

const refOf = ({ name, module, moduleCall, type, location }: Bean): BeanRef => ({
  name,
  module,
  moduleCall,
  type,
  location,
});

/**
 * An imported class's bean name includes its path. The key omits it, so a moved class still
 * matches.
 */
const keyOf = ({ name, module }: Pick<Bean, 'name' | 'module'>): string =>
  JSON.stringify([beanName({ name, module }), module]);

/** Pairs beans by name and module. Beans with the same type and dependencies are paired first. */
function match(
  before: Bean[],
  after: Bean[],
): { pairs: [Bean, Bean][]; removed: Bean[]; added: Bean[] } {
  const exactKeyOf = (bean: Bean): string =>
    JSON.stringify([keyOf(bean), bean.type, [...wiringOf(bean)]]);
  const pairs: [Bean, Bean][] = [];
  let [removed, added] = [before, after];
  for (const key of [exactKeyOf, keyOf]) {
    const waiting = groupBy(removed, key);
    added = added.filter((bean) => {
      const counterpart = waiting.get(key(bean))?.shift();
      if (counterpart) pairs.push([counterpart, bean]);
      return !counterpart;
    });
    const left = new Set([...waiting.values()].flat());
    removed = removed.filter((bean) => left.has(bean));
  }
  return { pairs, removed, added };
}

function arrivals(beans: Bean[], other: Report): Arrival[] {
  const absent = groupBy(other.absentBeans, beanName);
  return beans.map((bean) => {
    const records = [beanName(bean), bean.module ?? ''].flatMap((name) => absent.get(name) ?? []);
    const record = records.find(({ module = bean.module }) => module === bean.module);
    return { ...refOf(bean), reason: record?.reason, possible: bean.unknown ? true : undefined };
  });
}

function wiringOf({ dependencies, module }: Bean): Map<string, string[]> {
  const nameOf = (each: Bean['dependencies'][number]): string =>
    beanName(each) + (each.module && each.module !== module ? ` in ${each.module}` : '');
  return new Map(
    [...groupBy(dependencies, ({ via }) => via)].map(([via, all]) => [via, all.map(nameOf).sort()]),
  );
}

function traitsOf({ type, scope, lazy, primary }: Bean): Map<string, string[]> {
  return new Map(
    Object.entries({ type, scope, lazy, primary }).map(([what, value]) => [what, [String(value)]]),
  );
}

function changes(bean: Bean, old: Map<string, string[]>, current: Map<string, string[]>): Change[] {
  const all = [...new Set([...old.keys(), ...current.keys()])]
    .map((what) => ({
      ...refOf(bean),
      what,
      before: old.get(what) ?? [],
      after: current.get(what) ?? [],
    }))
    .filter(({ before, after }) => before.join('\0') !== after.join('\0'));
  // A renamed parameter looks like a removal plus an addition of the same beans. Ignore both.
  const isRenamed = (change: Change): boolean =>
    all.some(
      (other) =>
        other !== change &&
        change.before.length * change.after.length === 0 &&
        `${other.before}|${other.after}` === `${change.after}|${change.before}`,
    );
  return all.filter((change) => !isRenamed(change));
}

function flips(before: ConditionOutcome[], after: ConditionOutcome[]): Flip[] {
  // A condition on a class is evaluated more than once. Only its last outcome counts.
  const last = (outcomes: ConditionOutcome[]): Map<string, ConditionOutcome> =>
    new Map(outcomes.map((each) => [`${each.target} ${each.condition}`, each]));
  const earlier = last(before);
  return [...last(after)].flatMap(([key, { target, condition, location, outcome, evidence }]) => {
    const old = earlier.get(key);
    if (!old || old.outcome === outcome) return [];
    return {
      target,
      condition,
      location,
      before: { outcome: old.outcome, evidence: old.evidence },
      after: { outcome, evidence },
    };
  });
}
