import dotProperties, { type Comment, type Pair } from 'dot-properties';
import { spansIn, withoutLoneReturns } from '../positions.js';
import type { PropertyDocument } from './document.js';

/** Reads a `.properties` file, in which a line `#---` starts another document. */
export function parseProperties(text: string): PropertyDocument[] {
  const spanOf = spansIn(text);
  let current: PropertyDocument = new Map();
  const documents = [current];
  for (const node of dotProperties.parseLines(withoutLoneReturns(text), true)) {
    const [start, keyEnd] = node.range;
    const span = spanOf(start, keyEnd);
    if (node.type === 'PAIR') {
      const { key, value } = node as Pair;
      current.set(key, { value, ...span });
    } else if (node.type === 'COMMENT' && span.column === 1) {
      if (!/^[#!]---\s*$/.test((node as Comment).comment)) continue;
      current = new Map();
      documents.push(current);
    }
  }
  return documents;
}
