import semver from 'semver';
import { FunctionValue, unknownItems } from '../../evaluator/index.js';
import type { ObjectValue, Value } from '../../evaluator/index.js';
import { enclosingPackage, installedVersion, type Project } from '../../source/index.js';
import { installedExports } from '../loading/layered-exports.js';
import { ProgramLoader, type LoadMode } from '../loading/program-loader.js';
import { Containers } from './containers.js';
import type { Binder, Dialect } from './dialect.js';
import { Faults, type Outcomes } from './faults.js';
import { Resolver } from './resolver.js';

export interface BinderMode extends LoadMode {
  outcomes?: Outcomes;
}

/** Runs a program with its container library modelled. */
export class BinderLoader extends ProgramLoader {
  readonly containers = new Containers(this.evaluator);
  readonly faults: Faults;
  readonly resolver: Resolver;
  readonly dialect: Dialect;
  private readonly mainFile: string | undefined;

  constructor(
    project: Project,
    readonly binder: Binder,
    mode: BinderMode = {},
  ) {
    super(project, mode);
    this.mainFile = this.resolve(binder.packageName);
    this.faults = new Faults(this.evaluator, mode.outcomes);
    this.resolver = new Resolver(this.evaluator, this.containers, this.faults, () => this.dialect);
    this.dialect = binder.createDialect(this, versionOf(project, binder.packageName));
  }

  isInstalled(): boolean {
    return this.mainFile !== undefined;
  }

  protected isContainerPackage(name: string): boolean {
    return name === this.binder.packageName;
  }

  protected models(specifier: string): boolean {
    return specifier === this.binder.packageName;
  }

  protected modelOf(specifier: string): ObjectValue {
    return this.once(specifier, () => [
      this.dialect.exports(),
      installedExports(this.evaluator, specifier, this.mainFile),
    ]);
  }

  /** Loads a file. If `name` is a function there, it is called with unknown arguments. */
  start(file: string, name?: string): Value {
    const { evaluator } = this;
    evaluator.exportsOf(file);
    const value = name === undefined ? undefined : evaluator.evaluateIn(file, name);
    if (!(value instanceof FunctionValue)) return evaluator.awaited(value);
    const message = `it depends on who calls ${name}`;
    const cause = { reason: 'run-time', message, location: evaluator.locate(value) } as const;
    const args = value.getOwn('length')?.value === 0 ? [] : [unknownItems(cause)];
    evaluator.call(value, undefined, args);
    return value;
  }
}

function versionOf(project: Project, name: string): string | undefined {
  const declared = enclosingPackage(project, project.root)?.dependencies[name];
  const range = declared === undefined ? null : semver.validRange(declared);
  const installed = semver.coerce(String(installedVersion(project.host, project.root, name)));
  return (installed ?? (range ? semver.minVersion(range) : null))?.version;
}
