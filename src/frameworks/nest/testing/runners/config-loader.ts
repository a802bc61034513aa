// Evaluates a test runner's config files, which are code, to plain data.
import {
  ArrayValue,
  failureOf,
  FunctionValue,
  isPrimitive,
  RegExpValue,
  UncertainItem,
  Unknown,
} from '../../../../evaluator/index.js';
import type { Item, ObjectValue, Value } from '../../../../evaluator/index.js';
import type { UnknownCause } from '../../../../model/index.js';
import { readJson, type Project } from '../../../../source/index.js';
import { Loader } from '../../loading/loader.js';
import { isHelperPackage, helperExports } from './config-helpers.js';
import type { Invocation, TestVariables } from './test-setup.js';

/** What is not known in a config is an `Unknown`, at any depth. */
export type Config = Record<string, unknown>;

const MAX_DEPTH = 8;

export const listOf = (data: unknown): unknown[] => [data ?? []].flat(2);

export const stringsOf = (data: unknown): string[] =>
  listOf(data).filter((each) => typeof each === 'string');

export const isConfig = (data: unknown): data is Config =>
  typeof data === 'object' && data !== null && !(data instanceof Unknown);

/** The first unknown anywhere in the data. */
export function unknownIn(data: unknown): UnknownCause | undefined {
  if (data instanceof Unknown) return data.cause;
  return isConfig(data) ? Object.values(data).map(unknownIn).find(Boolean) : undefined;
}

export function setVariables(
  { environment }: Loader['evaluator'],
  { values, others }: TestVariables,
): void {
  for (const [name, value] of values) environment.put(name, value);
  if (others) environment.invalidate(others);
}

/** The runner's main process. Specs inherit the variables that its config and global setup set. */
export class ConfigLoader extends Loader {
  constructor(
    project: Project,
    readonly invocation: Invocation,
  ) {
    super(project, {}, invocation.workingFolder);
    const { environment } = this.evaluator;
    setVariables(this.evaluator, invocation.variables);
    environment.put('NODE_ENV', environment.getOwn('NODE_ENV')?.value ?? 'test');
    if (invocation.runner === 'vitest') environment.put('VITEST', 'true');
  }

  /** `argument` is passed to a config that is a function. */
  read(file: string, argument: Record<string, Value> = {}): unknown {
    const { project, evaluator } = this;
    if (file.endsWith('/package.json')) return readJson(project.host, file)?.jest;
    if (file.endsWith('.json')) return readJson(project.host, file) ?? this.unreadable(file);
    const exported = evaluator.awaited(this.defaultExportOf(file));
    const args = [evaluator.object(Object.entries(argument))];
    const isFunction = exported instanceof FunctionValue;
    return this.dataOf(
      isFunction ? evaluator.valueOf(evaluator.call(exported, undefined, args)) : exported,
      0,
    );
  }

  runGlobalSetup(file: string): void {
    const { evaluator, project } = this;
    const setup = evaluator.get(evaluator.exportsOf(file), 'setup') ?? this.defaultExportOf(file);
    const argument = new Unknown({ reason: 'run-time', message: 'the test runner provides it' });
    // Only the variables that it sets matter, and not the databases that it prepares.
    evaluator.withoutUnrelatedPackages(() => {
      const outcome = evaluator.call(setup, undefined, [argument, argument]);
      if (outcome.status !== 'returned') {
        evaluator.environment.invalidate(failureOf(outcome, project));
      }
    });
  }

  /** The variables as they are now, and `more`. */
  variablesWith(more: Config): TestVariables {
    const { environment } = this.evaluator;
    const values = new Map<string, Value>();
    for (const [name, { value }] of environment.snapshot().properties) {
      values.set(String(name), value);
    }
    for (const [name, value] of Object.entries(more)) {
      values.set(name, value instanceof Unknown ? value : String(value));
    }
    return { values, others: environment.invalidation };
  }

  /** A file that a config names by a path or by a package's specifier. */
  fileNamed(name: string, folder: string): string | undefined {
    const { resolver } = this.project;
    const from = `${folder}/config.js`;
    return (
      resolver.implementation(name, from, 'require') ??
      resolver.implementation(`./${name}`, from, 'require')
    );
  }

  protected override models(specifier: string): boolean {
    return isHelperPackage(specifier) || super.models(specifier);
  }

  protected override modelOf(specifier: string, from: string): ObjectValue {
    if (!isHelperPackage(specifier)) return super.modelOf(specifier, from);
    const value = new Unknown({
      reason: 'unsupported',
      message: `beanscope does not follow this part of ${specifier}`,
    });
    return this.once(specifier, () => [
      helperExports(this.evaluator, specifier),
      () => ({ value, enumerable: false }),
    ]);
  }

  private defaultExportOf(file: string): Value {
    const exports = this.evaluator.exportsOf(file);
    return this.evaluator.get(exports, 'default') ?? exports;
  }

  private unreadable(file: string): Unknown {
    return new Unknown({
      reason: 'unreadable',
      message: `${this.project.relative(file)} could not be read`,
    });
  }

  private dataOf(value: Item, depth: number): unknown {
    if (value instanceof UncertainItem) return new Unknown(value.cause);
    if (isPrimitive(value) || value instanceof Unknown) return value;
    if (value instanceof RegExpValue) return value.pattern;
    if (value instanceof FunctionValue || depth > MAX_DEPTH) {
      const location = this.evaluator.locate(value);
      return new Unknown({
        reason: 'unsupported',
        message: 'this setting is not plain data',
        location,
      });
    }
    if (value instanceof ArrayValue) return value.items.map((item) => this.dataOf(item, depth + 1));
    const keys = value.ownKeys().filter((key) => typeof key === 'string');
    const entries = keys.map((key) => [
      key,
      this.dataOf(this.evaluator.get(value, key), depth + 1),
    ]);
    const rest = value.unknownProperties && {
      [UNKNOWN_SETTINGS]: new Unknown(value.unknownProperties),
    };
    return { ...Object.fromEntries(entries), ...rest };
  }
}

/** The key that stands for an object's unknown properties, as after spreading an unknown into it. */
export const UNKNOWN_SETTINGS = '...';
