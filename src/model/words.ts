import { distance } from 'fastest-levenshtein';
import type { Bean } from './bean.js';
import type { PropertyUse } from './report.js';

/** `count(2, 'class', 'classes')` is `2 classes`. */
export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

const LISTED_NAMES = 6;

/** Formats `a, b and c`. A long list is cut short, and ends like `and 4 more`. */
export function list(names: readonly string[], conjunction = 'and'): string {
  if (names.length > LISTED_NAMES) {
    const shown = names.slice(0, LISTED_NAMES - 1);
    return `${shown.join(', ')} ${conjunction} ${names.length - shown.length} more`;
  }
  if (names.length < 2) return names.join('');
  return `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** `src/zoo/dog#Dog` is `Dog`. */
export function withoutPath(qualifiedName: string): string {
  return qualifiedName.slice(qualifiedName.indexOf('#') + 1);
}

/** The names that `typed` may be a misspelling or a part of, closest first. */
export function nearNames(typed: string, names: Iterable<string>, most = 3): string[] {
  const wanted = typed.toLowerCase();
  const tolerance = Math.max(1, Math.min(3, Math.floor(wanted.length / 3)));
  return [...new Set(names)]
    .map((name) => ({ name, edits: distance(wanted, name.toLowerCase()) }))
    .filter(({ name, edits }) => {
      return edits <= tolerance || (wanted.length > 2 && name.toLowerCase().includes(wanted));
    })
    .sort((a, b) => a.edits - b.edits)
    .slice(0, most)
    .map(({ name }) => name);
}

/** Such as `FILE_DRIVER is 'local'`. */
export const describeUse = ({ key, value }: PropertyUse): string =>
  value === undefined ? `${key} is not set` : `${key} is '${value}'`;

/** Whether a path from a report is inside an installed package. */
export const isLibraryFile = (file: string): boolean => /(^|\/)node_modules\//.test(file);

/** The name of the installed package that contains a path. */
export const libraryOf = (file = ''): string | undefined =>
  /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];

export const ONLY_ON_FIRST_USE = 'start-up does not need this, so it fails only on first use';

export const describePath = (path: string): string => (path === '.' ? 'this folder' : path);

/** Quotes the text if a shell would otherwise split or expand it. */
export const shellWord = (text: string): string =>
  /^[\w.,:=/@+…-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/**
 * A bean's display name. A bean in a module is named by its token, which is shown whole, as in
 * `Cache#primary`. Any other name may be a qualified name, and is shown without its path.
 */
export const beanName = ({ name, module }: Pick<Bean, 'name' | 'module'>): string =>
  module === undefined ? withoutPath(name) : name;

/** Such as `singleton, lazy`. */
export function traits({ scope, lazy, primary }: Bean): string[] {
  return [
    scope === 'unknown' ? 'scope unknown' : scope,
    ...(lazy ? ['lazy'] : []),
    ...(primary ? ['primary'] : []),
  ];
}
