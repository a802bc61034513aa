// Declares what every module has: the variables of Node's wrapper, its imports and its exports.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DEFAULT_LOCAL, linksOf } from '../../source/links.js';
import type { LoadedModule } from '../../source/loaded-modules.js';
import ts from '../../source/typescript.cjs';
import { defineGetter } from '../builtins/define.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { makeClosure } from '../syntax/calls.js';
import { hoistVariables } from '../syntax/hoisting.js';
import { hoistFunctions } from '../syntax/statements.js';
import { Unknown, type Value } from '../values/index.js';
import { LazyStatements } from './lazy-statements.js';
import type { ModuleRecord } from './module-record.js';
import type { Importer } from './modules.js';
import { OrderedStatements } from './ordered-statements.js';
import type { Action } from './run-statement.js';
import { isHoistedStatement, nestedHoistedCalls } from './hoisted-calls.js';

/** One step of running a module: an import to load, or code to run. */
export type LoadStep = LoadedModule | Action;

/** Declares a module's names, and returns the steps that run it. */
export function declareTopLevel(
  run: Run,
  record: ModuleRecord,
  imports: LoadedModule[],
): LoadStep[] {
  const { tree, scope, runsInOrder } = record;
  declareNodeWrapper(run, record);
  hoistVariables(tree, scope);
  hoistFunctions(run, tree.statements, scope);
  const statements = runsInOrder
    ? new OrderedStatements(run, record)
    : new LazyStatements(run, record);
  const keepsPlace = runsInOrder && !record.compiler.hoistsImports;
  const inPlace = new Map(keepsPlace ? imports.map((each) => [each.statement, each]) : []);
  const hoisting = runsInOrder ? run.options.mocking : undefined;
  const first: LoadStep[] = hoisting?.hoistsNestedCalls ? nestedHoistedCalls(run, record) : [];
  const steps = tree.statements.flatMap((node): LoadStep[] => {
    declareHoisted(run, record, node);
    const imported = inPlace.get(node);
    const own = imported ? [imported] : statements.declare(node);
    if (!hoisting || !isHoistedStatement(run, node)) return own;
    first.push(...own);
    return [];
  });
  linkImportsAndExports(run, record);
  return [...first, ...(keepsPlace ? [] : imports), ...steps];
}

/** `export default function () {}`, and `import Inner = Outer.Inner`. */
function declareHoisted(run: Run, { scope }: ModuleRecord, node: ts.Statement): void {
  if (ts.isFunctionDeclaration(node) && !node.name && node.body) {
    scope.declare(DEFAULT_LOCAL, makeClosure(run, node, scope, 'default'));
  }
  if (!ts.isImportEqualsDeclaration(node) || ts.isExternalModuleReference(node.moduleReference)) {
    return;
  }
  const [first = '', ...path] = node.moduleReference.getText().split('.');
  scope.declare(node.name.text, undefined, true).reader = () =>
    path.reduce((value, key) => get(run, value, key), scope.find(first)?.value);
}

export function requireFor(run: Run, from: Importer): Value {
  const require = run.create.native('require', {
    invoke: (_, [specifier]) => run.modules.requestComputed(specifier, from, 'require'),
  });
  if (run.options.loadsInOrder) defineGetter(run, require, 'main', () => run.modules.main?.module);
  if (run.options.node) {
    const resolve = (_: Value, [specifier]: Value[]): Value =>
      (typeof specifier === 'string' && run.modules.resolve(specifier, from, 'require')) ||
      new Unknown(run.cursor.cause('run-time', 'it is unknown which file this resolves to'));
    require.put('resolve', run.create.native('resolve', { invoke: resolve }));
  }
  require.unknownProperties = {
    reason: 'run-time',
    message: 'this property of require is available only at run time',
  };
  return require;
}

function declareNodeWrapper(run: Run, record: ModuleRecord): void {
  const wrapper = record.scope.parent ?? record.scope;
  const require = requireFor(run, record);
  record.module.put('require', require, false);
  wrapper.declare('require', require);
  wrapper.declare('module', record.module);
  wrapper.declare('exports', record.namespace);
  wrapper.declare('__dirname', pathValue(run, '__dirname', dirname(record.file)));
  wrapper.declare('__filename', pathValue(run, '__filename', record.compiledPath));
}

function pathValue(run: Run, name: string, path: string): Value {
  if (run.options.node) return path;
  return new Unknown({ reason: 'run-time', message: `${name} depends on where the program runs` });
}

export function importMetaOf(run: Run, record: ModuleRecord): Value {
  const file = record.compiledPath;
  const paths = { url: pathToFileURL(file).href, dirname: dirname(file), filename: file };
  const meta = run.create.object(
    Object.entries(paths).map(([name, path]) => [
      name,
      pathValue(run, `import.meta.${name}`, path),
    ]),
  );
  meta.unknownProperties = run.cursor.cause(
    'run-time',
    'this part of import.meta is available only at run time',
  );
  return meta;
}

function linkImportsAndExports(run: Run, record: ModuleRecord): void {
  const { imports, exports, stars } = linksOf(record.tree);
  const { scope, namespace } = record;
  for (const [name, link] of imports) {
    const binding = scope.declare(name, undefined, true);
    binding.link = link;
    binding.reader = () => run.modules.importValue(link, record);
  }
  if (record.isCommonJs) return;
  namespace.put('__esModule', true, false);
  for (const [name, target] of exports) {
    const isType = typeof target === 'string' ? !scope.bindings.has(target) : target.typeOnly;
    if (isType) continue;
    const read = (): Value =>
      typeof target === 'string'
        ? scope.find(target)?.value
        : run.modules.importValue(target, record);
    namespace.define(name, { getter: run.create.native(name, { invoke: read }), enumerable: true });
  }
  // A file that runs in order adds each of these when the import has run.
  for (const { specifier, typeOnly } of record.runsInOrder ? [] : stars) {
    if (!typeOnly) namespace.stars.push({ specifier, style: record.style });
  }
}
