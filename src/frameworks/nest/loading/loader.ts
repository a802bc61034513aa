import {
  Evaluator,
  NODE_MODULES,
  nodeModule,
  ObjectValue,
  Unknown,
} from '../../../evaluator/index.js';
import type { EvaluatorOptions, Key, Property, Value } from '../../../evaluator/index.js';
import type { Location } from '../../../model/index.js';
import { enclosingPackage, type Project } from '../../../source/index.js';
import { PlaceholderIds } from '../tokens.js';
import { Primitives } from './primitives.js';

// These also match the deep import paths that an editor's auto-import may choose.
const COMMON = /^@nestjs\/common(\/(decorators|interfaces|utils\/forward-ref)\b.*|\/utils)?$/;
const CORE = /^@nestjs\/core(\/(constants|nest-factory)(\.js)?)?$/;
/** Swagger's decorators only add documentation, and evaluating them would double the run time. */
const SWAGGER = '@nestjs/swagger';
/** Constructing an HTTP adapter sets up a whole web server, which does not affect the graph. */
const HTTP_ADAPTER = /\/@nestjs\/platform-\w+\/adapters\/\w+-adapter\.js$/;
const ADAPTERS = "NestJS's HTTP adapters";
/** The files that generate NestJS's random names and keys. */
const RANDOM_STRINGS =
  /\/@nestjs\/common\/utils\/random-string-generator\.util\.js$|\/node_modules\/uid\//;

export const FACTORY_METHODS = ['create', 'createMicroservice', 'createApplicationContext'];
export const GLOBAL_ENHANCERS = ['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER'];

const withoutScheme = (specifier: string): string =>
  specifier.startsWith('node:') ? specifier.slice('node:'.length) : specifier;

/** A call of `NestFactory` that evaluation has reached. */
export interface Start {
  method: string;
  root: Value;
  /** The remaining arguments, which include the application's options. */
  options: Value[];
  location: Location | undefined;
}

/** A package's exports: the modelled ones first, falling back to the installed package. */
class LayeredExports extends ObjectValue {
  constructor(
    prototype: ObjectValue,
    private readonly installed: (key: string) => Property | undefined,
  ) {
    super(prototype.heap, prototype);
  }

  override getOwn(key: Key): Property | undefined {
    const own = super.getOwn(key);
    if (own || typeof key !== 'string') return own;
    return this.installed(key);
  }
}

/** Loads an application's files as Node would, in the evaluator. */
export class Loader implements EvaluatorOptions {
  readonly readsDeclarations = true;

  readonly evaluator: Evaluator;
  readonly primitives: Primitives;
  readonly workingFolder: string;
  readonly knowsFilePaths = true;
  readonly loadsInOrder = true;
  readonly assumesLegacyDecorators = true;
  readonly decoratorsReplaceClasses = true;
  /** The name that tsc gives to an anonymous, decorated default export. */
  readonly anonymousClassName = 'default_1';

  readonly starts: Start[] = [];
  /** The exceptions that the evaluator recovered from while loading. */
  readonly exceptions: { message: string; location: Location | undefined }[] = [];
  /** Evaluation of the entry file stops after this many `NestFactory` calls. */
  private expectedStarts = 1;
  private readonly named = new Map<string, boolean>();
  private readonly ids = new PlaceholderIds();
  private readonly modules = new Map<string, ObjectValue>();

  constructor(
    readonly project: Project,

    /** Whether to treat each environment variable that the project's source mentions as unknown. */
    private readonly hidesVariables = false,
    readonly runsPackagesEagerly = false,
  ) {
    this.workingFolder = enclosingPackage(project, project.root)?.root ?? project.root;
    this.evaluator = new Evaluator(project, this);
    this.primitives = new Primitives(this.evaluator, this.ids);
  }

  /** Loads an entry file, and returns the applications that it starts. */
  start(file: string): Start[] {
    const sites = this.evaluator.callSites(file, 'NestFactory', FACTORY_METHODS);
    this.expectedStarts = sites.length;
    this.evaluator.exportsOf(file);
    for (const site of sites) {
      const isReached = this.starts.some(
        ({ location }) =>
          location?.file === site.location.file && location.line === site.location.line,
      );
      if (!isReached) site.runEnclosingFunction();
    }
    return this.starts;
  }

  /** Resolves a specifier to a file, as if it were imported from the project's root. */
  resolve(specifier: string): string | undefined {
    return this.project.resolver.implementation(
      specifier,
      `${this.project.root}/index.ts`,
      'require',
    );
  }

  isInstalled(): boolean {
    return this.resolve('@nestjs/core') !== undefined;
  }

  replacementFor(file: string): ObjectValue | undefined {
    if (HTTP_ADAPTER.test(file)) return this.module(ADAPTERS);
    return RANDOM_STRINGS.test(file) ? this.module('random') : undefined;
  }

  onRecovered(message: string, location: Location | undefined): void {
    this.exceptions.push({ message, location });
  }

  hidesVariable(variable: string): boolean {
    if (!this.hidesVariables) return false;
    const { project, named } = this;
    if (!named.has(variable)) {
      named.set(
        variable,
        project.sourceFiles.some((file) => project.peek(file).includes(variable)),
      );
    }
    return named.get(variable) === true;
  }

  isModelled(specifier: string): boolean {
    if (!specifier.startsWith('@nestjs/')) return NODE_MODULES.has(withoutScheme(specifier));
    return specifier === SWAGGER || COMMON.test(specifier) || CORE.test(specifier);
  }

  module(specifier: string): ObjectValue {
    const name = withoutScheme(specifier);
    const module = this.modules.get(name) ?? this.build(name);
    this.modules.set(name, module);
    return module;
  }

  private build(name: string): ObjectValue {
    const { evaluator, ids } = this;
    if (NODE_MODULES.has(name)) {
      return nodeModule(evaluator, name, this.workingFolder, () => ids.uuid());
    }
    return evaluator.adopt((prototype) => {
      const exports = new LayeredExports(
        prototype,
        name === SWAGGER || name === ADAPTERS
          ? this.inert(name)
          : (key) => this.installed(name, key),
      );
      const modelled = { ...this.modelledPart(name), __esModule: true };
      for (const [key, value] of Object.entries(modelled)) exports.put(key, value);
      return exports;
    });
  }

  private modelledPart(name: string): Record<string, Value> {
    if (COMMON.test(name)) return this.primitives.exports();
    if (CORE.test(name)) return this.core();
    if (name !== 'random') return {};
    const uid = this.evaluator.native('uid', { invoke: () => this.ids.uid() });
    return { uid, randomStringGenerator: uid };
  }

  private installed(specifier: string, key: string): Property | undefined {
    const file = this.resolve(specifier);
    const message = `the import of '${specifier}' cannot be resolved`;
    const exports = file
      ? this.evaluator.exportsOf(file)
      : new Unknown({ reason: 'unresolved-import', message, specifier });
    return exports instanceof ObjectValue
      ? exports.getOwn(key)
      : { value: exports, enumerable: true };
  }

  /** A stub export that does nothing when called, constructed, extended or used as a decorator. */
  private inert(what: string): () => Property {
    const { evaluator } = this;
    const cause = {
      reason: 'unsupported',
      message: `beanscope does not follow ${what}`,
    } as const;
    const prototype = Object.assign(evaluator.object(), { unknownProperties: cause });
    const inert: ObjectValue = evaluator.native('', {
      invokeWithItems: (_, [target, , detail]) =>
        detail === undefined || !(target instanceof ObjectValue) ? inert : undefined,
      construct: (_, wanted) => evaluator.instance(wanted),
    });
    inert.put('prototype', prototype, false);
    inert.unknownProperties = cause;
    return () => ({ value: inert, enumerable: true });
  }

  private core(): Record<string, Value> {
    const { evaluator } = this;
    const started = new Unknown({
      reason: 'run-time',
      message: 'the application exists only at run time',
    });
    const factory = evaluator.object();
    factory.safeFromUnknownCode = true;
    for (const method of FACTORY_METHODS) {
      const invoke = (_: Value, [root, ...options]: Value[]): Value => {
        this.starts.push({ method, root, options, location: evaluator.callSite });
        return this.starts.length >= this.expectedStarts ? evaluator.halt() : started;
      };
      factory.put(method, evaluator.native(method, { invoke }));
    }
    const constants = [...GLOBAL_ENHANCERS, 'REQUEST', 'INQUIRER'].map((token) => [token, token]);
    return { NestFactory: factory, ...Object.fromEntries(constants) };
  }
}
