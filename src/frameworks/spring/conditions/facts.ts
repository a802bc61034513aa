// What a condition's outcome rests on, as it looks once start-up is over.
import { basename } from 'node:path';
import { isSwitch, list, looksSecret, mask, shellWord, withoutPath } from '../../../model/index.js';
import type { ConditionFact, ConditionOutcome } from '../../../model/index.js';
import type { Type } from '../../../source/index.js';
import type { Context } from '../context.js';
import { profileChange } from '../environment/profiles.js';
import type { PropertyValue } from '../environment/property-source.js';
import type { Subject } from './condition.js';

/** One thing that a bean condition looks for. */
export interface Sought {
  /** Such as `of type Cache`. */
  what: string;
  /** The beans that fit right now. */
  find(): string[];
  /** Whether a bean that is left out would have fitted. */
  wouldFit(name: string, type: Type | undefined): boolean;
}

export function beanFacts(
  context: Context,
  { what, find, wouldFit }: Sought,
  found: string[],
  subject: Subject,
  { step, outcome }: ConditionOutcome,
): ConditionFact[] {
  const { registry, result, absentTypes } = context;
  const about = (
    kind: ConditionFact['kind'],
    bean: string,
    message: string,
    fix?: string,
  ): ConditionFact => {
    const location = registry.find(bean)?.location;
    return { kind, message, bean, location, fix };
  };
  if (found.length > 0) {
    const fix = `remove ${list(found.map(withoutPath))}, or give ${found.length > 1 ? 'them' : 'it'} a condition`;
    return found.map((name) =>
      about('bean-found', name, `${withoutPath(name)} is a bean ${what}`, fix),
    );
  }
  const atTheEnd = find().filter((name) => !followsFrom(context, name, subject));
  const others = atTheEnd.map((name) => {
    const short = withoutPath(name);
    const arrival = registry.stepOf(name);
    if (arrival > step) {
      const message = `no bean ${what} at step ${step}; ${short} arrived at step ${arrival}`;
      return {
        ...about(
          'bean-later',
          name,
          message,
          `have ${short} registered first, or move this condition to an auto-configuration`,
        ),
        step: arrival,
      };
    }
    const message = `${short} is declared as ${registry.find(name)?.typeName}, and a condition sees only that`;
    return about('bean-hidden', name, message, `declare the exact return type of ${short}`);
  });
  if (others.length > 0 || outcome !== 'no-match') return others;
  const absent = result.absentBeans.filter(
    (each) => each.condition?.step !== step && wouldFit(each.name, absentTypes.get(each)),
  );
  const names = [...new Set(absent.map(({ name }) => name))];
  if (names.length === 0) {
    return [
      { kind: 'no-bean', message: `nothing defines a bean ${what}`, fix: `define a bean ${what}` },
    ];
  }
  return names.map((bean) => ({
    kind: 'bean-absent',
    message: `${withoutPath(bean)} does not exist`,
    bean,
  }));
}

/** Whether a bean is the subject's own, is brought in by it, or wraps such a bean. */
function followsFrom(context: Context, name: string, subject: Subject): boolean {
  const { registry, factory, records } = context;
  const isOwn = (each: string): boolean => {
    const definition = registry.find(each);
    if (subject.method) return definition?.factoryMethod?.method === subject.method;
    return (
      definition?.beanClass === subject.type ||
      records.leadsThrough(definition?.origin, subject.type)
    );
  };
  return isOwn(name) || factory.dependenciesOf(name).some(({ id }) => isOwn(id));
}

export interface PropertyRequirement {
  key: string;
  /** What the condition saw. */
  seen: PropertyValue | undefined;
  /** Whether another value would turn the outcome round. */
  turns(value: string): boolean;
  /** Such a value, where one can be told. */
  example?: string;
}

export function propertyFacts(
  context: Context,
  requirement: PropertyRequirement,
  { step, outcome }: ConditionOutcome,
): ConditionFact[] {
  const { environment } = context;
  const { key, seen, turns, example = '…' } = requirement;
  const wouldTurn = ({ value }: PropertyValue): boolean =>
    turns(environment.resolveLeniently(value));
  const final = environment.peek(key);
  const arrival = final && environment.stepOf(final.source);
  if (final && arrival && arrival > step && wouldTurn(final)) {
    const message = `${key} is read at step ${step}, and @PropertySource adds ${final.source} only at step ${arrival}`;
    const fix = `move ${key} to application.properties`;
    return [{ kind: 'property-later', key, message, location: final.location, step: arrival, fix }];
  }
  if (outcome !== 'no-match') return [];
  const shown = looksSecret(key) && !isSwitch(example) ? '…' : mask(example, false);
  const set = { fix: `--set ${shellWord(`${key}=${shown}`)}`, isFlag: true };
  // A file of a profile does not go above --set or a variable.
  const dormant = seen && !seen.location ? undefined : environment.findDormant(key).find(wouldTurn);
  if (dormant?.location) {
    const { location, profile } = dormant;
    const where = `${basename(location.file)}:${location.line}`;
    const state = seen ? `has another value in ${where}` : `is set only in ${where}`;
    const message = `${key} ${state}, and profile ${profile} is not active`;
    const advice = profileChange([profile], environment.activeProfiles) ?? set;
    return [{ kind: 'property', key, message, ...advice }];
  }
  const state = seen ? `is '${mask(seen.value, looksSecret(key))}'` : 'is not set';
  const source = seen && !seen.location ? ` (${seen.source})` : '';
  return [
    {
      kind: 'property',
      key,
      message: `${key} ${state}${source}`,
      location: seen?.location,
      ...set,
    },
  ];
}
