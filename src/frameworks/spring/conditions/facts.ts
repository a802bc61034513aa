// The facts that explain a condition's outcome, collected after start-up has finished.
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
  /** A phrase that follows "a bean", such as `of type Cache`. */
  what: string;
  /** Returns the names of the beans that match at the time of the call. */
  find(): string[];
  /** Whether an absent bean would have matched. */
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
    const addedAt = registry.stepOf(name);
    if (addedAt > step) {
      const message = `no bean ${what} at step ${step}; ${short} was registered at step ${addedAt}`;
      return {
        ...about(
          'bean-later',
          name,
          message,
          `register ${short} first, or move this condition to an auto-configuration`,
        ),
        step: addedAt,
      };
    }
    const message = `${short} is declared as ${registry.find(name)?.typeName}, and conditions see only that type`;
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

/** Whether a bean is defined by the subject, is imported through it, or depends on such a bean. */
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
  /** The property's value when the condition was evaluated. */
  seen: PropertyValue | undefined;
  /** Whether `value` would reverse the outcome. */
  turns(value: string): boolean;
  /** A value that would reverse the outcome, if one is known. */
  example?: string;
}

export function propertyFacts(
  context: Context,
  requirement: PropertyRequirement,
  { step, outcome }: ConditionOutcome,
): ConditionFact[] {
  const { environment } = context;
  const { key, seen, turns, example = '…' } = requirement;
  const wouldReverse = ({ value }: PropertyValue): boolean =>
    turns(environment.resolveLeniently(value));
  const final = environment.peek(key);
  const addedAt = final && environment.stepOf(final.source);
  if (final && addedAt && addedAt > step && wouldReverse(final)) {
    const message = `${key} is read at step ${step}, and @PropertySource adds ${final.source} only at step ${addedAt}`;
    const fix = `move ${key} to application.properties`;
    return [{ kind: 'property-later', key, message, location: final.location, step: addedAt, fix }];
  }
  if (outcome !== 'no-match') return [];
  const shown = looksSecret(key) && !isSwitch(example) ? '…' : mask(example, false);
  const set = { fix: `--set ${shellWord(`${key}=${shown}`)}`, isFlag: true };
  // A profile's file cannot override `--set` or an environment variable.
  const dormant =
    seen && !seen.location ? undefined : environment.findDormant(key).find(wouldReverse);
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
