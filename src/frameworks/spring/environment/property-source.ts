import type { Variables } from '../../../host/index.js';
import type { Location, UnknownCause } from '../../../model/index.js';
import type { PropertyDocument } from '../../../source/index.js';
import {
  after,
  isCanonical,
  parseName,
  parseVariableName,
  type PropertyName,
} from './property-name.js';

export interface PropertyValue {
  value: string;
  /** The name of the source that holds it. */
  source: string;
  location?: Location;
  /** Set if code supplied the value, and it could not be worked out. */
  unknown?: UnknownCause;
}

export interface NamedValue extends PropertyValue {
  /** As the source spells it. */
  key: string;
  /** The part of its name after the prefix that was asked for. */
  rest: PropertyName;
}

export interface PropertySource {
  name: string;
  /** The number of properties. Absent for environment variables. */
  size?: number;
  find(key: string): PropertyValue | undefined;
  /** The properties whose names start with a prefix, in any spelling. */
  below(prefix: PropertyName): NamedValue[];
}

const withoutDashes = (key: string): string => key.toLowerCase().replace(/[-_]/g, '');

export function mapSource(
  name: string,
  given: Iterable<[string, Omit<PropertyValue, 'source'>]>,
): PropertySource {
  const exact = new Map(given);
  const relaxed = new Map([...exact].reverse().map(([key, entry]) => [withoutDashes(key), entry]));
  let entries: NamedValue[] | undefined;
  return {
    name,
    size: exact.size,
    // Looking up `shop.gift-wrap` also finds `shop.giftWrap`, but not the reverse.
    find(key) {
      const entry =
        exact.get(key) ?? (isCanonical(key) ? relaxed.get(withoutDashes(key)) : undefined);
      return entry && { ...entry, source: name };
    },
    below(prefix) {
      entries ??= [...exact].map(([key, entry]) => ({
        ...entry,
        source: name,
        key,
        rest: parseName(key),
      }));
      return entries.flatMap((entry) => {
        const rest = after(prefix, entry.rest);
        return rest ? [{ ...entry, rest }] : [];
      });
    },
  };
}

export function fileSource(name: string, file: string, document: PropertyDocument): PropertySource {
  return mapSource(
    name,
    [...document].map(([key, { value, ...span }]) => [key, { value, location: { file, ...span } }]),
  );
}

export function environmentSource(variables: Variables): PropertySource {
  return {
    name: 'environment variables',
    find(key) {
      const underscored = key.replace(/[.[]/g, '_').replaceAll(']', '');
      const spellings = [
        key,
        underscored,
        key.replaceAll('-', '_'),
        underscored.replaceAll('-', '_'),
      ];
      const dashless = isCanonical(key) ? [underscored.replaceAll('-', '').toUpperCase()] : [];
      const variable = [
        ...dashless,
        ...spellings,
        ...spellings.map((each) => each.toUpperCase()),
      ].find((each) => variables.get(each) !== undefined);
      if (variable === undefined) return undefined;
      return { value: variables.get(variable) ?? '', source: `environment variable ${variable}` };
    },
    below: (prefix) =>
      variables.names().flatMap((key) => {
        const rest = after(prefix, parseVariableName(key), true);
        return rest
          ? [{ key, rest, value: variables.get(key) ?? '', source: `environment variable ${key}` }]
          : [];
      }),
  };
}
