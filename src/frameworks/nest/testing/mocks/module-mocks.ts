// Which modules a spec has replaced, and by what.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { ObjectValue } from '../../../../evaluator/index.js';
import type { Evaluator, Mock, ModuleRequest, Value } from '../../../../evaluator/index.js';
import { withoutExtension } from '../../../../source/index.js';
import type { TestSetup } from '../runners/test-setup.js';
import { Automock } from './automock.js';
import type { MockFunctions } from './mock-functions.js';

export class ModuleMocks {
  hasBeenReset = false;
  /** `undefined` stands for a module that is explicitly not mocked. */
  private readonly mocks = new Map<string, Mock | undefined>();
  /** The exports of the mocks, until the modules are reset. */
  private made = new Map<Mock, Value>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly functions: MockFunctions,
    private readonly setup: TestSetup,
  ) {}

  find(request: ModuleRequest): Mock | undefined {
    const { mocks, setup } = this;
    const { specifier, from, file } = request;
    // Vitest leaves packages to Node, so what they import is never mocked.
    if (setup.runner === 'vitest' && this.evaluator.project.isLibrary(from)) return undefined;
    const key = keyOf(request);
    const isPackage = !isBuiltin(specifier) && (!file || this.evaluator.project.isLibrary(file));
    const isAutomatic = setup.runner === 'jest' && isPackage && setup.packageMocks.has(specifier);
    if (isAutomatic && !mocks.has(key)) this.mock(specifier, from);
    return mocks.get(key);
  }

  /** Without a factory, the mock is the file in `__mocks__`, or else is made from the module. */
  mock(specifier: string, from: string, factory?: Value): void {
    const { evaluator } = this;
    const request = this.requestFor(specifier, from);
    const mock: Mock = () => {
      const { made } = this;
      if (made.has(mock)) return made.get(mock) ?? evaluator.requireActual(specifier, from);
      // A mock may load a file that imports the mocked module again.
      made.set(mock, undefined);
      made.set(
        mock,
        factory === undefined ? this.withoutFactory(request) : this.fromFactory(request, factory),
      );
      return made.get(mock);
    };
    this.mocks.set(keyOf(request), mock);
  }

  unmock(specifier: string, from: string): void {
    this.mocks.set(keyOf(this.requestFor(specifier, from)), undefined);
  }

  requireMock(specifier: string, from: string): Value {
    const request = this.requestFor(specifier, from);
    const mock = this.find(request);
    return mock ? mock() : this.withoutFactory(request);
  }

  automock(specifier: string, from: string): Value {
    const { evaluator } = this;
    // Jest loads the module in a registry of its own, so it does not affect the load order.
    const undo = this.setup.runner === 'jest' ? evaluator.resetModules() : undefined;
    const actual = evaluator.requireActual(specifier, from);
    undo?.();
    return new Automock(evaluator, this.functions).of(actual);
  }

  /** Makes files and factories run again. Returns how to undo that. */
  reset(): () => void {
    const { made } = this;
    this.hasBeenReset = true;
    const undo = this.evaluator.resetModules();
    if (this.setup.runner === 'jest') this.made = new Map();
    return () => {
      undo();
      this.made = made;
    };
  }

  private fromFactory({ specifier, from }: ModuleRequest, factory: Value): Value {
    const { evaluator } = this;
    const importOriginal = evaluator.native('importOriginal', {
      invoke: () => evaluator.promise(() => evaluator.requireActual(specifier, from)),
    });
    const exports = evaluator.valueOf(evaluator.call(factory, undefined, [importOriginal]));
    if (this.setup.runner === 'vitest' && exports instanceof ObjectValue) {
      exports.put('__esModule', true, false);
    }
    return exports;
  }

  private withoutFactory({ specifier, from, file }: ModuleRequest): Value {
    const { evaluator, setup } = this;
    const isOwn = file !== undefined && !evaluator.project.isLibrary(file);
    const manual = isOwn
      ? evaluator.resolveImport(`./__mocks__/${withoutExtension(posix.basename(file))}`, file)
      : setup.packageMocks.get(specifier.replace(/^node:/, ''));
    return manual ? evaluator.exportsOf(manual) : this.automock(specifier, from);
  }

  private requestFor(specifier: string, from: string): ModuleRequest {
    return { specifier, from, file: this.evaluator.resolveImport(specifier, from) };
  }
}

function keyOf({ specifier, from, file }: ModuleRequest): string {
  if (file !== undefined) return file;
  return specifier.startsWith('.')
    ? posix.join(from, '..', specifier)
    : specifier.replace(/^node:/, '');
}
