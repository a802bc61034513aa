import type { Compiler } from '../../source/compiler.js';
import { isJavaScript } from '../../source/file-kinds.js';
import { linksOf, type ImportLink } from '../../source/links.js';
import type { ImportStyle } from '../../source/module-resolver.js';
import { isEmittedAsEsModule, packageFolderOf } from '../../source/packages.js';
import ts from '../../source/typescript.cjs';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Scope, type Binding } from '../syntax/scope.js';
import { ObjectValue, type ClassValue, type Value } from '../values/index.js';
import { ExportsObject } from './exports-object.js';
import type { Mock } from '../options.js';
import type { Route } from './routes.js';

/** Modules by file. The value is absent if the file cannot be read. */
export type Registry = Map<string, ModuleRecord | undefined>;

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
  /** Whether every statement runs when the file reaches it, and every decorator with its class. */
  readonly runsInOrder: boolean;
  /** Whether it is a package's file in which an initialiser may wait until its variable is read. */
  readonly defersWork: boolean;
  /** Whether its calls into unrelated packages may wait until their results are needed. */
  readonly defersCalls: boolean;
  /** The specifiers of the imports that run when the file does. The compiler erases the others. */
  readonly loadedImports = new Set<ts.Node>();
  /** Where each imported name is declared. */
  readonly routes = new Map<ImportLink, Route | undefined>();
  /** By specifier: the mock that an import got, if any. */
  readonly mocks = new Map<string, Mock | undefined>();
  /** The names in its code that were read before they had a value. */
  readonly earlyNodes = new Set<ts.Node>();
  started = false;
  finished = false;

  constructor(
    private readonly run: Run,
    readonly tree: ts.SourceFile,
    /** The registry that its imports come from. */
    readonly registry: Registry,
  ) {
    this.file = tree.fileName;
    this.isLibrary = run.project.isLibrary(this.file);
    this.packageFolder = this.isLibrary ? packageFolderOf(this.file) : undefined;
    this.isCommonJs = isJavaScript(this.file) && !ts.isExternalModule(tree);
    this.style =
      isEmittedAsEsModule(run.project, this.file) && !this.isCommonJs ? 'import' : 'require';
    this.runsInOrder = !this.isLibrary && run.options.loadsInOrder === true;
    this.defersCalls =
      this.runsInOrder &&
      !run.options.eagerPackages &&
      run.options.isUnrelatedPackage !== undefined;
    this.defersWork = this.isLibrary && !run.modules.mustRun(this.file, this.style);
    this.namespace = new ExportsObject(run, this);
    this.module = run.create.object([['exports', this.namespace]]);
    this.module.safeFromUnknownCode = true;
    // The outer scope holds the variables of Node's module wrapper, which the file may shadow.
    this.scope = new Scope(run.heap, this, {
      self: this.isCommonJs ? this.namespace : undefined,
    }).child();
  }

  get compiler(): Compiler {
    return this.run.project.compilerFor(this.file);
  }

  /** The file as it runs. It is placed beside its source, where relative paths lead to the same files. */
  get compiledPath(): string {
    return this.file.replace(/\.([cm]?)tsx?$/, '.$1js');
  }

  /** Whether the import with this specifier runs when the file does. */
  loads(specifier: ts.Node): boolean {
    return this.loadedImports.has(specifier);
  }

  /** The value that `require` returns for this module. */
  get exports(): Value {
    const target = linksOf(this.tree).assignsExports ? this.namespace : this.module;
    return get(this.run, target, target === this.module ? 'exports' : 'default');
  }

  /** The variable that an import from another file of the project leads to, or else the binding itself. */
  declarationOf(binding: Binding): Binding {
    return (binding.link && this.run.modules.routeOf(binding.link, this)?.binding) ?? binding;
  }

  /** Whether a top-level name comes from a package rather than the project. */
  isForeign(name: string): boolean {
    if (this.isLibrary) return true;
    const link = linksOf(this.tree).imports.get(name);
    return link !== undefined && !this.run.modules.projectRecord(link.specifier, this);
  }
}
