// The functions that config files import from their tools. They are modelled by hand, because the
// real ones start compilers and read the disk.
import { ArrayValue, FunctionValue, Unknown } from '../../../../evaluator/index.js';
import type { Evaluator, Value } from '../../../../evaluator/index.js';

/** The property that marks what a modelled Vite plug-in returns. */
export const PLUGIN = 'beanscope:plugin';
export const VITEST_INCLUDE = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
export const VITEST_EXCLUDE = ['**/node_modules/**', '**/dist/**'];

type Exports = (evaluator: Evaluator) => Record<string, Value>;

const fn = (evaluator: Evaluator, result: (args: Value[]) => Value): Value =>
  evaluator.native('', { invoke: (_, args) => result(args) });

const identity = (evaluator: Evaluator): Value => fn(evaluator, ([config]) => config);

const plugin = (evaluator: Evaluator, name: string): Value =>
  fn(evaluator, ([options]) => evaluator.object(Object.entries({ [PLUGIN]: name, options })));

/** Vite's `mergeConfig`: arrays are joined, and objects are merged. */
function merged(evaluator: Evaluator, base: Value, added: Value): Value {
  if (base === undefined || added === undefined || added === null) return added ?? base;
  const unknown = [base, added].find((each) => each instanceof Unknown);
  if (unknown) return unknown;
  if (base instanceof ArrayValue || added instanceof ArrayValue) {
    return evaluator.array(
      [base, added].flatMap((each) => (each instanceof ArrayValue ? each.items : [each])),
    );
  }
  if (
    base instanceof FunctionValue ||
    !evaluator.isPlainObject(base) ||
    !evaluator.isPlainObject(added)
  ) {
    return added;
  }
  const keys = new Set([...base.ownKeys(), ...added.ownKeys()].map(String));
  const result = evaluator.object(
    [...keys].map((key) => [
      key,
      merged(evaluator, evaluator.get(base, key), evaluator.get(added, key)),
    ]),
  );
  result.unknownProperties = base.unknownProperties ?? added.unknownProperties;
  return result;
}

const vite: Exports = (evaluator) => {
  const include = evaluator.array([...VITEST_INCLUDE]);
  const exclude = evaluator.array([...VITEST_EXCLUDE]);
  return {
    defineConfig: identity(evaluator),
    defineProject: identity(evaluator),
    defineWorkspace: identity(evaluator),
    mergeConfig: fn(evaluator, ([base, added]) => merged(evaluator, base, added)),
    defaultInclude: include,
    defaultExclude: exclude,
    configDefaults: evaluator.object(Object.entries({ include, exclude })),
  };
};

const tsJest: Exports = (evaluator) => ({
  // The tsconfig's `paths` are followed anyway.
  pathsToModuleNameMapper: fn(evaluator, () => evaluator.object()),
  createDefaultPreset: fn(evaluator, ([options]) => {
    const transform = evaluator.object([['\\.tsx?$', evaluator.array(['ts-jest', options])]]);
    return evaluator.object([['transform', transform]]);
  }),
});

const nx: Exports = (evaluator) => {
  const projects = fn(evaluator, () => evaluator.array(['<rootDir>/*/**/jest.config.*']));
  return { getJestProjects: projects, getJestProjectsAsync: projects };
};

const nxPreset: Exports = (evaluator) => {
  const preset = evaluator.object([
    ['testMatch', evaluator.array(['**/+(*.)+(spec|test).+(ts|js)?(x)'])],
  ]);
  return { default: preset, nxPreset: preset };
};

const PACKAGES = new Map<string, Exports>([
  ['vite', vite],
  ['vitest/config', vite],
  ['jest', (evaluator) => ({ defineConfig: identity(evaluator) })],
  ['ts-jest', tsJest],
  ['ts-jest/utils', tsJest],
  ['@nx/jest', nx],
  ['@nrwl/jest', nx],
  ['@nx/jest/preset', nxPreset],
  ['@nrwl/jest/preset', nxPreset],
  ['vite-tsconfig-paths', (evaluator) => ({ default: plugin(evaluator, 'paths') })],
  [
    'unplugin-swc',
    (evaluator) => {
      const swc = plugin(evaluator, 'swc');
      return { default: evaluator.object(Object.entries({ vite: swc, rollup: swc })) };
    },
  ],
]);

export const isHelperPackage = (specifier: string): boolean => PACKAGES.has(specifier);

export const helperExports = (evaluator: Evaluator, specifier: string): Record<string, Value> =>
  PACKAGES.get(specifier)?.(evaluator) ?? {};
