import { runInNewContext } from 'node:vm';
import { ts } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import { evaluateBody } from '../support/evaluate.js';

const PROGRAMS = {
  arithmetic: `return [1 + 2 * 3, 7 % 4, 2 ** 10, -'3', '1' + 2, '6' / '2', 5 >>> 1, ~5, 1n + 2n];`,
  comparison: `return [1 == '1', null == undefined, null === undefined, 'a' < 'b', [] == '', {} != null];`,
  'logical operators': `let a = 0, b = null, c = 1; a ||= 5; b ??= 6; c &&= 7; return [a, b, c, 0 ?? 1, '' || 'x'];`,
  typeof: `return [typeof 1, typeof '', typeof null, typeof (() => 1), typeof class {}, typeof [], typeof window];`,
  templates:
    'const tag = (s, ...v) => s.raw.join("|") + v; return [`a${1}b${[2, 3]}${null}`, tag`x${1}\\n${2}`];',
  'optional chains': `const o = { a: null, f() { return this.n; }, n: 4 };
    return [o.a?.b.c.d, o.g?.(), o.f?.(), o?.['n'], o.a?.b()];`,
  'counted loops': `const out = []; for (let i = 0; i < 9; i++) { if (i % 2) continue; if (i > 6) break; out.push(i); }
    let n = 3; while (n--) out.push(n); do out.push('once'); while (false); return out;`,
  labels: `const out = []; outer: for (const a of [1, 2, 3]) { for (const b of [1, 2, 3]) {
    if (b === 2) continue outer; if (a === 3) break outer; out.push([a, b]); } } return out;`,
  'a closure for each pass': `const fs = []; for (let i = 0; i < 3; i++) fs.push(() => i);
    for (var j = 0; j < 2; j++) fs.push(() => j); return fs.map((f) => f());`,
  'work lists': `const queue = [1]; for (const n of queue) if (n < 4) queue.push(n + 1);
    const seen = new Set([1]); for (const n of seen) if (n < 4) seen.add(n + 1); return [queue, [...seen]];`,
  'for in': `const out = []; for (const k in { b: 1, 2: 1, a: 1, 1: 1 }) out.push(k); return out;`,
  switch: `const f = (x) => { const out = []; switch (x) { case 1: out.push(1); case 2: out.push(2); break;
    default: out.push('d'); case 3: out.push(3); } return out; }; return [1, 2, 3, 4].map(f);`,
  exceptions: `const out = []; const f = () => { try { null.x; } catch (e) { out.push(e instanceof TypeError); return 1; }
    finally { out.push('finally'); } }; class Oops extends Error {}
    try { throw new Oops('no'); } catch ({ message }) { out.push(message); } return [f(), out];`,
  hoisting: `const early = [f(), v]; function f() { return 1; } var v = 2; return [early, v];`,
  destructuring: `const { a, b: { c = 3 } = {}, ...rest } = { a: 1, d: 4, e: 5 }; const [x, , y = 9, ...more] = [1, 2, undefined, 4];
    let p = 1, q = 2; [p, q] = [q, p]; const o = {}; ({ a: o.k, z: o.z = 7 } = { a: 8 }); return [a, c, rest, x, y, more, p, q, o];`,
  parameters: `function f(a, b = a + 1, ...rest) { return [a, b, rest, arguments.length, f.length]; } return [f(1), f(...[1, 2, 3])];`,
  'call, apply and bind': `function f(a, b) { return this.n + a + b; } const o = { n: 1 };
    return [f.call(o, 2, 3), f.apply(o, [4, 5]), f.bind(o, 6)(7)];`,
  objects: `const k = 'x'; const o = { [k + 1]: 1, k, get twice() { return this.x1 * 2; }, ...{ z: 0 }, ...null };
    delete o.z; return [o, 'k' in o, Object.entries(o), Object.fromEntries([['a', 1]]), Object.assign({}, o, { k: 2 })];`,
  classes: `abstract class A { static count = 0; #secret = 1; label = 'a'; constructor(readonly n: number) { A.count++; }
      get secret() { return this.#secret; } say() { return this.label + this.n; } static make() { return this.name; } }
    class B extends A { #secret = 2; label = 'b'; constructor() { super(5); } say() { return super.say() + this.#secret; } }
    const b = new B(); return [b.say(), b.secret, A.count, B.make(), b instanceof A, b.constructor.name, Object.keys(b)];`,
  mixins: `const Loud = (Base) => class extends Base { say() { return super.say().toUpperCase(); } };
    class Quiet { say() { return 'hi'; } } return new (Loud(Quiet))().say();`,
  'function constructors': `function P(n) { this.n = n; } P.prototype.get = function () { return this.n; };
    return [new P(3).get(), Object.getPrototypeOf(new P(1)) === P.prototype];`,
  enums: `enum N { A, B = 5, C, D = B | 2 } enum S { X = 'x' } return [N, S];`,
  namespaces: `namespace N { export const a = 1; export let b = 1; export function bump() { b++; } } N.bump(); return [N.a, N.b];`,
  strings: `const s = ' Hello, World '; return [s.trim().toLowerCase(), s.split(','), s.slice(-3), s.at(1), s.padEnd(16, '.'),
    s.includes('lo'), s.indexOf('o'), 'ab'.repeat(2), [...'ab'], s.replaceAll('l', 'L'), s.length, 'a'.localeCompare('b')];`,
  'regular expressions': `return ['aB cD'.replace(/([a-z])([A-Z])/g, '$1-$2'), 'a1b22'.replace(/\\d+/g, (d) => d.length),
    /(?<n>\\d+)/.exec('x42').groups.n, 'a1b2'.match(/\\d/g), [...'a1b2'.matchAll(/\\d/g)].map((m) => m.index), new RegExp('^a', 'i').test('Ab')];`,
  arrays: `const a = [3, 1, 10, 2]; return [a.toSorted(), [...a].sort((x, y) => x - y), a.filter((n) => n > 2), a.find((n) => n < 3),
    a.findLastIndex((n) => n > 2), a.reduce((x, y) => x + y), a.flatMap((n) => [n, [n]]), [[1, [2]], 3].flat(Infinity), a.concat(4, [5]),
    a.some((n) => n > 9), a.every((n) => n > 1), a.join('-'), a.slice(1, -1), [...a.entries()], Array.from({ length: 2 }, (_, i) => i)];`,
  'array edits': `const a = [1, 2, 3]; const out = [a.pop(), a.shift(), a.push(4, 5), a.unshift(0), a.splice(1, 1, 'x', 'y')];
    a[6] = 1; a.length = 5; return [out, a.reverse(), new Array(2).fill(0)];`,
  'maps and sets': `const m = new Map([['a', 1]]).set('b', 2); m.delete('a'); const s = new Set([1, 1, 2]); const out = [];
    m.forEach((v, k) => out.push(k, v)); return [m.size, m.get('b'), m.has('a'), [...m], [...s], [...m.keys()], m.keys().next().value, out];`,
  generators: `function* count(n) { for (let i = 0; i < n; i++) yield i; yield* ['end']; }
    class Bag { *[Symbol.iterator]() { yield 1; } } return [[...count(2)], [...new Bag()]];`,
  promises: `const double = async (n) => n * 2; const all = await Promise.all([double(1), 2, new Promise((r) => r(3))]);
    const caught = await Promise.reject(new Error('no')).catch((e) => e.message); return [all, caught, await double(2).then(double)];`,
  proxies: `const log = []; const target = { a: 1, get twice() { return this.a * 2; } };
    const proxy = new Proxy(target, { get: (t, k, r) => (k === 'a' ? 5 : Reflect.get(t, k, r)), has: (t, k) => k === 'x',
      set(t, k, v, r) { log.push(k); return Reflect.set(t, k, v, r); } });
    proxy.b = 2; const child = Object.create(proxy); const plain = new Proxy(target, {}); plain.c = 3; delete plain.b;
    return [proxy.twice, child.a, 'x' in proxy, 'a' in proxy, log, Object.keys(proxy), { ...proxy }, target.c];`,
  'copying property descriptors': `let reads = 0; const source = { a: 1, get b() { return ++reads; } };
    const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(source));
    return [reads, copy.a, copy.b, copy.b, Object.keys(Object.getOwnPropertyDescriptors([7]))];`,
  'boxed primitives': `const text = Object('ab'); return [typeof text, text.length, text[1], Object.keys(text), text + 'c',
    Object(1) + 1, 'length' in text, Object.prototype.toString.call(Object(true)), Object.entries(5)];`,
  'objects that cannot be extended': `'use strict'; const o = Object.preventExtensions({ a: 1 }); o.a = 2; let failed;
    try { o.b = 1; } catch (e) { failed = e instanceof TypeError; } return [o, failed, Object.isExtensible(o), Object.isExtensible({})];`,
  'built-in functions': `return [String(Map), {} instanceof Object.getPrototypeOf(Uint8Array), Date.now === Date.now];`,
  'JSON and numbers': `return [JSON.stringify({ a: [1, undefined], f() {} }), JSON.parse('{"a":[1]}'), Number('12'), parseInt('08px'),
    (1.5).toFixed(2), Math.max(1, 5), Number.isInteger(2), String(Symbol('s')), Boolean('')];`,
};

async function runInNode(body: string) {
  const code = ts.transpile(`(async () => { ${body} })()`, { target: ts.ScriptTarget.ES2022 });
  return structuredClone(await runInNewContext(code));
}

describe('the evaluator agrees with Node on', () => {
  test.each(Object.entries(PROGRAMS))('%s', async (_, body) => {
    expect(evaluateBody(body)).toEqual(await runInNode(body));
  });
});
