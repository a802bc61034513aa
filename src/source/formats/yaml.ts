import { isAlias, isMap, isScalar, isSeq, Lexer, Parser, parseAllDocuments } from 'yaml';
import type { Document, Node, Scalar, YAMLMap } from 'yaml';
import type { Span } from '../../model/index.js';
import { spansIn, withoutLoneReturns } from '../positions.js';
import { MalformedResourceError, type PropertyDocument } from './document.js';

/** Aliases can make a small file expand without limit. */
const MAX_NODES = 200_000;
const MAX_DEPTH = 200;
const MAX_NESTING = 2 * MAX_DEPTH;

/**
 * The offset at which a text nests too deeply, if it does. The library would recurse until the stack
 * overflows, and V8 aborts the process if that happens while it compiles a regular expression.
 */
export function tooDeepAt(text: string): number | undefined {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > MAX_NESTING) return parser.offset;
  }
  return undefined;
}

/** Reads YAML into flat properties, one map for each document. */
export function parseYaml(text: string): PropertyDocument[] {
  const spanOf = spansIn(text);
  const offset = tooDeepAt(withoutLoneReturns(text));
  if (offset !== undefined) {
    throw new MalformedResourceError('It is nested too deeply', spanOf(offset, offset));
  }
  // Keep scalars as text, for `scalarText`: this library would convert them differently from
  // Spring's YAML 1.1 parser.
  const documents = parseAllDocuments(withoutLoneReturns(text), {
    schema: 'failsafe',
    prettyErrors: false,
  });
  return documents.map((document) => {
    const [error] = document.errors;
    if (error) throw new MalformedResourceError(error.message, spanOf(...error.pos));
    return new Flattener(document, spanOf).flatten();
  });
}

class Flattener {
  private readonly properties: PropertyDocument = new Map();
  private readonly anchored = new Map<Node, Node | undefined>();
  private visited = 0;

  constructor(
    private readonly document: Document,
    private readonly spanOf: (start: number, end: number) => Span,
  ) {}

  flatten(): PropertyDocument {
    const { contents } = this.document;
    if (isMap(contents)) {
      this.add('', contents, contents, 0);
    } else if (contents && !(isScalar(contents) && scalarText(contents) === '')) {
      this.fail('The document is not a mapping of keys to values', contents);
    }
    return this.properties;
  }

  /** `origin` is the key or list item that becomes the property's location. */
  private add(key: string, written: unknown, origin: Node, depth: number): void {
    const node = this.resolve(written, origin, depth);
    if (isMap(node)) {
      for (const [name, pair] of this.entries(node, depth)) {
        const separator = key === '' || name.startsWith('[') ? '' : '.';
        this.add(key + separator + name, pair.value, pair.key, depth + 1);
      }
    } else if (isSeq(node) && node.items.length > 0) {
      node.items.forEach((item, index) => {
        this.add(`${key}[${index}]`, item, item as Node, depth + 1);
      });
    } else {
      const value = isScalar(node) ? scalarText(node) : '';
      this.properties.set(key, { value, ...this.locate(origin) });
    }
  }

  /** A mapping's own entries, then those that it merges with `<<`. */
  private entries(map: YAMLMap, depth: number): Map<string, { key: Node; value: unknown }> {
    const entries = new Map<string, { key: Node; value: unknown }>();
    const merged: unknown[] = [];
    for (const { key, value } of map.items) {
      if (isScalar(key) && key.value === '<<') {
        merged.push(...(isSeq(value) ? value.items : [value]));
      } else {
        const name = isScalar(key) ? String(key.value) : String(key);
        entries.set(name, { key: (key as Node | null) ?? map, value });
      }
    }
    for (const written of merged) {
      const source = this.resolve(written, map, depth);
      if (!isMap(source)) this.fail('Only a mapping can be merged with <<', map);
      for (const [name, entry] of this.entries(source, depth + 1)) {
        if (!entries.has(name)) entries.set(name, entry);
      }
    }
    return entries;
  }

  private resolve(node: unknown, origin: Node, depth: number): unknown {
    this.visited += 1;
    if (this.visited > MAX_NODES || depth > MAX_DEPTH) {
      this.fail(`It expands past ${MAX_NODES} values or ${MAX_DEPTH} levels`, origin);
    }
    if (!isAlias(node)) return node;
    // Cached, because resolving an alias walks the whole document.
    const target = this.anchored.get(node) ?? node.resolve(this.document);
    this.anchored.set(node, target);
    return target ?? this.fail(`There is no anchor &${node.source}`, node);
  }

  private locate(node: Node): Span {
    const [start, end] = node.range ?? [0, 0];
    return this.spanOf(start, end);
  }

  private fail(message: string, node: Node): never {
    throw new MalformedResourceError(message, this.locate(node));
  }
}

/**
 * A scalar's text as Spring sees it after YAML 1.1 conversion: `yes` is `true`, and `010` is `8`.
 */
function scalarText(scalar: Scalar): string {
  const text = String(scalar.value ?? '');
  if (scalar.type !== 'PLAIN' || scalar.tag) return text;
  if (/^(~|null|Null|NULL)$/.test(text)) return '';
  if (/^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/.test(text)) return 'true';
  if (/^(no|No|NO|false|False|FALSE|off|Off|OFF)$/.test(text)) return 'false';
  const digits = text.replaceAll('_', '');
  if (/^0[0-7_]+$/.test(text)) return String(BigInt(`0o${digits}`));
  if (/^([-+]?[1-9][\d_]*|0x[\da-fA-F]+)$/.test(text)) return String(BigInt(digits));
  if (/^[-+]?\d[\d_]*\.\d+$/.test(text)) return digits.replace(/^\+|(?<=\.\d+?)0+$/g, '');
  return text;
}
