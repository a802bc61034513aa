import { isBuiltin } from 'node:module';
import { isDeclarationFile, isJavaScript } from '../../source/file-kinds.js';
import { passedOnBy, WHOLE_MODULE, type ImportLink } from '../../source/links.js';
import { bareImports, loadedModules } from '../../source/loaded-modules.js';
import type { ImportStyle } from '../../source/module-resolver.js';
import { enclosingPackage, packageNameOf } from '../../source/packages.js';
import type ts from '../../source/typescript.cjs';
import { fromJson } from '../builtins/json.js';
import { get, has } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Thrown } from '../run/signals.js';
import { ObjectValue, Unknown, type Value } from '../values/index.js';
import { ExportsObject, ModuleRecord } from './module-record.js';
import { mayLoadEnvironment } from './relevance.js';
import { declareTopLevel } from './top-level.js';

/** A module and the imports that it has yet to load, in reverse order. */
interface Loading {
  record: ModuleRecord;
  imports: { file: string; node: ts.StringLiteral }[];
}

/** Matches code that can export a name without mentioning it, such as `export *`. */
const WILDCARD_EXPORT = /export\s*\*|[eE]xport_?[sS]tar|__export|__reExport|module\.exports/;

/**
 * Loads modules. A project file runs after the project files that it imports, as it does in Node.
 * A package's file runs only when something is read from it.
 */
export class Modules {
  private readonly records = new Map<string, ModuleRecord | undefined>();
  private readonly bodies = new Map<ModuleRecord, () => void>();
  private readonly data = new Map<string, Value>();

  constructor(private readonly run: Run) {}

  /** Returns a file's module, running it first if necessary. Absent if the file cannot be read. */
  load(file: string): ModuleRecord | undefined {
    const record = this.recordOf(file);
    if (record && !record.started) this.runWithImports(record);
    return record;
  }

  /** The module that a specifier resolves to, if it is one of the project's own. */
  projectRecord(specifier: string, from: ModuleRecord): ModuleRecord | undefined {
    const file = this.resolve(specifier, from, from.style);
    return file === undefined || this.run.project.isLibrary(file) ? undefined : this.recordOf(file);
  }

  hasLoaded(file: string): boolean {
    return this.records.get(file)?.started === true;
  }

  exported(record: ModuleRecord, name: string): Value {
    return get(this.run, record.exports, name);
  }

  /** The exports of the module that a specifier resolves to. */
  require(specifier: string, from: ModuleRecord, style: ImportStyle): Value {
    const { options } = this.run;
    if (options.isModelled(specifier)) return options.module(specifier);
    // The evaluator has this polyfill's functions built in.
    if (specifier === 'reflect-metadata') return this.run.create.object();
    if (isBuiltin(specifier)) {
      const name = specifier.replace(/^(node:)?/, 'node:');
      return new Unknown({ reason: 'run-time', message: `${name} is available only at run time` });
    }
    const file = this.resolve(specifier, from, style);
    if (file === undefined) {
      const message = `the import of '${specifier}' cannot be resolved`;
      return new Unknown({ reason: 'unresolved-import', message, specifier });
    }
    return this.exportsOf(file);
  }

  /** Models `require()` or `import()`, which code may wrap in `try` to load an optional module. */
  request(specifier: string, from: ModuleRecord, style: ImportStyle): Value {
    const { run } = this;
    const exports = this.require(specifier, from, style);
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
  private isAbsent(specifier: string, from: ModuleRecord): boolean {
    const { options, project } = this.run;
    if (!options.isInstalled?.() || specifier.endsWith('.json')) return false;
    const declared = enclosingPackage(project, from.file)?.dependencies ?? {};
    return !(packageNameOf(specifier) in declared);
  }

  exportsOf(file: string): Value {
    if (file.endsWith('.json')) return this.json(file);
    const replacement = this.run.options.replacementFor?.(file);
    if (replacement) return replacement;
    const record = this.load(file);
    return record ? record.exports : this.unreadable(file);
  }

  importValue(written: ImportLink, importer: ModuleRecord): Value {
    const { link, from } = this.skipBarrels(written, importer);
    const { specifier, name } = link;
    const { run } = this;
    const exports = this.require(specifier, from, link.required ? 'require' : from.style);
    if (exports instanceof Unknown && exports.cause.reason === 'unresolved-import') {
      return run.options.byName?.(name, { kind: 'unresolved', specifier }) ?? exports;
    }
    if (name === WHOLE_MODULE) return exports;
    if (!(exports instanceof ObjectValue)) {
      return name === 'default' ? exports : get(run, exports, name);
    }
    // In native ESM, the default import of a CommonJS file is its whole `exports`. Compiled code
    // does the same only if `__esModule` is not set.
    const isNative =
      isJavaScript(from.file) && exports instanceof ExportsObject && exports.owner.isCommonJs;
    if (name === 'default' && (isNative || !exports.getOwn('__esModule'))) return exports;
    if (has(exports, name) !== false) return get(run, exports, name);
    const message = `'${specifier}' exports no value named ${name}`;
    return new Unknown({ reason: 'unresolved-import', message });
  }

  /**
   * Follows a name through re-exports. It loops, because a chain can be thousands of files long.
   */
  private skipBarrels(
    link: ImportLink,
    from: ModuleRecord,
  ): { link: ImportLink; from: ModuleRecord } {
    const visited = new Set<ModuleRecord>();
    let last = { link, from };
    for (;;) {
      const { specifier, name } = last.link;
      const barrel = last.from.isLibrary ? undefined : this.projectRecord(specifier, last.from);
      if (!barrel?.started || visited.has(barrel)) return last;
      const next = passedOnBy(barrel.tree, name);
      if (!next) return last;
      visited.add(barrel);
      last = { link: next, from: barrel };
    }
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

  private resolve(specifier: string, from: ModuleRecord, style: ImportStyle): string | undefined {
    if (this.run.options.isModelled(specifier) || isBuiltin(specifier)) return undefined;
    const file = this.run.project.resolver.implementation(specifier, from.file, style);
    return file !== undefined && isDeclarationFile(file) ? undefined : file;
  }

  private recordOf(file: string): ModuleRecord | undefined {
    if (!this.records.has(file)) {
      const tree = file.endsWith('.json') ? undefined : this.run.project.parse(file);
      this.run.heap.journal.outside(() => {
        const record = tree && new ModuleRecord(this.run, tree);
        this.records.set(file, record);
        if (record) this.bodies.set(record, declareTopLevel(this.run, record));
      });
    }
    return this.records.get(file);
  }

  /**
   * Runs a module after its imports, depth first. It uses an explicit stack, because import chains
   * can be very long.
   */
  private runWithImports(start: ModuleRecord): void {
    const { loadOrder } = this.run;
    const enter = (record: ModuleRecord, by?: Loading): Loading => {
      record.started = true;
      loadOrder.started(record, by && { record: by.record, at: by.imports.at(-1)?.node });
      return { record, imports: this.importsOf(record).reverse() };
    };
    const stack = [enter(start)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.imports.at(-1);
      const imported = next && this.recordOf(next.file);
      if (imported && !imported.started) {
        stack.push(enter(imported, top));
      } else if (next) {
        top.imports.pop();
        loadOrder.linked(top.record, next.node, imported);
      } else {
        stack.pop();
        loadOrder.running(top.record);
        this.bodies.get(top.record)?.();
      }
    }
  }

  private importsOf(record: ModuleRecord): Loading['imports'] {
    if (record.isCommonJs) return [];
    const { project } = this.run;
    const loaded = record.isLibrary
      ? bareImports(record.tree)
      : loadedModules(project, record.tree);
    return loaded.flatMap(({ node, bare }) => {
      const file =
        node.text === 'reflect-metadata'
          ? undefined
          : this.resolve(node.text, record, record.style);
      return file !== undefined &&
        (!project.isLibrary(file) || (bare && (record.isLibrary || mayLoadEnvironment(node.text))))
        ? [{ file, node }]
        : [];
    });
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
