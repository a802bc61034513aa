// Loads one spec's files as its runner would: with its variables, its globals and its mocks.
import { Unknown } from '../../../evaluator/index.js';
import type { Mocking, ObjectValue, Value } from '../../../evaluator/index.js';
import type { UnknownCause } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import type { LoadMode, LoadResult } from '../../loading/program-loader.js';
import { Loader } from '../loading/loader.js';
import type { Primitives } from '../loading/primitives.js';
import { MockFunctions } from './mocks/mock-functions.js';
import { ModuleMocks } from './mocks/module-mocks.js';
import { jestMockExports, runnerObject, type Mocks } from './mocks/runner-object.js';
import { setVariables } from './runners/config-loader.js';
import type { TestSetup } from './runners/test-setup.js';
import { Collector } from './suite/collector.js';
import { expectFunction } from './suite/expect.js';

export const TESTING = '@nestjs/testing';
const MODELLED = [TESTING, '@jest/globals', 'vitest', 'jest-mock'];
/** Validating and hashing take most of the time that a spec needs, and seldom matter to its wiring. */
export const COSTLY = [
  'joi',
  'zod',
  'yup',
  'class-validator',
  'class-transformer',
  'viem',
  'ethers',
];

const HOISTED = {
  jest: ['jest.mock', 'jest.unmock'],
  vitest: ['vi.mock', 'vi.unmock', 'vi.hoisted', 'vitest.mock', 'vitest.unmock', 'vitest.hoisted'],
};

export class SpecLoader extends Loader {
  override readonly mayLoadOtherFiles = false;
  readonly mocking: Mocking;
  readonly mocks: Mocks;
  readonly collector = new Collector(this.evaluator);
  /** The `Test` class of `@nestjs/testing`. */
  readonly testClass: ObjectValue;
  /** Set once it is unknown what the spec's files are, or what they compile to. */
  uncertainty: UnknownCause | undefined;
  private readonly runnerExports: Record<string, Value>;
  private readonly runner: ObjectValue;

  constructor(
    project: Project,
    readonly setup: TestSetup,
    mode: LoadMode,
  ) {
    super(project, mode, setup.workingFolder);
    const { evaluator } = this;
    const isVitest = setup.runner === 'vitest';
    const functions = new MockFunctions(evaluator, isVitest);
    const modules = new ModuleMocks(evaluator, functions, setup);
    this.uncertainty = setup.uncertainty;
    this.mocks = {
      functions,
      modules,
      onUnknown: (cause): void => void (this.uncertainty ??= cause),
    };
    this.mocking = {
      find: (request): ReturnType<Mocking['find']> => modules.find(request),
      hoistedCalls: HOISTED[setup.runner],
      hoistsNestedCalls: isVitest,
    };
    this.testClass = evaluator.adopt(() => evaluator.object());
    this.runner = runnerObject(evaluator, this.mocks);
    this.runnerExports = {
      ...this.collector.functions(),
      expect: expectFunction(evaluator),
      ...(isVitest ? { vi: this.runner, vitest: this.runner } : { jest: this.runner }),
    };
    for (const [name, value] of Object.entries(this.runnerExports)) {
      evaluator.globals.put(name, value);
    }
    setVariables(evaluator, setup.variables);
  }

  /** A test can load more files at any time, so this is never fixed. */
  override get result(): LoadResult {
    const { earlyReads, unresolvedImports } = this.evaluator;
    return { earlyReads, unresolvedImports, assumptions: this.assumptions, fileCycles: [] };
  }

  override get invalidKeys(): Primitives['invalidKeys'] {
    return this.primitives.invalidKeys;
  }

  protected override models(specifier: string): boolean {
    return MODELLED.includes(specifier) || super.models(specifier);
  }

  protected override modelOf(specifier: string, from: string): ObjectValue {
    if (!MODELLED.includes(specifier)) return super.modelOf(specifier, from);
    const message = `beanscope does not follow this part of ${specifier}`;
    const other = { value: new Unknown({ reason: 'unsupported', message }), enumerable: false };
    return this.once(specifier, () => [this.exportsOf(specifier), () => other]);
  }

  private exportsOf(specifier: string): Record<string, Value> {
    if (specifier === TESTING) return { Test: this.testClass };
    return specifier === 'jest-mock'
      ? jestMockExports(this.evaluator, this.runner, this.mocks)
      : this.runnerExports;
  }
}
