import dotProperties, { type Comment, type Pair } from 'dot-properties';
import { positionsIn, withoutLoneReturns } from '../positions.js';
import type { PropertyDocument } from './document.js';

/** Reads a `.properties` file, in which a line `#---` starts another document. */
export function parseProperties(text: string): PropertyDocument[] {
  const positionAt = positionsIn(text);
  let current: PropertyDocument = new Map();
  const documents = [current];
  for (const node of dotProperties.parseLines(withoutLoneReturns(text), true)) {
    const position = positionAt(node.range[0]);
    if (node.type === 'PAIR') {
      const { key, value } = node as Pair;
      current.set(key, { value, ...position });
    } else if (node.type === 'COMMENT' && position.column === 1) {
      if (!/^[#!]---\s*$/.test((node as Comment).comment)) continue;
      current = new Map();
      documents.push(current);
    }
  }
  return documents;
}
