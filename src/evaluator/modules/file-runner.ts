import type { Assumption, Location, UnknownCause } from '../../model/index.js';
import { linksOf } from '../../source/links.js';
import { declaredModules, isBare, loadedModules } from '../../source/loaded-modules.js';
import type { LoadedModule } from '../../source/loaded-modules.js';
import { packageNameOf } from '../../source/packages.js';
import type { Run } from '../run/run.js';
import type { ModuleRecord } from './module-record.js';
import { declareTopLevel, type LoadStep } from './top-level.js';

/** An import that runs when its file does, and leads to no file. */
export interface UnresolvedImport {
  specifier: string;
  /** The absolute path of the importing file. */
  from: string;
  location: Location;
  uncertainty: UnknownCause | undefined;
}

/** A file that is running, and the position of its next step. */
interface Running {
  record: ModuleRecord;
  steps: LoadStep[];
  next: number;
}

/** Runs files with their imports, in Node's order. */
export class FileRunner {
  /** By package name. */
  readonly assumptions = new Map<string, Assumption>();
  readonly unresolved: UnresolvedImport[] = [];
  private readonly steps = new Map<ModuleRecord, LoadStep[]>();

  constructor(private readonly run: Run) {}

  /** Declares a file's names. */
  declare(record: ModuleRecord): void {
    const imports = this.importsOf(record);
    for (const { node } of imports) record.loadedImports.add(node);
    this.run.budget.addSource(record.tree.text.length);
    this.steps.set(record, declareTopLevel(this.run, record, imports));
  }

  /** Runs a file unless it has started. It uses its own stack, since import chains can be very long. */
  ensureRun(start: ModuleRecord): void {
    if (start.started) return;
    const { loadOrder, jobs } = this.run;
    const outer = loadOrder.current;
    jobs.holding(() => {
      const stack = [this.enter(start)];
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        const step = top.steps[top.next];
        if (!step) {
          top.record.finished = true;
          stack.pop();
          continue;
        }
        const imported = this.take(top.record, step);
        if (imported) stack.push(this.enter(imported));
        else top.next += 1;
      }
      loadOrder.current = outer;
    });
  }

  private enter(record: ModuleRecord): Running {
    const steps = this.steps.get(record) ?? [];
    this.steps.delete(record);
    record.started = true;
    if (record.runsInOrder) this.run.modules.main ??= record;
    this.run.loadOrder.started(record);
    return { record, steps, next: 0 };
  }

  /** Takes a step, or returns the file that has to run before the step can finish. */
  private take(record: ModuleRecord, step: LoadStep): ModuleRecord | undefined {
    const { loadOrder, modules, options } = this.run;
    if (typeof step === 'function') {
      if (!record.isLibrary) loadOrder.current = { record, at: undefined };
      step();
      return undefined;
    }
    const { node } = step;
    const file = modules.resolve(node.text, record, record.style);
    const mock = modules.mockFor(node.text, record, record.style);
    const isEvaluated = file !== undefined && !mock && !options.replacementFor?.(file);
    const imported = isEvaluated ? modules.recordOf(file, record.registry) : undefined;
    loadOrder.current = { record, at: node };
    // A package's mock waits until it is used, as the package itself would.
    if (file !== undefined && !this.run.project.isLibrary(file)) mock?.();
    if (imported && !imported.started) return imported;
    if (imported && !imported.finished && !imported.isLibrary) loadOrder.hasCycle = true;
    loadOrder.linked(record, node, imported);
    if (record.runsInOrder) this.afterImport(record, step, file, imported);
    return undefined;
  }

  private afterImport(
    record: ModuleRecord,
    { node }: LoadedModule,
    file: string | undefined,
    imported: ModuleRecord | undefined,
  ): void {
    const { project, modules, options, environment, paths } = this.run;
    const specifier = node.text;
    if (linksOf(record.tree).stars.some((star) => star.node === node)) {
      record.namespace.stars.push({ specifier, style: record.style });
    }
    if ((file !== undefined && !imported?.isLibrary) || modules.isBuiltIn(specifier)) return;
    if (record.mocks.get(specifier)) return;
    const location = project.locate(node);
    const subject = packageNameOf(specifier);
    if (file === undefined) {
      this.unresolved.push({
        specifier,
        from: record.file,
        location,
        uncertainty: paths.anyUncertainty,
      });
    }
    if (!options.eagerPackages) {
      if (!this.assumptions.has(subject)) {
        this.assumptions.set(subject, { kind: 'lazy-package', subject, location });
      }
    } else if (file === undefined) {
      const message = `'${specifier}' cannot be resolved, and may set variables when it loads`;
      environment.invalidate({ reason: 'unresolved-import', message, specifier, location });
    }
  }

  /** The imports that run before or among the file's statements. Any other is loaded on first use. */
  private importsOf(record: ModuleRecord): LoadedModule[] {
    const { project, modules } = this.run;
    if (record.isCommonJs) return [];
    if (record.runsInOrder) return loadedModules(project, record.tree, record.compiler);
    const fileOf = ({ node }: LoadedModule): string | undefined =>
      modules.resolve(node.text, record, record.style);
    if (!record.isLibrary) {
      const all = loadedModules(project, record.tree, record.compiler);
      return all.filter((each) => isBare(each) || !project.isLibrary(fileOf(each) ?? ''));
    }
    const mustRun = (each: LoadedModule): boolean => {
      const file = record.defersWork ? undefined : fileOf(each);
      return file !== undefined && modules.mustRun(file, record.style);
    };
    return declaredModules(record.tree).filter((each) => isBare(each) || mustRun(each));
  }
}
