// Parses the everyday subset of Spring's expression language.

/** An expression cannot be parsed or evaluated. The message completes "…, because". */
export class ExpressionError extends Error {}

export type Node =
  | { kind: 'literal'; value: string | boolean | null }
  | { kind: 'number'; value: number; hasPoint: boolean }
  | { kind: 'name' | 'variable'; name: string }
  | { kind: 'list'; items: Node[] }
  | { kind: 'map'; entries: [Node, Node][] }
  | { kind: 'unary'; operator: string; operand: Node }
  | { kind: 'binary'; operator: string; left: Node; right: Node }
  /** Without `whenTrue`, it is the Elvis operator. */
  | { kind: 'conditional'; test: Node; whenTrue?: Node; whenFalse: Node }
  /** With `args`, it is a method call. */
  | { kind: 'member'; target: Node; name: string; isSafe: boolean; args?: Node[] }
  | { kind: 'index'; target: Node; index: Node };

const TOKEN =
  /'(?:[^']|'')*'|"(?:[^"]|"")*"|0x[\da-f]+l?|\d+(?:\.\d+)?(?:e[-+]?\d+)?[ldf]?|[\p{L}_$][\p{L}\d_$]*|[=!<>]=|&&|\|\||\?[.:]|\S/giu;
const NAME = /^[\p{L}_$]/u;
const MAX_DEPTH = 200;

const WORD_OPERATORS = new Map(
  Object.entries({
    or: '||',
    and: '&&',
    not: '!',
    eq: '==',
    ne: '!=',
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    div: '/',
    mod: '%',
    matches: 'matches',
  }),
);
const KEYWORDS = new Map<string, boolean | null>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
/** From the loosest binding to the tightest. */
const LEVELS = [
  ['||'],
  ['&&'],
  ['==', '!=', '<', '<=', '>', '>=', 'matches'],
  ['+', '-'],
  ['*', '/', '%'],
  ['^'],
];

export function parseExpression(text: string): Node {
  return new Parser(text.match(TOKEN) ?? []).whole();
}

/** Splits text into its literal parts and the expressions in its `#{…}`. */
export function parseTemplate(text: string): (string | Node)[] {
  const start = text.indexOf('#{');
  if (start < 0) return text === '' ? [] : [text];
  let depth = 0;
  for (const { 0: token, index } of text.slice(start + 1).matchAll(TOKEN)) {
    depth += Number(token === '{') - Number(token === '}');
    if (depth > 0) continue;
    const end = start + 1 + index;
    return [
      ...parseTemplate(text.slice(0, start)),
      parseExpression(text.slice(start + 2, end)),
      ...parseTemplate(text.slice(end + 1)),
    ];
  }
  throw new ExpressionError('a closing } is missing');
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: string[]) {}

  whole(): Node {
    const node = this.expression();
    return this.next === undefined ? node : this.fail();
  }

  private get next(): string | undefined {
    return this.tokens[this.position];
  }

  private expression(): Node {
    const test = this.binary(0);
    if (this.take('?:')) return { kind: 'conditional', test, whenFalse: this.expression() };
    if (!this.take('?')) return test;
    const whenTrue = this.expression();
    this.expect(':');
    return { kind: 'conditional', test, whenTrue, whenFalse: this.expression() };
  }

  private binary(level: number): Node {
    const operators = LEVELS[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (let operator; (operator = this.take(...operators));) {
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Node {
    this.depth += 1;
    if (this.depth > MAX_DEPTH) throw new ExpressionError('it nests too deeply');
    const operator = this.take('!', '-', '+');
    const node: Node = operator
      ? { kind: 'unary', operator, operand: this.unary() }
      : this.accesses(this.primary());
    this.depth -= 1;
    return node;
  }

  private accesses(target: Node): Node {
    if (this.take('[')) {
      const index = this.expression();
      this.expect(']');
      return this.accesses({ kind: 'index', target, index });
    }
    const dot = this.take('.', '?.');
    if (!dot) return target;
    if (['?', '!', '^', '$'].includes(this.next ?? '')) {
      throw unsupported('selection and projection');
    }
    const name = this.name();
    const args = this.take('(') ? this.separated(')', () => this.expression()) : undefined;
    return this.accesses({ kind: 'member', target, name, isSafe: dot === '?.', args });
  }

  private primary(): Node {
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (this.take('{')) return this.collection();
    if (this.take('#')) return { kind: 'variable', name: this.name() };
    if (this.take('@')) return { kind: 'name', name: this.text() ?? this.name() };
    const text = this.text();
    if (text !== undefined) return { kind: 'literal', value: text };
    if (/^\d/.test(this.next ?? '')) return this.number();
    const name = this.name();
    const keyword = KEYWORDS.get(name.toLowerCase());
    if (keyword !== undefined) return { kind: 'literal', value: keyword };
    if (name === 'new' || (name === 'T' && this.next === '(')) throw unsupported('T(…) and new');
    return { kind: 'name', name };
  }

  private number(): Node {
    const token = this.tokens[this.position++] ?? '';
    const isHexadecimal = /^0x/i.test(token);
    const value = Number(token.replace(isHexadecimal ? /l$/i : /[ldf]$/i, ''));
    return { kind: 'number', value, hasPoint: !isHexadecimal && /[.edf]/i.test(token) };
  }

  private collection(): Node {
    const isEmptyMap = this.take(':') !== undefined;
    const parts = this.separated(
      '}',
      () => [this.expression(), this.take(':') ? this.expression() : undefined] as const,
    );
    if (!isEmptyMap && parts.every(([, value]) => !value)) {
      return { kind: 'list', items: parts.map(([item]) => item) };
    }
    const entries = parts.map(([key, value]): [Node, Node] => {
      if (!value) throw new ExpressionError('a key of a map has no value');
      return [key.kind === 'name' ? { kind: 'literal', value: key.name } : key, value];
    });
    return { kind: 'map', entries };
  }

  private separated<T>(end: string, read: () => T): T[] {
    if (this.take(end)) return [];
    const items = [read()];
    while (this.take(',')) items.push(read());
    this.expect(end);
    return items;
  }

  private text(): string | undefined {
    const { next = '' } = this;
    const [quote = ''] = next;
    if (next.length < 2 || !`'"`.includes(quote)) return undefined;
    this.position += 1;
    return next.slice(1, -1).replaceAll(quote + quote, quote);
  }

  private name(): string {
    const { next = '' } = this;
    if (!NAME.test(next)) this.fail();
    this.position += 1;
    return next;
  }

  /** Takes the next token if it is one of these. An operator may be written as a word. */
  private take(...wanted: string[]): string | undefined {
    const { next = '' } = this;
    const token = WORD_OPERATORS.get(next.toLowerCase()) ?? next;
    if (!wanted.includes(token)) return undefined;
    this.position += 1;
    return token;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.fail();
  }

  private fail(): never {
    if (this.next === '=') throw unsupported('assignments');
    throw new ExpressionError(
      this.next === undefined ? 'it ends too early' : `${this.next} is not expected there`,
    );
  }
}

const unsupported = (what: string): ExpressionError =>
  new ExpressionError(`${what} are not supported`);
