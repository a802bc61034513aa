/** A `${key}` that has no value and no default, refers back to itself, or expands too far. */
export class UnresolvedPlaceholder extends Error {
  constructor(
    readonly key: string,
    /** The properties whose values led to it, outermost first. */
    readonly through: string[],
    readonly kind: 'unset' | 'circular' | 'too long' = 'unset',
  ) {
    super(`Could not resolve placeholder '${key}'`);
  }
}

/** Limits on exponential growth: `a=${b}${b}`, `b=${c}${c}` and so on double at every level. */
const MAX_EXPANSIONS = 10_000;
const MAX_EXPANDED_LENGTH = 4_000_000;

/** Replaces each `${key:default}`, at any depth. If `lenient`, an unset one stays as it is. */
export function resolvePlaceholders(
  text: string,
  lookUp: (key: string) => string | undefined,
  lenient: boolean,
): string {
  let expansions = 0;
  let length = 0;

  const valueOf = (body: string, through: string[]): string | undefined => {
    const whole = resolve(body, through);
    const cut = whole.indexOf(':');
    const key = cut < 0 || lookUp(whole) !== undefined ? whole : whole.slice(0, cut);
    if (through.includes(key)) throw new UnresolvedPlaceholder(key, through, 'circular');
    const value = lookUp(key);
    expansions += 1;
    length += value?.length ?? 0;
    if (expansions > MAX_EXPANSIONS || length > MAX_EXPANDED_LENGTH || through.length > 200) {
      throw new UnresolvedPlaceholder(key, through, 'too long');
    }
    if (value !== undefined) return resolve(value, [...through, key]);
    if (cut >= 0) return whole.slice(cut + 1);
    if (lenient) return undefined;
    throw new UnresolvedPlaceholder(key, through);
  };

  const resolve = (part: string, through: string[]): string => {
    let result = '';
    let rest = part;
    for (let start = rest.indexOf('${'); start >= 0; start = rest.indexOf('${')) {
      const end = closingBrace(rest, start + 2);
      if (end < 0) break;
      const value = valueOf(rest.slice(start + 2, end), through);
      result += rest.slice(0, start) + (value ?? rest.slice(start, end + 1));
      rest = rest.slice(end + 1);
    }
    return result + rest;
  };

  return resolve(text, []);
}

function closingBrace(text: string, from: number): number {
  let depth = 0;
  for (let index = from; index < text.length; index += 1) {
    if (text[index] === '{') depth += 1;
    if (text[index] === '}') depth -= 1;
    if (depth < 0) return index;
  }
  return -1;
}
