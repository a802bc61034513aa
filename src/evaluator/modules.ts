import { isBuiltin } from 'node:module';
import { loadedModules, WHOLE_MODULE, type ImportLink } from '../source/links.js';
import type { ImportStyle } from '../source/module-resolver.js';
import { isDeclarationFile } from '../source/paths.js';
import { fromJson } from './builtins/json.js';
import type { Interpreter } from './interpreter.js';
import { ModuleRecord } from './module-record.js';
import { get, has } from './properties.js';
import { declareTopLevel } from './top-level.js';
import { journal, ObjectValue, Unknown, type Value } from './values/index.js';

/** Text by which a file may export a name that it does not spell out. */
const PASSES_NAMES_ON = /export\s*\*|[eE]xport_?[sS]tar|__export|__reExport|module\.exports/;

/**
 * Loads modules. A project file runs after the project files that it imports, as it does in Node.
 * A package's file runs only when something is read from it.
 */
export class Modules {
  private readonly records = new Map<string, ModuleRecord | undefined>();
  private readonly bodies = new Map<ModuleRecord, () => void>();
  private readonly data = new Map<string, Value>();

  constructor(private readonly vm: Interpreter) {}

  /** The module of a file, run as far as it needs to be. Absent where it cannot be read. */
  load(file: string): ModuleRecord | undefined {
    const record = this.recordOf(file);
    if (record && !record.started) this.run(record);
    return record;
  }

  /** The project's own file behind a specifier. */
  projectFile(specifier: string, from: ModuleRecord): string | undefined {
    const file = this.resolve(specifier, from, 'import');
    return file !== undefined && !this.vm.project.isLibrary(file) ? file : undefined;
  }

  /** All that a module exports. */
  require(specifier: string, from: ModuleRecord, style: ImportStyle): Value {
    const { model } = this.vm;
    if (model.isModelled(specifier)) return model.module(specifier);
    // The evaluator has this polyfill's functions built in.
    if (specifier === 'reflect-metadata') return this.vm.object();
    if (isBuiltin(specifier)) {
      const name = specifier.replace(/^(node:)?/, 'node:');
      return new Unknown({ reason: 'run-time', message: `${name} answers only at run time` });
    }
    const file = this.resolve(specifier, from, style);
    if (file === undefined) {
      const message = `the import of '${specifier}' leads to no file`;
      return new Unknown({ reason: 'unresolved-import', message });
    }
    return this.exportsOf(file);
  }

  exportsOf(file: string): Value {
    if (file.endsWith('.json')) return this.json(file);
    const record = this.load(file);
    return record ? record.exports : this.unreadable(file);
  }

  importValue(link: ImportLink, from: ModuleRecord): Value {
    const { specifier, name } = link;
    const { vm } = this;
    const exports = this.require(specifier, from, link.required ? 'require' : 'import');
    if (exports instanceof Unknown && exports.cause.reason === 'unresolved-import') {
      return vm.model.byName?.(name, { kind: 'unresolved', specifier }) ?? exports;
    }
    if (name === WHOLE_MODULE) return exports;
    if (!(exports instanceof ObjectValue))
      return name === 'default' ? exports : get(vm, exports, name);
    if (name === 'default' && !exports.getOwn('__esModule')) return exports;
    if (has(exports, name) !== false) return get(vm, exports, name);
    const message = `'${specifier}' has no value named ${name}`;
    return new Unknown({ reason: 'unresolved-import', message });
  }

  /** A look at a file's text, which spares parsing most files behind a large barrel. */
  mayExport(specifier: string, from: ModuleRecord, style: ImportStyle, name: string): boolean {
    const file = this.resolve(specifier, from, style);
    const text = file === undefined ? undefined : this.vm.project.text(file);
    return text === undefined || text.includes(name) || PASSES_NAMES_ON.test(text);
  }

  private resolve(specifier: string, from: ModuleRecord, style: ImportStyle): string | undefined {
    if (this.vm.model.isModelled(specifier) || isBuiltin(specifier)) return undefined;
    const file = this.vm.project.resolver.implementation(specifier, from.file, style);
    return file !== undefined && isDeclarationFile(file) ? undefined : file;
  }

  private recordOf(file: string): ModuleRecord | undefined {
    if (!this.records.has(file)) {
      const tree = file.endsWith('.json') ? undefined : this.vm.project.parse(file);
      journal.outside(() => {
        const record = tree && new ModuleRecord(this.vm, tree);
        this.records.set(file, record);
        if (record) this.bodies.set(record, declareTopLevel(this.vm, record));
      });
    }
    return this.records.get(file);
  }

  /** Depth first, with a stack of its own, since chains of imports can be very long. */
  private run(start: ModuleRecord): void {
    const enter = (record: ModuleRecord): { record: ModuleRecord; waiting: string[] } => {
      record.started = true;
      return { record, waiting: this.filesLoadedBy(record).reverse() };
    };
    const stack = [enter(start)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const file = top.waiting.pop();
      if (file === undefined) {
        stack.pop();
        this.bodies.get(top.record)?.();
        continue;
      }
      const imported = this.recordOf(file);
      if (imported && !imported.started) stack.push(enter(imported));
    }
  }

  private filesLoadedBy(record: ModuleRecord): string[] {
    if (record.isCommonJs) return [];
    const { project } = this.vm;
    const isLibrary = project.isLibrary(record.file);
    return loadedModules(record.tree).flatMap(({ node, bare }) => {
      if ((isLibrary && !bare) || node.text === 'reflect-metadata') return [];
      const file = this.resolve(node.text, record, 'import');
      return file !== undefined && (bare || !project.isLibrary(file)) ? [file] : [];
    });
  }

  private json(file: string): Value {
    if (!this.data.has(file)) {
      const text = this.vm.project.text(file) ?? '';
      const outcome = this.vm.isolated(() => fromJson(this.vm, text));
      this.data.set(file, outcome.status === 'returned' ? outcome.value : this.unreadable(file));
    }
    return this.data.get(file);
  }

  private unreadable(file: string): Unknown {
    const message = `${this.vm.project.relative(file)} could not be read`;
    return new Unknown({ reason: 'unreadable', message });
  }
}
