import { Evaluator, Unknown } from '../../evaluator/index.js';
import type {
  EarlyRead,
  EvaluatorOptions,
  NodeSettings,
  ObjectValue,
  UnresolvedImport,
  Value,
} from '../../evaluator/index.js';
import type { Assumption, FileCycle, Location } from '../../model/index.js';
import { readJson, type Project } from '../../source/index.js';
import { fileCycles } from './file-cycles.js';
import { layered, type Fallback } from './layered-exports.js';
import { PlaceholderIds } from './tokens.js';
import { workingFolderOf } from './working-folder.js';

export interface LoadMode {
  /** Treats the project's environment variables as unknown, to find those that affect the graph. */
  hidesVariables?: boolean;
  /** Lifts the assumptions. It holds the folders of the packages that contribute to the graph. */
  eagerPackages?: ReadonlySet<string>;
  /** The packages whose exports are all unknown. */
  skippedPackages?: readonly string[];
}

/** Some plug-ins name their container only among their development dependencies. */
const DEPENDENCY_LISTS = [
  'dependencies',
  'peerDependencies',
  'optionalDependencies',
  'devDependencies',
];

/** What it returns is random, so evaluating it would only take time. */
const FAKER = '@faker-js/faker';

/** What happened while the application's own files loaded. */
export interface LoadResult {
  earlyReads: readonly EarlyRead[];
  unresolvedImports: readonly UnresolvedImport[];
  fileCycles: FileCycle[];
  assumptions: Assumption[];
}

/** An exception that the evaluator recovered from. */
export interface Recovered {
  message: string;
  location: Location | undefined;
}

/** Loads an application's files as Node would, in the evaluator. A subclass models its container. */
export abstract class ProgramLoader implements EvaluatorOptions {
  readonly readsDeclarations = true;
  readonly loadsInOrder = true;
  readonly assumesLegacyDecorators = true;
  readonly decoratorsReplaceClasses = true;
  /** The name that tsc gives to an anonymous, decorated default export. */
  readonly anonymousClassName = 'default_1';
  /** With hidden variables: the values that the project's code compares each one with. */
  readonly comparedValues = new Map<string, Set<string>>();
  readonly onCompared: EvaluatorOptions['onCompared'];
  readonly node: NodeSettings;
  readonly eagerPackages: ReadonlySet<string> | undefined;

  readonly evaluator: Evaluator;
  /** The exceptions of start-up. */
  readonly exceptions: Recovered[] = [];

  protected readonly ids = new PlaceholderIds();
  protected readonly modules = new Map<string, ObjectValue>();
  private readonly skipped: readonly string[];
  private readonly named = new Map<string, boolean>();
  private knownResult: LoadResult | undefined;

  constructor(
    readonly project: Project,
    private readonly mode: LoadMode = {},
    workingFolder = workingFolderOf(project),
  ) {
    this.node = { workingFolder, randomUUID: () => this.ids.uuid() };
    this.skipped = [FAKER, ...(mode.skippedPackages ?? [])];
    this.eagerPackages = mode.eagerPackages;
    this.onCompared = mode.hidesVariables
      ? (variable, value): void => this.noteCompared(variable, value)
      : undefined;
    this.evaluator = new Evaluator(project, this);
  }

  abstract isInstalled(): boolean;
  protected abstract isContainerPackage(name: string): boolean;
  /** Whether the subclass provides this module's exports. */
  protected abstract models(specifier: string): boolean;
  protected abstract modelOf(specifier: string, from: string): ObjectValue;

  isModelled(specifier: string): boolean {
    return this.isSkipped(specifier) || this.models(specifier);
  }

  module(specifier: string, from: string): ObjectValue {
    if (!this.isSkipped(specifier)) return this.modelOf(specifier, from);
    const cause = {
      reason: 'unsupported',
      message: `beanscope does not follow ${specifier}`,
    } as const;
    const anyExport = { value: new Unknown(cause), enumerable: false };
    const exports = this.once(specifier, () => [{}, () => anyExport]);
    exports.unknownProperties = cause;
    return exports;
  }

  /** It is fixed when first read, because a diagnosis may load files that start-up never does. */
  get result(): LoadResult {
    this.knownResult ??= this.currentResult();
    return this.knownResult;
  }

  isUnrelatedPackage(folder: string): boolean {
    const manifest = readJson(this.project.host, `${folder}/package.json`);
    const lists = DEPENDENCY_LISTS.map((list) => manifest?.[list]);
    const names = [manifest?.name, ...lists.flatMap((list) => Object.keys(Object(list)))];
    return !names.some((name) => typeof name !== 'string' || this.isContainerPackage(name));
  }

  onRecovered(message: string, location: Location | undefined): void {
    this.exceptions.push({ message, location });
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

  protected currentResult(): LoadResult {
    const { evaluator, assumptions } = this;
    return {
      earlyReads: [...evaluator.earlyReads],
      unresolvedImports: [...evaluator.unresolvedImports],
      fileCycles: fileCycles(evaluator),
      assumptions,
    };
  }

  protected get assumptions(): Assumption[] {
    return this.evaluator.assumptions;
  }

  protected resolve(specifier: string, from = `${this.project.root}/index.ts`): string | undefined {
    return this.project.resolver.implementation(specifier, from, 'require');
  }

  protected once(
    key: string,
    build: () => [modelled: Record<string, Value>, rest: Fallback],
  ): ObjectValue {
    let exports = this.modules.get(key);
    if (!exports) {
      const [modelled, rest] = this.evaluator.heap.journal.outside(build);
      exports = layered(this.evaluator, { ...modelled, __esModule: true }, rest);
      this.modules.set(key, exports);
    }
    return exports;
  }

  private isSkipped(specifier: string): boolean {
    return this.skipped.some((name) => specifier === name || specifier.startsWith(`${name}/`));
  }

  private noteCompared(variable: string, value: string): void {
    const values = this.comparedValues.get(variable) ?? new Set<string>();
    this.comparedValues.set(variable, values.add(value));
  }
}
