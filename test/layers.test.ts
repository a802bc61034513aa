// Holds the source to the architecture that docs/architecture.md describes.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { FRAMEWORKS } from '../src/frameworks/index.js';
import { stronglyConnectedComponents } from '../src/model/index.js';
import { ROOT } from './support/beans.js';

const SOURCE = join(ROOT, 'src');
const NAMES = FRAMEWORKS.map(({ name }) => name);
const LOADING_LAYERS = ['model', 'host', 'source', 'evaluator'];
const ENGINE_LAYERS = [...LOADING_LAYERS, 'frameworks/shared', 'frameworks/loading'];

/** `frameworks` alone is the registry. A root file is a layer of its own. */
const MAY_IMPORT = {
  vocabulary: [],
  model: [],
  host: ['model'],
  source: ['model', 'host'],
  evaluator: ['model', 'host', 'source'],
  'frameworks/shared': ['model', 'source'],
  'frameworks/loading': LOADING_LAYERS,
  ...Object.fromEntries(NAMES.map((name) => [`frameworks/${name}`, ENGINE_LAYERS])),
  'frameworks/binders': ENGINE_LAYERS,
  'frameworks/inversify': [...ENGINE_LAYERS, 'frameworks/binders'],
  'frameworks/tsyringe': [...ENGINE_LAYERS, 'frameworks/binders'],
  'frameworks/spring': [...ENGINE_LAYERS, 'vocabulary'],
  frameworks: ['model', 'frameworks/shared', ...NAMES.map((name) => `frameworks/${name}`)],
  queries: ['model', 'frameworks'],
  session: ['model', 'host', 'source', 'frameworks', 'queries'],
  output: ['model', 'frameworks', 'queries'],
  tui: ['model', 'frameworks', 'queries', 'output'],
  explorer: ['model', 'frameworks', 'queries', 'output'],
  lsp: ['model', 'host', 'queries', 'session', 'output'],
  cli: [
    'model',
    'host',
    'frameworks',
    'queries',
    'session',
    'output',
    'tui',
    'explorer',
    'lsp',
    'container.ts',
  ],
  'analyze.ts': ['model', 'queries', 'session'],
  'container.ts': [
    'model',
    'vocabulary',
    'frameworks',
    'frameworks/spring',
    'session',
    'analyze.ts',
  ],
};

const VIEWS = ['queries', 'output', 'tui', 'explorer', 'lsp', 'cli'];

/** Syntax, operations, classes and modules call each other, as the parts of any interpreter do. */
const RECURSIVE_CORE = /^evaluator\/(syntax|operations|classes|modules|builtins|branching)\//;

function layerOf(path) {
  const [top, second, third] = path.split('/');
  return top === 'frameworks' && third ? `${top}/${second}` : top;
}

function nodesOf(root) {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

const paths = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.c?tsx?$/.test(path))
  .map((path) => path.replaceAll('\\', '/'));

const files = paths.map((path) => {
  const text = readFileSync(join(SOURCE, path), 'utf8');
  const nodes = nodesOf(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return { path, layer: layerOf(path), nodes };
});

/** `runs` is false for `import type` and for `import()`, which load nothing when the file loads. */
function importIn(node) {
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
    return [{ specifier: node.arguments[0].text, runs: false }];
  }
  if (!node.moduleSpecifier) return [];
  const isTypeOnly = node.isTypeOnly || node.importClause?.isTypeOnly;
  return [{ specifier: node.moduleSpecifier.text, runs: !isTypeOnly }];
}

function resolveImport(from, specifier) {
  const stem = (path) => path.replace(/\.c?[jt]sx?$/, '');
  const target = stem(posix.join(posix.dirname(from), specifier));
  return paths.find((path) => stem(path) === target);
}

const imports = files.flatMap(({ path: from, nodes }) =>
  nodes.flatMap(importIn).map(({ specifier, runs }) => ({
    from,
    to: specifier?.startsWith('.') ? resolveImport(from, specifier) : undefined,
    specifier,
    runs,
  })),
);
const internal = imports.filter(({ to }) => to);

const importersOf = (pattern) => [
  ...new Set(imports.filter(({ specifier }) => pattern.test(specifier)).map(({ from }) => from)),
];
const layersOf = (some) => [...new Set(some.map(layerOf))].sort();
const filesWith = (test, among = files) =>
  among.filter(({ nodes }) => nodes.some(test)).map(({ path }) => path);

test('every file belongs to a layer', () => {
  expect(layersOf(paths)).toEqual(Object.keys(MAY_IMPORT).sort());
});

describe('imports point one way', () => {
  test.each(Object.entries(MAY_IMPORT))('%s', (layer, allowed) => {
    const forbidden = internal.filter(
      ({ from, to }) => layerOf(from) === layer && ![layer, ...allowed].includes(layerOf(to)),
    );

    expect(forbidden.map(({ from, to }) => `${from} → ${to}`)).toEqual([]);
  });
});

test("only the evaluator's recursive core has import cycles at run time", () => {
  const onCycles = stronglyConnectedComponents(internal.filter(({ runs }) => runs)).flat();
  const outside = onCycles.filter(({ from }) => !RECURSIVE_CORE.test(from));

  expect(outside.map(({ from, to }) => `${from} → ${to}`)).toEqual([]);
});

test('only source/ and evaluator/ see syntax trees', () => {
  expect(layersOf(importersOf(/typescript|ts-morph/))).toEqual(['evaluator', 'source']);
});

test('only output/, tui/ and cli/ use colours', () => {
  expect(layersOf(importersOf(/^chalk$/))).toEqual(['cli', 'output', 'tui']);
});

test('only the host reaches the disk', () => {
  // The progress worker writes to standard error, and reads nothing.
  expect(importersOf(/^(node:)?fs(\/|$)/).sort()).toEqual([
    'cli/progress-worker.ts',
    'host/disk.ts',
    'host/private-folder.ts',
  ]);
});

test("outside cli/, which reads the terminal's settings, only the host reads variables", () => {
  const isProcessEnv = (node) =>
    ts.isPropertyAccessExpression(node) && node.getText() === 'process.env';

  expect(layersOf(filesWith(isProcessEnv))).toEqual(['cli', 'host']);
});

test("no view and no part of the evaluator holds a framework's name", () => {
  const isName = (node) => ts.isStringLiteral(node) && NAMES.includes(node.text);
  const neutral = files.filter(({ layer }) => [...VIEWS, 'session', 'evaluator'].includes(layer));

  expect(filesWith(isName, neutral)).toEqual([]);
});

test('the analysis has no module-level variables or mutable static fields', () => {
  const hasModifier = (node, kind) => node.modifiers?.some((each) => each.kind === kind);
  const isModuleVariable = (node) =>
    ts.isVariableStatement(node) &&
    ts.isSourceFile(node.parent) &&
    !(node.declarationList.flags & ts.NodeFlags.Const);
  const isMutableStatic = (node) =>
    ts.isPropertyDeclaration(node) &&
    hasModifier(node, ts.SyntaxKind.StaticKeyword) &&
    !hasModifier(node, ts.SyntaxKind.ReadonlyKeyword);

  // Signals belong to the process, so the running container keeps one flag for them.
  expect(filesWith((node) => isModuleVariable(node) || isMutableStatic(node))).toEqual([
    'frameworks/spring/container/shutdown.ts',
  ]);
});
