import { isJavaScript } from '../../source/file-kinds.js';
import { linksOf } from '../../source/links.js';
import type { ImportStyle } from '../../source/module-resolver.js';
import { isEmittedAsEsModule } from '../../source/packages.js';
import ts from '../../source/typescript.cjs';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Scope, type Binding } from '../syntax/scope.js';
import { ObjectValue, Unknown } from '../values/index.js';
import type { ClassValue, Key, Property, Value } from '../values/index.js';

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;

/** One source file as a module, whether or not it has run. */
export class ModuleRecord {
  readonly file: string;
  readonly scope: Scope;
  readonly isCommonJs: boolean;
  readonly isLibrary: boolean;
  readonly packageFolder: string | undefined;
  /**
   * Whether its imports are emitted as `import` or `require`. A package may resolve to different
   * files, and so different classes, for each.
   */
  readonly style: ImportStyle;
  /** An ES module's namespace, or the `exports` that a CommonJS module starts with. */
  readonly namespace: ExportsObject;
  /** CommonJS's `module`. */
  readonly module: ObjectValue;
  /** The classes that its namespaces declare. */
  readonly namespacedClasses: ClassValue[] = [];
  started = false;
  /** Set once the module has started the application. Its remaining statements are skipped. */
  halted = false;

  constructor(
    private readonly run: Run,
    readonly tree: ts.SourceFile,
  ) {
    this.file = tree.fileName;
    this.isLibrary = run.project.isLibrary(this.file);
    this.packageFolder = this.isLibrary ? PACKAGE_FOLDER.exec(this.file)?.[0] : undefined;
    this.isCommonJs = isJavaScript(this.file) && !ts.isExternalModule(tree);
    this.style =
      isEmittedAsEsModule(run.project, this.file) && !this.isCommonJs ? 'import' : 'require';
    this.namespace = new ExportsObject(run, this);
    this.module = run.create.object([['exports', this.namespace]]);
    this.module.safeFromUnknownCode = true;
    // The outer scope holds the variables of Node's module wrapper, which the file may shadow.
    this.scope = new Scope(run.heap, this, {
      self: this.isCommonJs ? this.namespace : undefined,
    }).child();
  }

  /** The value that `require` returns for this module. */
  get exports(): Value {
    const target = linksOf(this.tree).assignsExports ? this.namespace : this.module;
    return get(this.run, target, target === this.module ? 'exports' : 'default');
  }

  /** Whether a top-level name comes from a package rather than the project. */
  isForeign(name: string): boolean {
    if (this.isLibrary) return true;
    const link = linksOf(this.tree).imports.get(name);
    return link !== undefined && !this.run.modules.projectRecord(link.specifier, this);
  }

  /** The binding behind a top-level name, in this file or in the project file that exports it. */
  declarationOf(name: string): Binding | undefined {
    const link = linksOf(this.tree).imports.get(name);
    if (!link) return this.scope.bindings.get(name);
    const source = this.run.modules.projectRecord(link.specifier, this);
    const local = source && linksOf(source.tree).exports.get(link.name);
    return typeof local === 'string' ? source?.scope.bindings.get(local) : undefined;
  }
}

/** A module's exports. Names from `export *` are resolved lazily, when they are read. */
export class ExportsObject extends ObjectValue {
  readonly stars: { specifier: string; style: ImportStyle }[] = [];
  private readonly reExportSources = new Map<string, ObjectValue>();
  private searching = false;

  constructor(
    private readonly run: Run,
    readonly owner: ModuleRecord,
  ) {
    super(run.heap, run.realm.object);
    this.safeFromUnknownCode = true;
  }

  override getOwn(key: Key): Property | undefined {
    const own = super.getOwn(key);
    if (own || typeof key !== 'string' || key === 'default' || key === '__esModule') return own;
    const known = this.reExportSources.get(key);
    if (known) return known.getOwn(key);
    return this.searchStars(undefined, () => {
      let unknown: Unknown | undefined;
      for (const source of this.sources(key)) {
        if (source instanceof Unknown) unknown ??= source;
        const found = source instanceof ObjectValue ? source.getOwn(key) : undefined;
        if (found && !found.uncertainty) {
          this.reExportSources.set(key, source as ObjectValue);
          return found;
        }
        if (found?.value instanceof Unknown) unknown ??= found.value;
      }
      return unknown && { value: unknown, enumerable: true, uncertainty: unknown.cause };
    });
  }

  override ownKeys(): Key[] {
    const reExported = this.searchStars([], () =>
      [...this.sources()].flatMap((source) => {
        if (source instanceof Unknown) this.unknownProperties ??= source.cause;
        return source instanceof ObjectValue ? source.ownKeys() : [];
      }),
    );
    return [...new Set([...super.ownKeys(), ...reExported.filter((key) => key !== 'default')])];
  }

  /** Runs a search of the `export *` sources, guarding against barrels that form a cycle. */
  private searchStars<T>(whenNone: T, search: () => T): T {
    if (this.searching || this.stars.length === 0) return whenNone;
    this.searching = true;
    try {
      return search();
    } finally {
      this.searching = false;
    }
  }

  private *sources(wanted?: string): Generator<Value> {
    const { modules } = this.run;
    for (const { specifier, style } of this.stars) {
      if (wanted !== undefined && !modules.mayExport(specifier, this.owner, style, wanted)) {
        continue;
      }
      yield modules.require(specifier, this.owner, style);
    }
  }
}
