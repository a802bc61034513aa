import { isBuiltin } from 'node:module';
import type { UnknownCause } from '../../model/index.js';
import { EnvironmentWriters } from '../../source/environment-writers.js';
import { isDeclarationFile, isJavaScript } from '../../source/file-kinds.js';
import { WHOLE_MODULE, type ImportLink } from '../../source/links.js';
import type { ImportStyle } from '../../source/module-resolver.js';
import { enclosingPackage, packageFolderOf, packageNameOf } from '../../source/packages.js';
import { callUnknown } from '../branching/escape.js';
import { fromJson } from '../builtins/json.js';
import { get, has } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Thrown } from '../run/signals.js';
import { alternativesOf, lift, ObjectValue, Unknown, type Value } from '../values/index.js';
import { DeferredPackages } from './deferred-packages.js';
import { FileRunner } from './file-runner.js';
import { ModuleRecord, type Registry } from './module-record.js';
import { findRoute, type Route } from './routes.js';
import { YAML_API, yamlApi } from './yaml-package.js';
import type { Mock } from '../options.js';

/** Matches code that can export a name without mentioning it, such as `export *`. */
const WILDCARD_EXPORT = /export\s*\*|[eE]xport_?[sS]tar|__export|__reExport|module\.exports/;

/** The file that a specifier is resolved from. With `createRequire()`, it need not exist. */
export type Importer = Pick<ModuleRecord, 'file'> &
  Partial<Pick<ModuleRecord, 'registry' | 'mocks'>>;

/** Resolves specifiers to modules, and reads their exports. */
export class Modules {
  readonly runner: FileRunner = new FileRunner(this.run);
  /** The first of the project's files to run. */
  main: ModuleRecord | undefined;
  /** Set once the project has loaded a file by an unknown path. That file may have done anything. */
  unknownLoad: UnknownCause | undefined;
  /** The project's modules that a new `require()` gets. A test runner can replace it. */
  registry: Registry = new Map();
  /** The modules of packages. They are loaded lazily, so every registry has to share them. */
  private readonly libraries: Registry = new Map();
  private readonly data = new Map<string, Value>();
  readonly deferredPackages: DeferredPackages = new DeferredPackages(this.run);
  readonly writers = new EnvironmentWriters(this.run.project, (specifier) =>
    this.isBuiltIn(specifier),
  );

  constructor(private readonly run: Run) {}

  /** Returns a file's module, running it first if necessary. Absent if the file cannot be read. */
  load(file: string, registry?: Registry): ModuleRecord | undefined {
    const record = this.recordOf(file, registry);
    if (record) this.runner.ensureRun(record);
    return record;
  }

  /** Whether a package's file may not be deferred, because what it does as it loads may matter. */
  mustRun(file: string, style: ImportStyle): boolean {
    const { eagerPackages } = this.run.options;
    if (!eagerPackages) return false;
    return eagerPackages.has(packageFolderOf(file) ?? '') || this.writers.canReach(file, style);
  }

  routeOf(link: ImportLink, from: ModuleRecord): Route | undefined {
    if (from.isLibrary) return undefined;
    if (!from.routes.has(link)) from.routes.set(link, findRoute(this.run, from, link));
    return from.routes.get(link);
  }

  /** The module that a specifier resolves to, if it is one of the project's own. */
  projectRecord(specifier: string, from: ModuleRecord): ModuleRecord | undefined {
    const file = this.resolve(specifier, from, from.style);
    if (file === undefined || this.run.project.isLibrary(file)) return undefined;
    return this.mockFor(specifier, from, from.style)
      ? undefined
      : this.recordOf(file, from.registry);
  }

  /** The mock that takes a module's place. An import keeps its first answer, whatever is mocked later. */
  mockFor(specifier: string, from: Importer, style: ImportStyle): Mock | undefined {
    const { mocking } = this.run.options;
    if (!mocking) return undefined;
    if (from.mocks?.has(specifier)) return from.mocks.get(specifier);
    const mock = mocking.find({
      specifier,
      from: from.file,
      file: this.resolve(specifier, from, style),
    });
    from.mocks?.set(specifier, mock);
    return mock;
  }

  hasLoaded(file: string): boolean {
    return this.registryOf(file).get(file)?.started === true;
  }

  exported(record: ModuleRecord, name: string): Value {
    return get(this.run, record.exports, name);
  }

  /** The exports of the module that a specifier resolves to. */
  require(specifier: string, from: Importer, style: ImportStyle): Value {
    const mock = this.mockFor(specifier, from, style);
    return mock ? mock() : this.requireActual(specifier, from, style);
  }

  /** The same, even if the module is mocked. */
  requireActual(specifier: string, from: Importer, style: ImportStyle): Value {
    const { options } = this.run;
    if (options.isModelled(specifier)) return options.module(specifier, from.file);
    // The evaluator has this polyfill's functions built in.
    if (specifier === 'reflect-metadata') return this.run.create.object();
    if (isBuiltin(specifier)) return this.run.node.exportsOf(specifier);
    const file = this.resolve(specifier, from, style);
    if (file === undefined) {
      const message = `the import of '${specifier}' cannot be resolved`;
      return new Unknown({ reason: 'unresolved-import', message, specifier });
    }
    return this.exportsOf(file, from.registry);
  }

  /** Like `request`, for a specifier that may be unknown. */
  requestComputed(specifier: Value, from: Importer, style: ImportStyle): Value {
    const { run } = this;
    if (!(specifier instanceof Unknown)) return this.request(String(specifier), from, style);
    const isOpen = alternativesOf(specifier).some((each) => each instanceof Unknown);
    if (isOpen && !run.project.isLibrary(from.file)) {
      const cause = run.cursor.cause('run-time', 'it is unknown which file this loads');
      this.unknownLoad ??= { ...cause, cause: specifier.cause };
    }
    if (style === 'require') return callUnknown(run, specifier.cause, []);
    return lift(specifier, (known) => this.request(String(known), from, style));
  }

  /** Models `require()` or `import()`, which code may wrap in `try` to load an optional module. */
  private request(specifier: string, from: Importer, style: ImportStyle): Value {
    const { run } = this;
    const exports = this.require(specifier, { file: from.file }, style);
    if (!(exports instanceof Unknown)) return exports;
    const cause = { location: run.cursor.location(), ...exports.cause };
    if (cause.reason !== 'unresolved-import') return new Unknown(cause, exports.alternatives);
    if (run.paths.catchers > 0 && cause.specifier === specifier && this.isAbsent(specifier, from)) {
      const error = run.create.error('Error', `Cannot find module '${specifier}'`);
      error.put('code', style === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND');
      throw new Thrown(error, run.cursor.location());
    }
    run.paths.noteMayThrow(cause);
    return new Unknown(cause);
  }

  /** Whether a module that cannot be found would still be missing after an install and a build. */
  private isAbsent(specifier: string, from: Importer): boolean {
    const { options, project } = this.run;
    if (!options.isInstalled?.() || specifier.endsWith('.json')) return false;
    const declared = enclosingPackage(project, from.file)?.dependencies ?? {};
    return !(packageNameOf(specifier) in declared);
  }

  exportsOf(file: string, registry?: Registry): Value {
    if (file.endsWith('.json')) return this.json(file);
    if (file.endsWith(YAML_API)) return this.run.heap.journal.outside(() => yamlApi(this.run));
    const replacement = this.run.options.replacementFor?.(file);
    if (replacement) return replacement;
    const record = this.load(file, registry);
    return record ? record.exports : this.unreadable(file);
  }

  importValue(link: ImportLink, from: ModuleRecord): Value {
    const { specifier, name } = link;
    const { run } = this;
    const route = this.routeOf(link, from);
    if (route?.binding && !route.isTypeOnly) {
      // In a cycle, a name can be read before its file has started, which must not start it.
      const isLoadedInTurn = run.loadOrder.hasCycle && from.loads(link.node);
      if (!route.binding.isConstEnum && !isLoadedInTurn) this.runner.ensureRun(route.declaring);
      // A test may have spied on the export.
      const exported = run.options.mocking && route.hops.at(-1)?.link.name;
      return (exported && route.declaring.namespace.getOwn(exported)?.value) || route.binding.value;
    }
    const { deferredPackages } = this;
    if (deferredPackages.areSkipped && !from.isLibrary && deferredPackages.includes(link, from)) {
      return run.cursor.unsupported(`this use of ${specifier}`);
    }
    const exports = this.require(specifier, from, link.required ? 'require' : from.style);
    if (exports instanceof Unknown && exports.cause.reason === 'unresolved-import') {
      return run.options.byName?.(name, { kind: 'unresolved', specifier }) ?? exports;
    }
    if (name === WHOLE_MODULE) return exports;
    if (name === 'default' && from.runsInOrder && !from.compiler.hasInterop) {
      return get(run, exports, name);
    }
    if (!(exports instanceof ObjectValue)) {
      return name === 'default' ? exports : get(run, exports, name);
    }
    // In native ESM, the default import of a CommonJS file is its whole `exports`. Compiled code
    // does the same only if `__esModule` is not set.
    const isNative =
      name === 'default' && this.isNativeEsModule(from) && this.isCommonJs(specifier, from);
    if (name === 'default' && (isNative || !exports.getOwn('__esModule'))) return exports;
    // A mock's factory often leaves out exports, which are then undefined.
    const isMocked = this.mockFor(specifier, from, from.style) !== undefined;
    if (isMocked || has(this.run, exports, name) !== false) return get(run, exports, name);
    const message = `'${specifier}' exports no value named ${name}`;
    return new Unknown({ reason: 'unresolved-import', message });
  }

  private isNativeEsModule(record: ModuleRecord): boolean {
    if (isJavaScript(record.file)) return true;
    return (
      record.runsInOrder && record.style === 'import' && record.compiler.summary.modules === 'esm'
    );
  }

  private isCommonJs(specifier: string, from: ModuleRecord): boolean {
    const file = this.resolve(specifier, from, from.style);
    return file !== undefined && this.registryOf(file).get(file)?.isCommonJs === true;
  }

  /** Checks by text search whether a file may export a name, to avoid parsing a whole barrel. */
  mayExport(specifier: string, from: ModuleRecord, style: ImportStyle, name: string): boolean {
    const file = this.resolve(specifier, from, style);
    const { project } = this.run;
    const text = file === undefined ? undefined : project.text(file);
    if (file === undefined || text === undefined) return true;
    if (project.mentions(file, WILDCARD_EXPORT)) return true;
    const spellings = project.mentions(file, /__esModule/)
      ? [`exports.${name}`, `"${name}"`, `'${name}'`]
      : [name];
    return spellings.some((spelling) => text.includes(spelling));
  }

  /** Absent for a module that has no file to evaluate. */
  resolve(specifier: string, from: Importer, style: ImportStyle): string | undefined {
    if (this.isBuiltIn(specifier)) return undefined;
    const file = this.run.project.resolver.implementation(specifier, from.file, style);
    return file !== undefined && isDeclarationFile(file) ? undefined : file;
  }

  /** Whether the evaluator or the framework provides the module. */
  isBuiltIn(specifier: string): boolean {
    if (specifier.startsWith('.')) return false;
    return (
      this.run.options.isModelled(specifier) ||
      isBuiltin(specifier) ||
      specifier === 'reflect-metadata'
    );
  }

  /** A file's module, with its names declared. It may not have run. */
  recordOf(file: string, registry = this.registry): ModuleRecord | undefined {
    const records = this.registryOf(file, registry);
    if (!records.has(file)) {
      const tree = file.endsWith('.json') ? undefined : this.run.project.parse(file);
      this.run.heap.journal.outside(() => {
        const record = tree && new ModuleRecord(this.run, tree, registry);
        records.set(file, record);
        if (record) this.runner.declare(record);
      });
    }
    return records.get(file);
  }

  private registryOf(file: string, registry = this.registry): Registry {
    return this.run.project.isLibrary(file) ? this.libraries : registry;
  }

  private json(file: string): Value {
    if (!this.data.has(file)) {
      const text = this.run.project.text(file) ?? '';
      const outcome = this.run.isolated(() => fromJson(this.run, text));
      this.data.set(file, outcome.status === 'returned' ? outcome.value : this.unreadable(file));
    }
    return this.data.get(file);
  }

  private unreadable(file: string): Unknown {
    const message = `${this.run.project.relative(file)} could not be read`;
    return new Unknown({ reason: 'unreadable', message });
  }
}
