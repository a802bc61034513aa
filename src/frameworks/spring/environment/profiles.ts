import { list, shellWord, type Advice } from '../../../model/index.js';

export class MalformedProfileError extends Error {
  constructor(
    readonly expression: string,
    cause: string,
  ) {
    super(`The profile expression '${expression}' is malformed: ${cause}.`);
  }
}

/** Whether a profile expression (names, `!`, `&`, `|` and parentheses) matches. */
export function matchesProfiles(expression: string, active: readonly string[]): boolean {
  const tokens = expression
    .split(/([()&|!])/)
    .map((token) => token.trim())
    .filter(Boolean);
  const fail = (cause: string): never => {
    throw new MalformedProfileError(expression, cause);
  };

  const operand = (): boolean => {
    const token = tokens.shift();
    if (token === undefined || '&|)'.includes(token)) return fail('a profile name is missing');
    if (token === '!') return !operand();
    if (token !== '(') return active.includes(token);
    const inner = sequence();
    // Spring accepts a missing `)` at the end of the expression.
    tokens.shift();
    return inner;
  };

  const sequence = (): boolean => {
    const operands = [operand()];
    let operator: string | undefined;
    while (tokens.length > 0 && tokens[0] !== ')') {
      const next = tokens.shift();
      if (next !== '&' && next !== '|') fail('an operator is missing');
      if (operator && operator !== next) fail('& and | are mixed without parentheses');
      operator = next;
      operands.push(operand());
    }
    return operator === '|' ? operands.includes(true) : !operands.includes(false);
  };

  return sequence();
}

export const PROFILE_GROUPS = 'spring.profiles.group';

export const profilesIn = (expression: string): string[] => expression.match(/[^\s()&|!]+/g) ?? [];

const MAX_NAMES = 10;

/** Suggests the smallest change to the active profiles that makes one expression match. */
export function profileChange(
  expressions: string[],
  active: readonly string[],
): Advice | undefined {
  const names = [...new Set(expressions.flatMap(profilesIn))].slice(0, MAX_NAMES);
  let changes: string[][] = [[]];
  for (const name of names) changes = [...changes, ...changes.map((each) => [...each, name])];
  const holds = (flipped: string[]): boolean => {
    const after = [...active, ...flipped].filter(
      (name) => active.includes(name) !== flipped.includes(name),
    );
    return expressions.some((each) =>
      matchesProfiles(each, after.length > 0 ? after : ['default']),
    );
  };
  try {
    const flipped = changes.sort((a, b) => a.length - b.length).find(holds) ?? [];
    const dropped = flipped.filter((name) => active.includes(name));
    // --profile replaces the profiles that files activate, so repeat any that are still needed.
    const wanted = names.filter((name) => active.includes(name) !== flipped.includes(name));
    const flags = wanted.map((name) => `--profile ${shellWord(name)}`).join(' ');
    if (dropped.length === 0) return flags ? { fix: flags, isFlag: true } : undefined;
    return { fix: `deactivate the profile ${list(dropped)}${flags && `, and pass ${flags}`}` };
  } catch (error) {
    if (error instanceof MalformedProfileError) return undefined;
    throw error;
  }
}
