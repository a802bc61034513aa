import type { ObjectValue } from '../../../evaluator/index.js';
import { contains } from '../../../model/index.js';
import type { Assumption, Location } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import { installedExports } from '../../loading/layered-exports.js';
import { ProgramLoader } from '../../loading/program-loader.js';
import type { LoadMode, LoadResult, Recovered } from '../../loading/program-loader.js';
import { createFactory, FACTORY_METHODS, type Start } from './factory.js';
import {
  COMMON,
  CORE,
  CORE_CONSTANTS,
  HTTP_ADAPTER,
  inertExports,
  RANDOM_STRINGS,
  randomStrings,
  SCHEMA_FACTORY,
  schemaFactory,
  SWAGGER,
} from './modelled-packages.js';
import { Primitives } from './primitives.js';

/** Loads a NestJS application's files. */
export class Loader extends ProgramLoader {
  /** Whether advice may come from files that the application does not load. */
  readonly mayLoadOtherFiles: boolean = true;
  readonly primitives: Primitives;
  /** The main file of the application's `@nestjs/core`. Absent if it is not installed. */
  readonly coreFile: string | undefined;

  private invalidKeysAtResult: Primitives['invalidKeys'] = [];
  private readonly starts: Start[] = [];
  /** The exceptions since the latest start. */
  private readonly laterExceptions: Recovered[] = [];
  private readonly factory: ObjectValue;

  constructor(project: Project, mode?: LoadMode, workingFolder?: string) {
    super(project, mode, workingFolder);
    this.coreFile = this.resolve('@nestjs/core');
    this.primitives = new Primitives(this.evaluator, this.ids);
    this.factory = createFactory(this.evaluator, (start) => {
      this.starts.push(start);
      this.exceptions.push(...this.laterExceptions.splice(0));
    });
  }

  /** Loads an entry file, and returns the applications that it starts. */
  start(file: string): Start[] {
    this.evaluator.exportsOf(file);
    // A serverless handler creates its application only when it is called.
    for (const site of this.evaluator.callSites(file, this.factory, FACTORY_METHODS)) {
      const isReached = this.starts.some(
        ({ location }) => location && contains(site.location, location),
      );
      if (!isReached) site.runEnclosingFunction();
    }
    return this.starts;
  }

  /** They are fixed along with `result`. */
  get invalidKeys(): Primitives['invalidKeys'] {
    void this.result;
    return this.invalidKeysAtResult;
  }

  protected override currentResult(): LoadResult {
    this.invalidKeysAtResult = [...this.primitives.invalidKeys];
    return super.currentResult();
  }

  protected override get assumptions(): Assumption[] {
    const skipped = this.modules.has(SWAGGER)
      ? [{ kind: 'inert-package', subject: SWAGGER } as const]
      : [];
    return [...this.evaluator.assumptions, ...skipped];
  }

  isInstalled(): boolean {
    return this.coreFile !== undefined;
  }

  replacementFor(file: string): ObjectValue | undefined {
    const { evaluator } = this;
    if (HTTP_ADAPTER.test(file)) {
      return this.once('adapters', () => [{}, inertExports(evaluator, "NestJS's HTTP adapters")]);
    }
    if (SCHEMA_FACTORY.test(file)) {
      return this.once('schemas', () => [schemaFactory(evaluator), () => undefined]);
    }
    if (!RANDOM_STRINGS.test(file)) return undefined;
    return this.once('random', () => [randomStrings(evaluator, this.ids), () => undefined]);
  }

  override onRecovered(message: string, location: Location | undefined): void {
    // Without a call of `NestFactory`, as for `--entry`, all loading comes before the start.
    const list = this.starts.length > 0 ? this.laterExceptions : this.exceptions;
    list.push({ message, location });
  }

  protected isContainerPackage(name: string): boolean {
    return name.startsWith('@nestjs/');
  }

  protected models(specifier: string): boolean {
    if (specifier === SWAGGER) return !this.eagerPackages || !this.resolve(SWAGGER);
    return COMMON.test(specifier) || CORE.test(specifier);
  }

  protected modelOf(specifier: string, from: string): ObjectValue {
    const { evaluator } = this;
    if (specifier === SWAGGER) {
      return this.once(SWAGGER, () => [{}, inertExports(evaluator, SWAGGER)]);
    }
    // A package may have its own copy of `@nestjs/core`, whose classes are other tokens.
    const isCore = CORE.test(specifier);
    const file = (isCore ? this.resolve(specifier, from) : undefined) ?? this.resolve(specifier);
    return this.once(file ?? specifier, () => [
      isCore ? { NestFactory: this.factory, ...CORE_CONSTANTS } : this.primitives.exports(),
      installedExports(evaluator, specifier, file),
    ]);
  }
}
