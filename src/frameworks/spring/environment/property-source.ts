import type { Variables } from '../../../host/index.js';
import type { Location } from '../../../model/index.js';
import type { PropertyDocument } from '../../../source/index.js';

export interface PropertyValue {
  value: string;
  /** The name of the source that holds it. */
  source: string;
  location?: Location;
}

export interface PropertySource {
  name: string;
  /** The number of properties. Absent for environment variables. */
  size?: number;
  find(key: string): PropertyValue | undefined;
}

/**
 * Relaxed binding applies only to a key in canonical form: looking up `shop.gift-wrap` also finds
 * `shop.giftWrap`, but not the reverse.
 */
const isCanonical = (key: string): boolean =>
  /^[a-z\d][a-z\d-]*(\.[a-z\d][a-z\d-]*|\[[^\]]*\])*$/.test(key);

const uniform = (key: string): string => key.toLowerCase().replace(/[-_]/g, '');

export function mapSource(
  name: string,
  entries: Iterable<[string, { value: string; location?: Location }]>,
): PropertySource {
  const exact = new Map(entries);
  const relaxed = new Map([...exact].reverse().map(([key, entry]) => [uniform(key), entry]));
  return {
    name,
    size: exact.size,
    find(key) {
      const entry = exact.get(key) ?? (isCanonical(key) ? relaxed.get(uniform(key)) : undefined);
      return entry && { ...entry, source: name };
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
  };
}
