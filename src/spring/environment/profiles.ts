export class MalformedProfileError extends Error {
  constructor(expression: string, cause: string) {
    super(`The profile expression '${expression}' is malformed: ${cause}.`);
  }
}

/** Whether an expression of names, `!`, `&`, `|` and parentheses holds. */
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
    // Spring lets a parenthesis stay open at the end.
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
