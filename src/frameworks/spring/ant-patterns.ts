// Spring's path patterns: `?`, `*` within one name, and `**` for any number of folders.

const WILDCARDS: Record<string, string> = { '/**': '(?:/.*)?', '*': '[^/]*', '?': '[^/]' };

export const isPattern = (path: string): boolean => /[*?]/.test(path);

/** The folder that holds everything that an absolute pattern can match. */
export const baseOf = (pattern: string): string => pattern.replace(/\/[^/]*[*?].*/s, '');

export function patternMatcher(pattern: string): (path: string) => boolean {
  const source = pattern.replace(
    /\/\*\*(?=\/|$)|[^\w/]/g,
    (mark) => WILDCARDS[mark] ?? `\\${mark}`,
  );
  const expression = new RegExp(`^${source}$`);
  return (path) => expression.test(path);
}
