import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { evaluateBody, oneOf, possible, unknown } from '../support/evaluate.js';
import { writeFolder } from '../support/project.js';

const check = (cases) =>
  test.each(cases)('%s', (_, body, expected) => {
    expect(evaluateBody(body)).toEqual(expected);
  });

describe('a branch on an unknown', () => {
  check([
    ['gives either value', `return coin() ? 'a' : 'b';`, oneOf('a', 'b')],
    ['leaves what both sides agree on', `return (coin() ? { n: 1 } : { n: 1, m: 2 }).n;`, 1],
    ['decides a test that no alternative passes', `return (coin() ? 1 : 2) === 3;`, false],
    [
      'makes a push uncertain, and leaves its neighbours certain',
      `const a = [1]; if (coin()) a.push(2); a.push(3); return a;`,
      [1, possible(2), 3],
    ],
    [
      'does not let one side see the other',
      `let n = 0, seen; if (coin()) n = 1; else seen = n; return seen;`,
      oneOf(undefined, 0),
    ],
    ['joins an early return', `if (coin()) return 1; return 2;`, oneOf(1, 2)],
    [
      'makes everything after an early return uncertain',
      `const a = []; const fill = () => { a.push(1); if (coin()) return; a.push(2); }; fill(); return a;`,
      [1, possible(2)],
    ],
    [
      'joins nested early returns',
      `let n = 0; const f = () => { if (coin()) { if (coin()) return; n = 1; } n += 10; }; f(); return [0, 10, 11, 1].map((x) => n === x);`,
      [oneOf(true, false), oneOf(false, true), oneOf(false, true), false],
    ],
    [
      'follows continue',
      `const a = []; for (const n of [1, 2]) { if (n === 1 && coin()) continue; a.push(n); } return a;`,
      [possible(1), 2],
    ],
    [
      'follows break',
      `const a = []; for (const n of [1, 2]) { a.push(n); if (coin()) break; } a.push(3); return a;`,
      [1, possible(2), 3],
    ],
    [
      'follows each case of a switch',
      `switch (fs.readFileSync('x')) { case 'a': return 1; case 'b': return 2; default: return 3; }`,
      oneOf(1, 2, 3),
    ],
    ['drops a side that throws', `if (coin()) throw new Error(); return 1;`, 1],
    [
      'follows a throw into its catch',
      `try { if (coin()) throw new Error(); return 1; } catch { return 2; }`,
      oneOf(1, 2),
    ],
    [
      'is there wherever unknown code may throw',
      `try { fs.accessSync('x'); return true; } catch { return false; }`,
      oneOf(true, false),
    ],
    [
      'is there where a promise may be rejected',
      `return fs.promises.access('x').then(() => true, () => false);`,
      unknown(),
    ],
    [
      'makes a key of a set uncertain',
      `const s = new Set([1]); if (coin()) s.add(2); return [s.has(1), s.has(2), s.has(3), [...s]];`,
      [true, unknown(), false, [1, possible(2)]],
    ],
  ]);
});

describe('an unknown in a list', () => {
  check([
    ['does not affect the rest', `return [1, coin(), 3].map((n) => n);`, [1, unknown(), 3]],
    ['may be many', `return [1, ...fs.readdirSync('.')];`, [1, possible(unknown())]],
    ['hides the length', `return [...(coin() ? [1] : [])].length;`, unknown()],
    [
      'is uncertain after a filter',
      `return [1, 2].filter((n) => n === 1 || coin());`,
      [1, possible(2)],
    ],
    [
      'is cleaned by filter(Boolean)',
      `return [1, coin() ? 2 : null].filter(Boolean);`,
      [1, possible(2)],
    ],
    ['does not stop a certain find', `return [1, 2].some((n) => n === 2 || coin());`, true],
  ]);
});

describe('code that cannot be seen', () => {
  check([
    [
      'may change the data that it is given',
      `const a = [1]; fs.fill(a); return a;`,
      [possible(1), possible(unknown())],
    ],
    [
      'may call back any number of times',
      `let n = 0; fs.readdirSync('.').forEach(() => n++); return n === 7;`,
      oneOf(false, unknown()),
    ],
    [
      'may bound a loop',
      `let n = 0; for (let i = 0; i < fs.size; i++) n += 1; return n === 7;`,
      oneOf(false, unknown()),
    ],
    [
      'may end a loop at any pass',
      `let n = 0; while (true) { if (coin()) break; n += 1; } return n === 1000;`,
      oneOf(false, unknown()),
    ],
    [
      'includes a built-in that is not modelled',
      `return [1].copyWithin(0, 0);`,
      unknown('unsupported'),
    ],
    ['includes a name that nothing declares', `return nowhere;`, unknown('unresolved-name')],
  ]);
});

describe('on the way out of a try', () => {
  check([
    [
      'a catch sees what was written before the throw',
      `let n = 1; try { n = 2; if (coin()) throw 0; n = 3; } catch { return n === 2; } return false;`,
      oneOf(true, false),
    ],
    [
      'a return on one side passes through finally',
      `const all = []; const f = () => { try { if (coin()) return; } finally { all.push(1); } }; f(); return all;`,
      [1],
    ],
  ]);
});

test('a callback that changes its own array makes the result unknown', () => {
  expect(evaluateBody(`const all = [1, 2]; return all.reduce(() => all.shift(), 0);`)).toEqual(
    unknown('unsupported'),
  );
});

describe('evaluation gives up on', () => {
  check(
    [
      ['an endless loop', `for (;;) {}`],
      ['an endless loop in a try', `for (;;) { try { for (;;) {} } catch {} }`],
      ['endless recursion', `const f = () => f(); return f();`],
      ['a string that doubles', `let s = 'x'; for (;;) s += s;`],
      ['an array that doubles', `let a = [1]; for (;;) a = [...a, ...a];`],
      ['a huge repeat', `return 'x'.repeat(1e9);`],
      ['a huge number', `let n = 3n; for (;;) n *= n;`],
      ['a catastrophic pattern', `return /(a+)+$/.test('a'.repeat(60) + '!');`],
    ].map((entry) => [...entry, unknown('budget')]),
  );
});

describe('interpreted code reaches nothing of the host', () => {
  check(
    [
      ['through Function', `return Function('return process')();`],
      ['through a constructor chain', `return ({}).constructor.constructor('return process')();`],
      ['through a modelled function', `return [].map.constructor('return process')();`],
    ].map((entry) => [...entry, unknown('unsupported')]),
  );

  test('through a prototype', () => {
    expect(evaluateBody(`({}).__proto__.polluted = 1; return [].polluted;`)).toBe(1);
    expect('polluted' in {}).toBe(false);
  });

  test('through fs', () => {
    const file = JSON.stringify(`${writeFolder({})}/written`);
    expect(evaluateBody(`return fs.writeFileSync(${file}, 'x');`)).toEqual(unknown());
    expect(existsSync(JSON.parse(file))).toBe(false);
  });
});
