import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileModule, type Bridge } from '../../../source/compile/index.js';
import { isDeclarationFile, type Project } from '../../../source/index.js';
import { runAsync, runTask, subtask, waitFor, type Task } from '../task.js';
import { ContainerError } from '../user-code/runtime.js';
import type { Declarations } from './declarations.js';
import { asImported, asNamespace, ForeignModules } from './foreign-modules.js';
import { Ownership } from './ownership.js';

interface OwnedModule {
  file: string;
  exports: unknown;
  isEsModule: boolean;
  /** While it loads: the module that imported it. */
  importer: OwnedModule | undefined;
  /** While it loads: the callbacks to run when it has finished. */
  waiting: (() => void)[] | undefined;
  failure?: { error: unknown };
}

type Body = (this: unknown) => unknown;
type Wrapper = (bridge: Bridge, ...commonJs: unknown[]) => Body;

/**
 * Compiles the project's files and its starters in memory, and runs them. Loading is synchronous
 * whenever possible, because synchronous code may be the first to need a selector or a lazy bean.
 */
export class ModuleLoader {
  readonly foreign = new ForeignModules();
  readonly ownership: Ownership;
  private readonly modules = new Map<string, OwnedModule>();

  constructor(
    private readonly project: Project,
    private readonly declarations: Declarations,
    /** The modules that the container provides, by specifier. */
    private readonly provided: Map<string, object>,
  ) {
    this.ownership = new Ownership(project);
  }

  *load(file: string, importer?: OwnedModule): Task<unknown> {
    if (!this.ownership.isOwned(file)) return yield* this.foreign.load(file);
    const known = this.modules.get(file);
    if (!known) return yield* subtask(this.evaluate(file, importer));
    const { waiting } = known;
    if (waiting && !leadsTo(known, importer)) {
      yield* waitFor(new Promise<void>((resolve) => waiting.push(resolve)), this.describe(file));
    }
    if (known.failure) throw known.failure.error;
    return known.exports;
  }

  private require(specifier: string, from: OwnedModule): unknown {
    const target = this.provided.get(specifier) ?? this.resolve(specifier, from, 'require');
    if (typeof target !== 'string') return target;
    // As in Node, `require` returns the partial exports of a module that is still loading.
    const known = this.modules.get(target);
    if (known && !known.failure) return known.exports;
    return runTask(this.load(target, from), () => {
      throw new Error(`require() cannot load ${specifier}, which awaits at its top level.`);
    });
  }

  private *import(specifier: string, from: OwnedModule, isStatic: boolean): Task<unknown> {
    const style = from.isEsModule || !isStatic ? 'import' : 'require';
    const target = this.provided.get(specifier) ?? this.resolve(specifier, from, style);
    if (typeof target !== 'string') return target;
    const exports = yield* this.load(target, isStatic ? from : undefined);
    return this.modules.has(target) ? exports : asImported(exports, from.isEsModule);
  }

  private resolve(specifier: string, from: OwnedModule, style: 'import' | 'require'): string {
    if (isBuiltin(specifier)) return specifier;
    const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
    const file = this.project.resolver.implementation(path, from.file, style);
    if (file !== undefined && !isDeclarationFile(file)) return file;
    try {
      return createRequire(from.file).resolve(path);
    } catch {
      const message = `Cannot find module '${specifier}', which ${this.project.relative(from.file)} imports`;
      const code = style === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND';
      throw Object.assign(new Error(message), { code });
    }
  }

  private *evaluate(file: string, importer: OwnedModule | undefined): Task<unknown> {
    const compiled = compileModule(this.project, file);
    if (!compiled) throw this.compileError(file);
    const { isEsModule, body: kind, code } = compiled;
    const module: OwnedModule = { file, exports: {}, isEsModule, importer, waiting: [] };
    this.modules.set(file, module);
    try {
      const bridge = this.bridgeFor(module, kind === 'async');
      const require = Object.assign(
        (specifier: string) => this.require(specifier, module),
        createRequire(file),
      );
      const body = wrapperOf(code, file)(
        bridge,
        module.exports,
        require,
        module,
        file,
        dirname(file),
      );
      const running = body.call(kind === 'plain' ? module.exports : undefined);
      if (kind === 'generator') yield* running as Task<void>;
      if (kind === 'async') yield* waitFor(running, this.describe(file));
      return module.exports;
    } catch (error) {
      module.failure = { error };
      throw error;
    } finally {
      for (const wake of module.waiting ?? []) wake();
      Object.assign(module, { waiting: undefined, importer: undefined });
    }
  }

  private bridgeFor(module: OwnedModule, awaits: boolean): Bridge {
    const { file } = module;
    const resolve = (specifier: string): string => {
      const target = this.resolve(specifier, module, 'import');
      return isBuiltin(target) ? target : pathToFileURL(target).href;
    };
    return {
      ...this.declarations.bridgeFor(file),
      meta: { url: pathToFileURL(file).href, filename: file, dirname: dirname(file), resolve },
      import: (specifier) => {
        const task = this.import(specifier, module, true);
        return awaits ? runAsync(task) : task;
      },
      importLater: async (specifier) => {
        // As in Node, `import()` lets the importing module finish running first.
        await Promise.resolve();
        return asNamespace(await runAsync(this.import(String(specifier), module, false)));
      },
    };
  }

  private describe(file: string): string {
    return `the top-level await in ${this.project.relative(file)}`;
  }

  private compileError(file: string): Error {
    const relative = this.project.relative(file);
    const problem = this.project.problems.findLast(({ location }) => location?.file === relative);
    return problem
      ? new ContainerError({ ...problem, severity: 'error' })
      : new Error(`Cannot read ${relative}`);
  }
}

function leadsTo(ancestor: OwnedModule, module: OwnedModule | undefined): boolean {
  for (let each = module; each; each = each.importer) {
    if (each === ancestor) return true;
  }
  return false;
}

/** Compiles with Node's `Module` class, because Node reads source maps only for such code. */
function wrapperOf(code: string, file: string): Wrapper {
  const host = new Module(file) as Module & { _compile(code: string, file: string): void };
  host._compile(code, file);
  return host.exports as Wrapper;
}
