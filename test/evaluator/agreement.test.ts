// Generated programs: whatever Node gives has to be among what the evaluator says is possible.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  ArrayValue,
  isFullyUnknown,
  ObjectValue,
  UncertainItem,
  Unknown,
} from '../../src/evaluator/index.js';
import { callMain } from '../support/evaluate.js';
import { program } from '../support/programs.js';
import { seeded } from '../support/seeded.js';

/** Node runs each program with every sequence of this many coins, repeated. */
const COINS = 5;

function resultsInNode(body) {
  const run = new Function('coin', `'use strict'; ${body}`);
  return Array.from({ length: 2 ** COINS }, (_, sequence) => {
    let tossed = 0;
    try {
      return [run(() => Boolean(sequence & (1 << (tossed++ % COINS))))];
    } catch {
      // An application that throws does not start, so the evaluator describes only the other paths.
      return [];
    }
  }).flat();
}

function covers(value, real, depth = 0) {
  // A value may hold itself.
  if (isFullyUnknown(value) || depth > 6) return true;
  if (value instanceof Unknown) return value.alternatives.some((each) => covers(each, real, depth));
  if (!(value instanceof ObjectValue)) return Object.is(value, real);
  if (value instanceof ArrayValue) {
    return Array.isArray(real) && coversItems(value.items, real, depth + 1);
  }
  if (typeof real !== 'object' || real === null) return false;
  return [...new Set([...value.ownKeys(), ...Object.keys(real)])].every((key) => {
    const property = value.getOwn(key);
    if (!Object.hasOwn(real, key)) return Boolean(property.uncertainty ?? value.unknownProperties);
    return property
      ? covers(property.value, real[key], depth + 1)
      : value.unknownProperties !== undefined;
  });
}

function coversItems(items, real, depth) {
  // How many of the real elements the items so far can stand for.
  let counts = [0];
  for (const item of items) {
    const value = item instanceof UncertainItem ? item.value : item;
    // A list that unseen code has changed is known only to hold anything.
    if (item instanceof UncertainItem && isFullyUnknown(value)) return true;
    const matched = counts.filter(
      (count) => count < real.length && covers(value, real[count], depth),
    );
    counts = [
      ...new Set([
        ...(item instanceof UncertainItem ? counts : []),
        ...matched.map((count) => count + 1),
      ]),
    ];
  }
  return counts.includes(real.length);
}

test('the evaluator agrees with Node, or says that it does not know', () => {
  const isKnown = [];

  fc.assert(
    fc.property(program, (body) => {
      const results = resultsInNode(body);
      const { evaluator, outcome } = callMain({
        'main.ts': `const coin = () => Math.random() > 0.5; export function main() { ${body} }`,
      });
      const value = evaluator.valueOf(outcome);

      expect(results.filter((real) => !covers(value, real))).toEqual([]);
      if (outcome.status === 'threw' && !body.includes('coin()')) expect(results).toEqual([]);
      if (!body.includes('coin()') && results.length > 0) isKnown.push(!(value instanceof Unknown));
    }),
    seeded(1000),
  );

  // Saying "unknown" every time would agree too.
  expect(isKnown.filter(Boolean).length / isKnown.length).toBeGreaterThan(0.95);
}, 600_000);
