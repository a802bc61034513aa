import { Evaluator } from '../../../evaluator/index.js';
import type {
  EarlyRead,
  EvaluatorOptions,
  NodeSettings,
  ObjectValue,
  UnresolvedImport,
  Value,
} from '../../../evaluator/index.js';
import { contains } from '../../../model/index.js';
import type { Assumption, FileCycle, Location } from '../../../model/index.js';
import type { Project } from '../../../source/index.js';
import { PlaceholderIds } from '../tokens.js';
import { createFactory, FACTORY_METHODS, type Start } from './factory.js';
import { fileCycles } from '../../loading/file-cycles.js';
import {
  COMMON,
  CORE,
  CORE_CONSTANTS,
  HTTP_ADAPTER,
  inertExports,
  installedExports,
  layered,
  RANDOM_STRINGS,
  randomStrings,
  SWAGGER,
} from './modelled-packages.js';
import { Primitives } from './primitives.js';
import { workingFolderOf } from './working-folder.js';

export interface LoadMode {
  /** Treats the project's environment variables as unknown, to find those that affect the graph. */
  hidesVariables?: boolean;
  /** Lifts the assumptions. It holds the folders of the packages that declare a module of the graph. */
  eagerPackages?: ReadonlySet<string>;
}

/** What happened while the application's own files loaded. */
export interface LoadResult {
  earlyReads: readonly EarlyRead[];
  unresolvedImports: readonly UnresolvedImport[];
  invalidKeys: Primitives['invalidKeys'];
  fileCycles: FileCycle[];
  assumptions: Assumption[];
}

/** Loads an application's files as Node would, in the evaluator. */
export class Loader implements EvaluatorOptions {
  readonly readsDeclarations = true;
  readonly loadsInOrder = true;
  readonly assumesLegacyDecorators = true;
  readonly decoratorsReplaceClasses = true;
  /** The name that tsc gives to an anonymous, decorated default export. */
  readonly anonymousClassName = 'default_1';
  /** Whether advice may come from files that the application does not load. */
  readonly mayLoadOtherFiles: boolean = true;
  /** With hidden variables: the values that the project's code compares each one with. */
  readonly comparedValues = new Map<string, Set<string>>();
  readonly onCompared: EvaluatorOptions['onCompared'];
  readonly node: NodeSettings;
  readonly eagerPackages: ReadonlySet<string> | undefined;

  readonly evaluator: Evaluator;
  readonly primitives: Primitives;
  /** The main file of the application's `@nestjs/core`. Absent if it is not installed. */
  readonly coreFile: string | undefined;
  /** The exceptions that the evaluator recovered from, up to the latest start. */
  readonly exceptions: { message: string; location: Location | undefined }[] = [];

  private readonly starts: Start[] = [];
  private readonly laterExceptions: Loader['exceptions'] = [];
  private readonly factory: ObjectValue;
  private readonly named = new Map<string, boolean>();
  private readonly ids = new PlaceholderIds();
  private readonly modules = new Map<string, ObjectValue>();
  private knownResult: LoadResult | undefined;

  constructor(
    readonly project: Project,
    private readonly mode: LoadMode = {},
    workingFolder = workingFolderOf(project),
  ) {
    this.node = { workingFolder, randomUUID: () => this.ids.uuid() };
    this.eagerPackages = mode.eagerPackages;
    this.onCompared = mode.hidesVariables
      ? (variable, value): void => this.noteCompared(variable, value)
      : undefined;
    this.coreFile = this.resolve('@nestjs/core');
    this.evaluator = new Evaluator(project, this);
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

  /** It is fixed when first read, because a diagnosis may load files that start-up never does. */
  get result(): LoadResult {
    const { evaluator, assumptions } = this;
    this.knownResult ??= {
      earlyReads: [...evaluator.earlyReads],
      unresolvedImports: [...evaluator.unresolvedImports],
      invalidKeys: [...this.primitives.invalidKeys],
      fileCycles: fileCycles(evaluator),
      assumptions,
    };
    return this.knownResult;
  }

  protected get assumptions(): Assumption[] {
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
    if (!RANDOM_STRINGS.test(file)) return undefined;
    return this.once('random', () => [randomStrings(evaluator, this.ids), () => undefined]);
  }

  onRecovered(message: string, location: Location | undefined): void {
    // Without a call of `NestFactory`, as for `--entry`, all loading comes before the start.
    const list = this.starts.length > 0 ? this.laterExceptions : this.exceptions;
    list.push({ message, location });
  }

  /** A package reads many variables of its own. Those that the project names are the user's. */
  hidesVariable(variable: string, isOwnRead: boolean): boolean {
    if (!this.mode.hidesVariables) return false;
    const { project, named } = this;
    if (!isOwnRead && !named.has(variable)) {
      const isNamed = project.sourceFiles.some((file) => project.peek(file).includes(variable));
      named.set(variable, isNamed);
    }
    return isOwnRead || named.get(variable) === true;
  }

  isModelled(specifier: string): boolean {
    if (specifier === SWAGGER) return !this.eagerPackages || !this.resolve(SWAGGER);
    return COMMON.test(specifier) || CORE.test(specifier);
  }

  module(specifier: string, from: string): ObjectValue {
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

  private noteCompared(variable: string, value: string): void {
    const values = this.comparedValues.get(variable) ?? new Set<string>();
    this.comparedValues.set(variable, values.add(value));
  }

  private resolve(specifier: string, from = `${this.project.root}/index.ts`): string | undefined {
    return this.project.resolver.implementation(specifier, from, 'require');
  }

  protected once(
    key: string,
    build: () => [modelled: Record<string, Value>, rest: Parameters<typeof layered>[2]],
  ): ObjectValue {
    let exports = this.modules.get(key);
    if (!exports) {
      const [modelled, rest] = this.evaluator.heap.journal.outside(build);
      exports = layered(this.evaluator, { ...modelled, __esModule: true }, rest);
      this.modules.set(key, exports);
    }
    return exports;
  }
}
