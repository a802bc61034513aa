import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { evaluateProject, oneOf, possible, unknown } from '../support/evaluate.js';

test('follows renames, defaults, namespaces, barrels and paths', () => {
  const result = evaluateProject({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } }, }',
    'lib/a.ts': `export const a = 1; export default function named() {}`,
    'lib/index.ts': `export * from './a.js'; export { default as f, a as b } from './a'; export * as all from './a';`,
    'data.json': '{ "n": 5 }',
    'main.ts': `import { a, b, f, all } from '@lib/index'; import data from './data.json';
      export const main = () => [a, b, f, all.a, data.n];`,
  });
  expect(result).toEqual([1, 1, 'function named', 1, 5]);
});

test('runs top-level statements in order, those of imported files first', () => {
  const result = evaluateProject({
    'registry.ts': `export const registry = []; export const Listed = () => (type) => { registry.push(type.name); };`,
    'plugin.ts': `import { registry, Listed } from './registry'; registry.push('statement'); @Listed() class Decorated {}`,
    'erased.ts': `import { registry } from './registry'; registry.push('never'); export interface Shape {}`,
    'main.ts': `import './plugin'; import { Shape } from './erased'; import { registry } from './registry';
      let n = 1; const before = n; n = 2;
      export const main = (shape?: Shape) => [registry, before, n];`,
  });
  expect(result).toEqual([['statement', 'Decorated'], 1, 2]);
});

test("applies the project's own method decorators", () => {
  const result = evaluateProject({
    'main.ts': `const Twice = (_target, _key, descriptor) => { const f = descriptor.value; descriptor.value = () => f() * 2; };
      class A { @Twice n() { return 2; } }
      export const main = () => new A().n();`,
  });
  expect(result).toBe(4);
});

test.each(['ES2015', 'ES2022'])('reads a package compiled to CommonJS for %s', (target) => {
  const compile = (code) =>
    ts.transpile(code, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget[target] });
  const result = evaluateProject({
    'node_modules/kit/package.json': '{ "name": "kit", "exports": { "require": "./index.js" } }',
    'node_modules/kit/index.js': compile(
      `export * from './parts'; export { default } from './parts';`,
    ),
    'node_modules/kit/parts.js': compile(`export enum Size { Small, Large }
      export class Box { static async of(size) { return { size: await size, ...{ ok: true } }; } }
      export default 'kit';`),
    'main.ts': `import name, { Box, Size } from 'kit'; export const main = async () => [name, await Box.of(Size.Large)];`,
  });
  expect(result).toEqual(['kit', { size: 1, ok: true }]);
});

test('an import that leads nowhere is unknown, and affects nothing else', () => {
  const result = evaluateProject({
    'main.ts': `import { gone } from 'absent'; export const main = () => [gone, 1];`,
  });
  expect(result).toEqual([unknown('unresolved-import'), 1]);
});

test('a require of what is not installed may throw', () => {
  const result = evaluateProject({
    'main.ts': `export function main() { try { require('absent'); return true; } catch { return false; } }`,
  });
  expect(result).toEqual(oneOf(true, false));
});

test('a statement that is cut short leaves what it names uncertain', () => {
  const result = evaluateProject({
    'main.ts': `const list = [1]; function fill() { for (;;) {} list.push(2); } fill(); export const main = () => list;`,
  });
  expect(result).toEqual([possible(1), possible(unknown('budget'))]);
});

test('a chain of 2,000 imports does not overflow the stack', () => {
  const links = Array.from({ length: 2000 }, (_, n) => [
    `m${n}.ts`,
    `import { depth as below } from './m${n + 1}'; export const depth = below + 1;`,
  ]);
  const result = evaluateProject({
    ...Object.fromEntries(links),
    'm2000.ts': 'export const depth = 0;',
    'main.ts': `import { depth } from './m0'; export const main = () => depth;`,
  });
  expect(result).toBe(2000);
});
